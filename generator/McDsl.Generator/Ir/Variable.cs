namespace McDsl.Generator.Ir;

/// <summary>A local, a parameter, a temporary or a mask.</summary>
internal sealed class Variable(string name, IrType type, SyntaxNode source, bool isFinal = false)
{
    public string Name => name;

    public IrType Type => type;

    public SyntaxNode Source => source;

    /// <summary>Whether it is a temporary of ours, which nothing assigns to once it has been read.</summary>
    public bool IsFinal => isFinal;

    /// <summary>Whether it is assigned anywhere but in its declaration.</summary>
    public bool IsReassigned { get; set; }

    public Shape Shape { get; init; }

    /// <summary>Set if code that stays as the user wrote it may use it.</summary>
    public ISymbol? Symbol { get; init; }

    /// <summary>An aggregate's parts, which can be read and assigned alone.</summary>
    public Variable[] Parts => field ??=
        [.. type.Parts.Select(part => new Variable(name + Syntax.Pascal(part.Name), part.Type, source, isFinal))];

    /// <summary>A temporary for a value, which is named after that.</summary>
    public static Variable For(Expr value, SyntaxNode source) =>
        new(Naming.Of(value), value.Type, value.Source ?? source, isFinal: true) { Shape = value.Shape };
}
