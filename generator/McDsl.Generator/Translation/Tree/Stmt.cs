namespace McDsl.Generator.Translation;

/// <summary>A local, a parameter or a temporary.</summary>
internal sealed class Variable(string name, ScalarType type, SyntaxNode source)
{
    public string Name => name;

    public ScalarType Type => type;

    public SyntaxNode Source => source;

    /// <summary>Whether it is assigned anywhere but in its declaration.</summary>
    public bool IsReassigned { get; set; }

    /// <summary>Whether it is a temporary of ours, which nothing will assign to again.</summary>
    public bool IsFinal { get; init; }
}

/// <summary>The end of a loop, an iteration, a switch or a method, which an <see cref="Exit"/> jumps to.</summary>
internal sealed class Label(string name)
{
    /// <summary>Names the mask of the lanes that have not yet jumped.</summary>
    public string Name => name;
}

/// <summary>A statement of the user's code.</summary>
internal abstract class Stmt
{
    protected Stmt(Expr? value, params IEnumerable<Stmt>[] blocks)
    {
        Value = value;
        IsPinned = value?.IsPinned == true || blocks.Any(block => block.Any(inner => inner.IsPinned));
        Cost = Costs.Sum(blocks.SelectMany(block => block).Select(inner => inner.Cost).Append(value?.Cost ?? 0));
    }

    /// <summary>The one expression that it evaluates itself.</summary>
    public Expr? Value { get; }

    /// <summary>See <see cref="Expr.IsPinned"/>.</summary>
    public bool IsPinned { get; protected init; }

    public int Cost { get; }

    /// <summary>
    /// The user's own words for it, for a comment: a branch's condition, or the call that a scope was.
    /// </summary>
    public string? Remark { get; init; }

    /// <summary>Whether control can reach the statement after it.</summary>
    public virtual bool FallsThrough => true;
}

/// <summary>With no value, the variable starts at its type's default.</summary>
internal sealed class Declare(Variable variable, Expr? value) : Stmt(value)
{
    public Variable Variable => variable;
}

internal sealed class Assign : Stmt
{
    public Assign(Variable variable, Expr value)
        : base(value) => (Variable, variable.IsReassigned) = (variable, true);

    public Variable Variable { get; }
}

/// <summary>Evaluates an expression for what it may throw.</summary>
internal sealed class Discard(Expr value) : Stmt(value);

/// <summary>Puts one of the runtime's <c>EstimateWarnings</c> on the result, if a sample meets a condition.</summary>
internal sealed class Notice(string warning, Expr condition) : Stmt(condition)
{
    public string Warning => warning;
}

internal sealed class If(Expr condition, List<Stmt> then, List<Stmt> otherwise) : Stmt(condition, then, otherwise)
{
    public List<Stmt> Then { get; } = then;

    public List<Stmt> Otherwise { get; } = otherwise;

    public override bool FallsThrough { get; } =
        then.All(inner => inner.FallsThrough) || otherwise.All(inner => inner.FallsThrough);
}

/// <summary>A <c>for</c> loop, which every other kind becomes. With no condition, only an exit ends it.</summary>
internal sealed class Loop : Stmt
{
    public Loop(List<Stmt> start, Expr? condition, Scope body, List<Stmt> step, Label end, List<Stmt>? head = null)
        : base(condition, start, head ?? [], [body], step) =>
        (Start, Head, Body, Step, End, IsPinned) = (start, head ?? [], body, step, end, true);

    public List<Stmt> Start { get; }

    /// <summary>What runs before each test of the condition. It has no exits.</summary>
    public List<Stmt> Head { get; }

    /// <summary>Whether it may run for so long that the run must be able to stop it.</summary>
    public bool IsLong { get; init; }

    public Scope Body { get; }

    public List<Stmt> Step { get; }

    public Label End { get; }

    /// <summary>The assignments that it repeats.</summary>
    public IEnumerable<Assign> Assignments => AssignmentsIn([Body, .. Step]);

    private static List<Assign> AssignmentsIn(IEnumerable<Stmt> block) =>
    [
        .. block.SelectMany(statement => statement switch
        {
            Assign assignment => [assignment],
            If branch => AssignmentsIn(branch.Then.Concat(branch.Otherwise)),
            Scope scope => AssignmentsIn(scope.Body),
            Loop loop => AssignmentsIn([.. loop.Start, loop.Body, .. loop.Step]),
            _ => [],
        }),
    ];
}

/// <summary>Statements that can be left early.</summary>
internal sealed class Scope(List<Stmt> body, Label end) : Stmt(null, body)
{
    public List<Stmt> Body { get; } = body;

    public Label End => end;
}

/// <summary>A <c>break</c> or <c>continue</c>; or, to a function's own label, a <c>return</c>.</summary>
internal sealed class Exit(Label target, Expr? result = null) : Stmt(result)
{
    public Label Target => target;

    public override bool FallsThrough => false;
}

/// <summary>A <c>throw</c>. The model's own method then runs the sample, and throws for itself.</summary>
internal sealed class Fail : Stmt
{
    public Fail()
        : base(null) => IsPinned = true;

    public override bool FallsThrough => false;
}
