using McDsl.Generator.Ir;

namespace McDsl.Generator.Lowering;

/// <summary>One function while it is lowered: what is in scope, the statements so far, and the readers.</summary>
/// <param name="program">What the kernel's functions share.</param>
/// <param name="source">The function's code.</param>
/// <param name="outer">For a local function that is inlined, the context whose variables it sees.</param>
internal sealed class BodyContext(ProgramReader program, SyntaxNode source, BodyContext? outer = null)
{
    public ProgramReader Program => program;

    public SyntaxNode Source => source;

    public Dictionary<ISymbol, Variable> Variables { get; } = outer?.Variables ?? new(SymbolEqualityComparer.Default);

    public Dictionary<ILabelSymbol, Label> Labels { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The local functions that have been read with these <see cref="Variables"/>.</summary>
    public FunctionCache LocalFunctions { get; } = outer?.LocalFunctions ?? new();

    /// <summary>What <c>this</c> is, in a method of an object other than the model.</summary>
    public Variable? Self { get; set; } = outer?.Self;

    /// <summary>Where a <c>return</c> goes, and the type that it gives.</summary>
    public (Label End, IrType Type) Return { get; set; } = (new("active"), IrType.Double);

    /// <summary>Declarations that go before all other statements.</summary>
    public List<Stmt> Prologue { get; } = [];

    /// <summary>The block that is being read.</summary>
    public List<Stmt> Block { get; set; } = [];

    public bool WritesArrays { get; set; }
}
