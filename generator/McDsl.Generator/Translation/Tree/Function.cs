namespace McDsl.Generator.Translation;

/// <summary>A method, property or local function of the user's code.</summary>
internal sealed class Function(
    string name, List<Variable> parameters, ScalarType returnType, Scope body, SyntaxNode source)
{
    public string Name => name;

    public List<Variable> Parameters => parameters;

    public ScalarType ReturnType => returnType;

    public Scope Body => body;

    public SyntaxNode Source => source;

    public bool IsPinned => body.IsPinned;

    public int Cost => body.Cost;

    /// <summary>Whether it assigns to elements of arrays, which may be its caller's.</summary>
    public bool WritesArrays { get; init; }

    /// <summary>Whether it, or anything that it calls, has a <see cref="Notice"/>.</summary>
    public bool HasNotices { get; init; }

    /// <summary>Whether it, or anything that it calls, has a <see cref="Loop"/>.</summary>
    public bool HasLoops { get; init; }

    public int CallSites { get; set; }
}
