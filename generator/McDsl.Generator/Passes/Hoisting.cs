using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Takes what no input affects out of the loop over samples: to the start of the run, or, if the user's code might
/// never have reached it and that matters, to when it is first reached.
/// </summary>
internal sealed class Hoisting : Rewriter
{
    public static List<Function> Run(List<Function> outputs) => outputs.ConvertAll(new Hoisting().Rewrite);

    protected override Function Transform(Function function) =>
        base.Transform(function) with { Parameters = function.Parameters.FindAll(p => !Values.ContainsKey(p)) };

    protected override void Visit(Stmt statement)
    {
        switch (statement)
        {
            case Declare { Value: { } given, Variable: var variable }:
                Expr value = Rewrite(given);
                Statements.AddRange(TryBind(variable, value) ? [] : [new Declare(variable, Hoist(given, value))]);
                break;
            case Discard:
                Add(new Discard(Rewrite(statement.Value!)));
                break;
            default:
                base.Visit(statement);
                break;
        }
    }

    protected override Expr Evaluate(Expr value) => Hoist(value, Rewrite(value));

    // Only the greatest invariant expressions are hoisted, and not each part of them.
    protected override Expr Rewrite(Expr value) => value is Apply { Shape: not Shape.Invariant } apply
        ? apply.With(Array.ConvertAll(apply.Operands, Evaluate))
        : base.Rewrite(value);

    protected override Expr Rewrite(Call call)
    {
        List<Expr> arguments = [];
        for (int i = 0; i < call.Operands.Length; i++)
        {
            Expr value = Rewrite(call.Operands[i]);
            if (!TryBind(call.Function.Parameters[i], value))
            {
                arguments.Add(call.Shape == Shape.Invariant ? value : Hoist(call.Operands[i], value));
            }
        }

        return new Call(Rewrite(call.Function), call.Source!, [.. arguments]);
    }

    private static bool CanMove(Expr value) => !value.Has(Traits.Pinned | Traits.Notices | Traits.ReadsVariables);

    /// <param name="original">An expression.</param>
    /// <param name="value">The same with its operands rewritten.</param>
    private static Expr Hoist(Expr original, Expr value)
    {
        bool isFree = value is Literal or VariableRead or Hoisted
            or Apply { Op.Code: Opcode.Length, Operands: [InputRead] };
        bool isWorthKeeping = original.Cost >= Costs.Heavy
            || (original is Call call && call.Function.Body.Has(Traits.Pinned | Traits.Notices));
        return value.Shape != Shape.Invariant || isFree || !value.Type.FitsLanes ? value
            : CanMove(value) ? new Hoisted(value)
            : isWorthKeeping ? new Apply(new(Opcode.Once) { Cost = 0 }, value.Type, value.Source!, value)
            : value;
    }

    private bool TryBind(Variable variable, Expr value)
    {
        bool moves = variable is { Shape: Shape.Invariant, Type.FitsLanes: true } && CanMove(value);
        if (moves)
        {
            Values[variable] = new Hoisted(value, variable.Name);
        }

        return moves;
    }
}
