using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Removes each variable and parameter whose value <see cref="Expr.IsByLane"/>. What that value is computed from is
/// kept in its place, and it is computed again inside whatever uses it.
/// </summary>
internal sealed class Rematerializing : Rewriter
{
    // What is computed again at each use must stay small, or a chain of such values would grow exponentially.
    private const int MostLeaves = 12;

    // The parameters that take the place of one.
    private readonly Dictionary<Variable, List<Variable>> _leaves = [];

    public static List<Function> Run(List<Function> outputs) => outputs.ConvertAll(new Rematerializing().Rewrite);

    protected override Function Transform(Function function) => function with
    {
        Parameters = [.. function.Parameters.SelectMany(p => _leaves.TryGetValue(p, out var leaves) ? leaves : [p])],
        Body = new(
            [.. function.Parameters.Where(_leaves.ContainsKey).SelectMany(Check), .. Rewrite(function.Body.Body)],
            function.Body.End),
        TouchesLanes = function.TouchesLanes || function.Parameters.Exists(_leaves.ContainsKey),
    };

    protected override void Visit(Stmt statement)
    {
        if (statement is Declare { Value: { IsByLane: true } value, Variable: var variable })
        {
            Bind(variable, Rewrite(value), (leaf, given) => Add(new Declare(leaf, given)));
            Statements.AddRange(Check(variable));
        }
        else
        {
            base.Visit(statement);
        }
    }

    protected override Expr Rewrite(Call call)
    {
        List<Expr> arguments = [];
        foreach ((Variable parameter, Expr argument) in call.Function.Parameters.Zip(call.Operands, (p, a) => (p, a)))
        {
            if (!argument.IsByLane)
            {
                arguments.Add(Rewrite(argument));
                continue;
            }

            List<Variable> leaves = _leaves[parameter] = [];
            Bind(parameter, Rewrite(argument), (leaf, given) =>
            {
                leaves.Add(leaf);
                arguments.Add(given);
            });
        }

        return new Call(Rewrite(call.Function), call.Source!, [.. arguments]);
    }

    /// <summary>If computing a value throws, it must do so where the user did, whether or not it is used.</summary>
    private Stmt[] Check(Variable variable) => Values[variable].IsPinned ? [new Discard(Values[variable])] : [];

    private void Bind(Variable variable, Expr value, Action<Variable, Expr> keep)
    {
        int count = 0;
        Values[variable] = OverLeaves(value);

        Expr OverLeaves(Expr part)
        {
            if (part is { IsByLane: true } or ({ IsStable: true } and not VariableRead))
            {
                return (part as Apply)?.With(Array.ConvertAll(part.Operands, OverLeaves)) ?? part;
            }

            Variable leaf = ++count <= MostLeaves
                ? Variable.For(part, variable.Source)
                : throw ShapeAnalysis.CannotVary(variable.Source, variable.Type);
            keep(leaf, part);
            return new VariableRead(leaf);
        }
    }
}
