namespace McDsl.Generator.Ir;

/// <summary>The end of a loop, an iteration, a switch or a method, which an <see cref="Exit"/> jumps to.</summary>
internal sealed class Label(string name)
{
    /// <summary>Names the mask of the lanes that have not yet jumped.</summary>
    public string Name => name;

    /// <summary>Whether lanes can reach it at different times, so that they need a mask until then.</summary>
    public bool IsDivergent { get; init; }
}

/// <summary>A statement.</summary>
internal abstract class Stmt
{
    protected Stmt(Expr? value, params IReadOnlyList<Stmt> children)
    {
        (Value, Children, Traits, Cost) = (value, children, value?.Traits ?? Traits.None, value?.Cost ?? 0);
        for (int i = 0; i < children.Count; i++)
        {
            (Traits, Cost) = (Traits | children[i].Traits, Costs.Add(Cost, children[i].Cost));
        }
    }

    /// <summary>The one expression that it evaluates itself.</summary>
    public Expr? Value { get; }

    public IReadOnlyList<Stmt> Children { get; }

    public Traits Traits { get; protected init; }

    public int Cost { get; }

    /// <summary>For a comment, in the user's words: a branch's condition, or the call that a scope was.</summary>
    public string? Remark { get; init; }

    /// <summary>The user's statement, in a method that is read for its margin.</summary>
    public SyntaxNode? Source { get; init; }

    /// <summary>The lanes that it runs for. What may throw or call out in it leaves the others alone.</summary>
    public Variable? Mask { get; set; }

    public bool IsPinned => Has(Traits.Pinned);

    /// <summary>Whether control can reach the statement after it.</summary>
    public virtual bool FallsThrough => true;

    public bool Has(Traits any) => (Traits & any) != 0;

    public IEnumerable<Stmt> SelfAndDescendants() => Trees.Preorder(this, statement => statement.Children);

    /// <summary>Every expression in it, at any depth.</summary>
    public IEnumerable<Expr> Expressions() =>
        SelfAndDescendants().SelectMany(statement => statement.Value?.SelfAndDescendants() ?? []);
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

    /// <summary>Whether it must leave the inactive lanes as they are.</summary>
    public bool IsPartial { get; init; }

    /// <summary>In a method that is read for its margin, the operator of a compound assignment.</summary>
    public Opcode? Combines { get; init; }
}

/// <summary>Evaluates an expression for what it may throw.</summary>
internal sealed class Discard(Expr value) : Stmt(value);

/// <summary>What a result can warn of, by its name in the runtime's <c>EstimateWarnings</c>.</summary>
internal enum Warning
{
    ComparedNaN,
    IntegerOverflow,
}

/// <summary>Puts a warning on the result, if a sample meets a condition.</summary>
internal sealed class Notice : Stmt
{
    public Notice(Warning warning, Expr condition)
        : base(condition) => (Warning, Traits) = (warning, Traits | Traits.Notices);

    public Warning Warning { get; }
}

internal sealed class If(Expr condition, List<Stmt> then, List<Stmt> otherwise)
    : Stmt(condition, [.. then, .. otherwise])
{
    public List<Stmt> Then { get; } = then;

    public List<Stmt> Otherwise { get; } = otherwise;

    public override bool FallsThrough { get; } =
        then.All(inner => inner.FallsThrough) || otherwise.All(inner => inner.FallsThrough);
}

/// <summary>A <c>for</c> loop, which every other kind becomes. With no condition, only an exit ends it.</summary>
internal sealed class Loop : Stmt
{
    public Loop(List<Stmt> start, List<Stmt> head, Expr? condition, Scope body, List<Stmt> step, Label end)
        : base(condition, [.. start, .. head, body, .. step])
    {
        (Start, Head, Body, Step, End) = (start, head, body, step, end);
        Traits |= Traits.Pinned | Traits.Loops;
    }

    public List<Stmt> Start { get; }

    /// <summary>What runs before each test of the condition. It has no exits.</summary>
    public List<Stmt> Head { get; }

    public Scope Body { get; }

    public List<Stmt> Step { get; }

    public Label End { get; }

    /// <summary>Whether it may run for so long that the run must be able to stop it.</summary>
    public bool IsLong { get; init; }

    /// <summary>The assignments that it repeats.</summary>
    public IEnumerable<Assign> Assignments =>
        Step.Prepend(Body).SelectMany(statement => statement.SelfAndDescendants()).OfType<Assign>();
}

/// <summary>Statements that can be left early.</summary>
internal sealed class Scope(List<Stmt> body, Label end) : Stmt(null, body)
{
    public List<Stmt> Body { get; } = body;

    public Label End => end;

    /// <summary>Drops the jumps to its end that are the last thing before that anyway.</summary>
    public static Scope Trimmed(List<Stmt> body, Label end, string? remark = null) =>
        new(WithoutFinalExit(body, end), end) { Remark = remark };

    private static List<Stmt> WithoutFinalExit(List<Stmt> block, Label end) => block.LastOrDefault() switch
    {
        Exit { Value: null } exit when exit.Target == end => block.GetRange(0, block.Count - 1),
        If last =>
        [
            .. block.Take(block.Count - 1),
            new If(last.Value!, WithoutFinalExit(last.Then, end), WithoutFinalExit(last.Otherwise, end))
            {
                Remark = last.Remark,
            },
        ],
        _ => block,
    };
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
        : base(null) => Traits = Traits.Pinned;

    public override bool FallsThrough => false;
}

/// <summary>Lets the run stop a long loop.</summary>
internal sealed class Poll() : Stmt(null);

/// <summary>Tells the reader of generated code what follows.</summary>
internal sealed class Comment(string text) : Stmt(null)
{
    public string Text => text;
}

/// <summary>Saves a variable at the end of a stage, or declares it again at the start of a later one.</summary>
/// <param name="variable">The variable.</param>
/// <param name="slot">A spare column for a vector, or else a number of the scalar's own.</param>
/// <param name="isSave">Which of the two it does.</param>
internal sealed class Carry(Variable variable, int slot, bool isSave) : Stmt(null)
{
    public Variable Variable => variable;

    public int Slot => slot;

    public bool IsSave => isSave;
}
