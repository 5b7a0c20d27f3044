using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Prepares a long output for <see cref="Staging"/>: each heavy call at its top level gets a statement of its own, and
/// long helpers that are called only there are copied in.
/// </summary>
internal sealed class Flattening : Rewriter
{
    public static List<Function> Run(List<Function> outputs) =>
        outputs.ConvertAll(output => IsLong(output) ? new Flattening().Transform(output) : output);

    protected override Function Transform(Function function)
    {
        Label end = function.Body.End;
        return function with { Body = new(Block(() => Add(new Exit(end, AddBody(function)))), end), IsStaged = true };
    }

    protected override void Visit(Stmt statement) => Add(statement switch
    {
        Declare { Value: { } value } declaration => new Declare(declaration.Variable, Split(value)),
        Assign assignment => new Assign(assignment.Variable, Split(assignment.Value!)),
        _ => statement,
    });

    /// <summary>Whether it is worth cutting up, and can be: it must return only at its end.</summary>
    private static bool IsLong(Function function) =>
        function.Body is { Cost: >= 2 * Costs.Stage, Body: [.., Exit { Value: not null }] } body
        && body.SelfAndDescendants().OfType<Exit>().Count(exit => exit.Target == body.End) == 1;

    /// <summary>Adds a function's statements, and gives the value that it returns.</summary>
    private Expr AddBody(Function function)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Stmt> body = function.Body.Body;
        body.GetRange(0, body.Count - 1).ForEach(Visit);
        return Split(body[^1].Value!);
    }

    /// <summary>Moves out the heavy operands. They change nothing, so their order does not matter.</summary>
    private Expr Split(Expr value)
    {
        if (value.Cost < Costs.Heavy)
        {
            return value;
        }

        Expr[] operands = [.. value.Operands.Select(Split).Select(operand =>
            operand is { Cost: >= Costs.Heavy, Type.FitsLanes: true } ? Keep(operand, operand.Source!) : operand)];
        if (value is not Call { Function: var callee })
        {
            return ((Apply)value).With(operands);
        }

        if (callee.CallSites > 1 || !IsLong(callee))
        {
            return new Call(callee, value.Source!, operands);
        }

        Statements.AddRange(callee.Parameters.Select((parameter, i) => new Declare(parameter, operands[i])));
        return AddBody(callee);
    }
}
