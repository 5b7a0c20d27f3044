using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>Copies each function that <see cref="Function.IsInline"/> into its callers.</summary>
internal sealed class Inlining : Rewriter
{
    // Functions that each call the next twice would otherwise fill the memory.
    private const int MostCopiedOperations = 100_000;

    // Where the value goes that is returned to a label.
    private readonly Dictionary<Label, Variable> _results = [];
    private int _copied;

    public static List<Function> Run(List<Function> outputs) => outputs.ConvertAll(new Inlining().Rewrite);

    protected override void Visit(Stmt statement)
    {
        if (statement.Value is Call { Function: { IsInline: true, Formula: null } } call)
        {
            Expand(call, (statement as Declare)?.Variable);
        }
        else if (statement is Exit { Value: { } value } exit && _results.TryGetValue(exit.Target, out Variable? result))
        {
            Add(new Assign(result, Rewrite(value)));
            Add(new Exit(Labels[exit.Target]));
        }
        else
        {
            base.Visit(statement);
        }
    }

    protected override Expr Rewrite(Call call) =>
        call.Function.IsInline ? Rewrite(Enter(call).Formula!) : base.Rewrite(call);

    // Each copy has variables and labels of its own.
    protected override Variable Declared(Variable variable) =>
        Bind(variable, new(variable.Name, variable.Type, variable.Source, variable.IsFinal));

    protected override Label Opened(Label label) => Labels[label] = new(label.Name);

    private Variable Bind(Variable variable, Variable other)
    {
        Values[variable] = new VariableRead(other);
        for (int i = 0; i < variable.Parts.Length; i++)
        {
            Bind(variable.Parts[i], other.Parts[i]);
        }

        return other;
    }

    private Function Enter(Call call)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Function function = call.Function;
        _copied += function.Body.SelfAndDescendants().Count() + function.Body.Expressions().Count();
        if (_copied > MostCopiedOperations)
        {
            throw new ObstacleException(
                call.Source!.GetLocation(), $"it has more than {MostCopiedOperations} operations");
        }

        for (int i = 0; i < call.Operands.Length; i++)
        {
            Bind(function.Parameters[i], Target(((VariableRead)call.Operands[i]).Variable));
        }

        return function;
    }

    private void Expand(Call call, Variable? result)
    {
        Function function = Enter(call);
        if (function is { IsExpression: true, Body.Body: [.., Exit last] body })
        {
            body.GetRange(0, body.Count - 1).ForEach(Visit);
            Visit(new Declare(result!, last.Value));
            return;
        }

        if (result is not null)
        {
            Add(new Declare(_results[function.Body.End] = Declared(result), null));
        }

        Scope copy = Rewrite(function.Body);
        Add(Scope.Trimmed(copy.Body, copy.End, Syntax.Excerpt(call.Source!)));
    }
}
