namespace McDsl.Generator.Ir;

/// <summary>A statement that stays as the user wrote it, but for the statements within it that are replaced.</summary>
internal sealed class VerbatimStmt : Stmt
{
    public VerbatimStmt(SyntaxNode source, IReadOnlyList<Stmt> children)
        : base(null, children) => Source = source;

    /// <summary>Set if it declares a local function.</summary>
    public IMethodSymbol? Declares { get; init; }
}

/// <summary>A function that computes with margins, beside the method that it is made from.</summary>
/// <param name="Method">That method.</param>
/// <param name="Function">Its body has a scope with a source for each statement that it replaces.</param>
/// <param name="Lifted">The user's variables that now hold margins.</param>
internal sealed record MarginForm(IMethodSymbol Method, Function Function, List<Variable> Lifted);

/// <summary>Declares a local function's margin form.</summary>
internal sealed class DeclareForm(MarginForm form) : Stmt(null)
{
    public MarginForm Form => form;
}

/// <summary>
/// Any method at all, as a tree that keeps its source's structure and is opaque wherever no margin could come of it.
/// This answers for what the opaque nodes do.
/// </summary>
internal interface IVerbatimMethod
{
    IMethodSymbol Method { get; }

    Function Function { get; }

    /// <summary>Null if it cannot have a margin form.</summary>
    IVerbatimMethod? LocalFunction(IMethodSymbol function);

    bool AreSame(Expr a, Expr b);

    /// <summary>Whether it may assign a variable, so that it must keep its order and its short circuits.</summary>
    bool Assigns(Expr value);

    /// <summary>Whether it gives a variable what may be its first value, on only some of its paths.</summary>
    bool AssignsOnSomePaths(Expr value);

    /// <summary>Whether it may depend on the tests before it to end well.</summary>
    bool MayNotEnd(Expr value);

    /// <summary>The same, of all the method from a statement on.</summary>
    bool MayNotEndFrom(Stmt statement);

    /// <summary>Whether it is in a lambda or a local function, whose returns are not the method's.</summary>
    bool IsNested(Stmt statement);

    bool AlwaysJumps(Stmt statement);

    bool IsAssignedBefore(Variable variable, Stmt statement);

    /// <summary>Whether anything writes to it but the tree's own <see cref="Assign"/>s.</summary>
    bool IsWrittenOpaquely(Variable variable);

    bool StartsAtZero(Variable variable);
}
