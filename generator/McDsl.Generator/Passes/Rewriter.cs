using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>Copies functions, each once. A pass overrides the steps at which its copy differs.</summary>
internal abstract class Rewriter
{
    private readonly Dictionary<Function, Function> _functions = [];
    private readonly Dictionary<Hoisted, Hoisted> _hoisted = [];

    /// <summary>What stands for a variable from here on. For one that is assigned, it is another variable.</summary>
    protected Dictionary<Variable, Expr> Values { get; } = [];

    protected Dictionary<Label, Label> Labels { get; } = [];

    /// <summary>The block that is being written.</summary>
    protected List<Stmt> Statements { get; private set; } = [];

    protected Function Rewrite(Function function) =>
        _functions.TryGetValue(function, out Function? known) ? known : _functions[function] = Transform(function);

    protected virtual Function Transform(Function function) => function with { Body = Rewrite(function.Body) };

    protected Scope Rewrite(Scope scope)
    {
        Label end = Opened(scope.End);
        return new(Rewrite(scope.Body), end) { Remark = scope.Remark };
    }

    protected List<Stmt> Rewrite(List<Stmt> block) => Block(() => block.ForEach(Visit));

    /// <summary>Adds what stands for a statement: any number of others.</summary>
    protected virtual void Visit(Stmt statement)
    {
        Expr? value = statement is { Value: { } given } and not Loop ? Evaluate(given) : null;
        Add(statement switch
        {
            Declare declaration => new Declare(Declared(declaration.Variable), value),
            Assign assignment => new Assign(Target(assignment.Variable), value!) { IsPartial = assignment.IsPartial },
            Discard => new Discard(value!),
            Notice notice => new Notice(notice.Warning, value!),
            If branch => new If(value!, Rewrite(branch.Then), Rewrite(branch.Otherwise)) { Remark = branch.Remark },
            Loop loop => Rewrite(loop),
            Scope scope => Rewrite(scope),
            Exit exit => new Exit(Labels.TryGetValue(exit.Target, out Label? other) ? other : exit.Target, value),
            _ => statement,
        });
    }

    protected virtual Loop Rewrite(Loop loop)
    {
        (Label end, List<Stmt> start, List<Stmt> head) = (Opened(loop.End), Rewrite(loop.Start), Rewrite(loop.Head));
        Expr? condition = loop.Value is null ? null : Evaluate(loop.Value);
        return new(start, head, condition, Rewrite(loop.Body), Rewrite(loop.Step), end) { IsLong = loop.IsLong };
    }

    /// <summary>Rewrites the whole of a statement's expression.</summary>
    protected virtual Expr Evaluate(Expr value) => Rewrite(value);

    protected virtual Expr Rewrite(Expr value) => value switch
    {
        VariableRead read => Values.TryGetValue(read.Variable, out Expr? other) ? other : read,
        Apply apply => apply.With(Array.ConvertAll(apply.Operands, Rewrite)),
        Call call => Rewrite(call),
        Hoisted field => _hoisted.TryGetValue(field, out Hoisted? known)
            ? known
            : _hoisted[field] = new(Rewrite(field.Value), field.Name),
        _ => value,
    };

    protected virtual Expr Rewrite(Call call) =>
        new Call(Rewrite(call.Function), call.Source!, Array.ConvertAll(call.Operands, Rewrite));

    /// <summary>What to declare in a variable's place. Another one must be put in <see cref="Values"/>.</summary>
    protected virtual Variable Declared(Variable variable) => variable;

    /// <summary>What to use in a label's place. Another one must be put in <see cref="Labels"/>.</summary>
    protected virtual Label Opened(Label label) => label;

    protected virtual void Add(Stmt statement) => Statements.Add(statement);

    protected Variable Target(Variable variable) =>
        Values.TryGetValue(variable, out Expr? other) ? ((VariableRead)other).Variable : variable;

    /// <summary>The statements that an action adds, kept apart from the current ones.</summary>
    protected List<Stmt> Block(Action add)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Stmt> outer = Statements, inner = Statements = [];
        add();
        Statements = outer;
        return inner;
    }

    /// <summary>Evaluates an expression now, into a temporary.</summary>
    protected VariableRead Keep(Expr value, SyntaxNode source)
    {
        var variable = Variable.For(value, source);
        Add(new Declare(variable, value));
        return new(variable);
    }
}
