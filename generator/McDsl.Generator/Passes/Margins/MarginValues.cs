using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;
using static McDsl.Generator.Ir.Opcode;

namespace McDsl.Generator.Passes;

/// <summary>The half of <see cref="Margining"/> that lifts expressions.</summary>
internal sealed class MarginValues(Margining pass, IVerbatimMethod code, MarginContext context)
{
    public static readonly Literal Zero = new(IrType.Double, 0.0);

    private ArmNames Names => context.Names;

    public static bool IsZero(Expr? value) => value is Literal { Value: 0 or 0.0 or 0f or 0L };

    public static Literal Constant(bool holds) => new(IrType.Margin, holds);

    public static Apply AsWritten(Expr value) => new(new(Opcode.Verbatim), value.Type, value.Source!);

    public Apply Op(Opcode op, params Expr[] operands) => new(new(op), IrType.Margin, code.Function.Source, operands);

    public Apply Holding(Expr margin) => new(new(Holds), IrType.Bool, code.Function.Source, margin);

    public VariableRead Temporary(string name) => new(new(name, IrType.Margin, code.Function.Source));

    /// <summary>Whether a condition's assignments keep it from being lifted.</summary>
    public bool IsBarred(Expr condition) =>
        context.LiftsAssignments ? code.AssignsOnSomePaths(condition) : code.Assigns(condition);

    /// <summary>Whether it must run only where the user's own tests let it.</summary>
    public bool MustWait(Expr value) => code.MayNotEnd(value) || (context.LiftsAssignments && code.Assigns(value));

    /// <summary>The margin form, or else the plain one made into a margin.</summary>
    public Expr AsMargin(Expr value) => Lift(value) ?? Plain(value);

    public Expr Plain(Expr value) => value switch
    {
        Literal { Value: bool holds } => Constant(holds),
        { Type.Kind: Kind.Bool } => Op(Of, AsWritten(value), Names.Of(value)),
        { Type.Kind: Kind.Double or Kind.Void } => AsWritten(value),
        _ => new Apply(new(Opcode.Convert), IrType.Double, value.Source!, AsWritten(value)),
    };

    /// <summary>An expression's margin form, or null if it has no arms.</summary>
    public Expr? Lift(Expr value)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (value is not Apply apply)
        {
            return value is InputRead ? Plain(value) : value is VariableRead read ? pass.MarginIn(read.Variable) : null;
        }

        return (apply.Op.Code, apply.Operands) switch
        {
            (Group, [var inner]) => Lift(inner),
            (Not or Negate, [var x]) => Lift(x) is { } lifted ? Op(Negate, lifted) : null,
            ( <= OrElse, [{ Type.Kind: Kind.Bool } a, var b]) => LiftLogic(apply.Op.Code, a, b),
            ( >= Equal and <= AtLeast, [var a, var b]) =>
                Compare(apply.Op.Code, AsMargin(a), AsMargin(b), Names.Of(value)),
            ( <= Remainder, [var a, var b]) => (Lift(a), Lift(b)) is var (left, right) && (left ?? right) is not null
                && apply.Op.Code != Remainder ? Op(apply.Op.Code, left ?? Plain(a), right ?? Plain(b)) : null,
            (Match, [var subject, Apply pattern]) =>
                Temporary("tested") is var tested && LiftPattern(pattern, tested) is { } test
                ? Op(Let, tested, AsMargin(subject), test)
                : null,
            (Choice, [var condition, var then, var otherwise]) => LiftChoice(value, condition, then, otherwise),
            (Switch, var arms) => Array.ConvertAll(arms, Lift) is var lifts && lifts.Any(lift => lift is not null)
                ? new Apply(
                    apply.Op, IrType.Margin, value.Source!, [.. arms.Select((arm, i) => lifts[i] ?? Plain(arm))])
                : null,
            (Min or MinNumber or Max or MaxNumber, [var a, var b]) => MinOrMax(apply.Op.Code is Min or MinNumber, a, b),
            (Abs, [var x]) => Op(Abs, AsMargin(x), Names.Of(x), Names.Of($"-({x.Source})")),
            (Clamp, [var x, var least, var most]) => Op(Min, MinOrMax(isMin: false, x, least), AsMargin(most)),
            (Sqrt or Pow, _) => LiftPower(apply),
            (Opaque, _) => LiftCall(apply, (MemberOp)apply.Op),
            _ => null,
        };
    }

    /// <summary>Recognises <c>a &lt; b ? a : b</c> and its kin as Min or Max.</summary>
    public Expr? Extreme(Expr condition, Expr then, Expr otherwise)
    {
        if (condition is not Apply { Op.Code: >= Below and <= AtLeast and var relation, Operands: [var x, var y] }
            || code.Assigns(condition))
        {
            return null;
        }

        bool Are(Expr a, Expr b) => code.AreSame(x, a) && code.AreSame(y, b);
        return Are(then, otherwise) || Are(otherwise, then)
            ? MinOrMax(relation <= AtMost == Are(then, otherwise), otherwise, then)
            : null;
    }

    /// <summary>A value that is 0, and is not evaluated, unless a condition holds.</summary>
    public Apply Gated(VariableRead condition, Expr value) =>
        Op(Gate, condition, Op(Choice, Holding(condition), AsMargin(value), Zero));

    private Apply Compare(Opcode relation, Expr left, Expr right, Literal name) =>
        relation == NotEqual ? Op(Negate, Op(Equal, left, right, name)) : Op(relation, left, right, name);

    private Expr? LiftLogic(Opcode op, Expr a, Expr b)
    {
        if (op is Equal or NotEqual && b is Literal { Value: bool constant } && Lift(a) is { } compared)
        {
            return constant == (op == Equal) ? compared : Op(Negate, compared);
        }

        (Expr? left, Expr? right) = (IsBarred(a) ? null : Lift(a), Lift(b));
        VariableRead first = Temporary("first");
        return (op, left, right) switch
        {
            (not (And or Or or AndAlso or OrElse), _, _) or (_, null, null) => null,

            // A side that says nothing of its distance is likely a guard, and keeps its short circuit.
            (AndAlso, null, _) => Op(Choice, AsWritten(a), right, Constant(false)),
            (OrElse, null, _) => Op(Choice, AsWritten(a), Constant(true), right),
            (AndAlso, _, _) when MustWait(b) =>
                Op(Let, first, left, Op(Choice, Holding(first), Op(And, first, right ?? Plain(b)), first)),
            (OrElse, _, _) when MustWait(b) =>
                Op(Let, first, left, Op(Choice, Holding(first), first, Op(Or, first, right ?? Plain(b)))),
            _ => Op(op is And or AndAlso ? And : Or, left ?? Plain(a), right ?? Plain(b)),
        };
    }

    private Apply? LiftPattern(Apply pattern, VariableRead tested) => (pattern.Op.Code, pattern.Operands) switch
    {
        (Not, [Apply inner]) => LiftPattern(inner, tested) is { } lifted ? Op(Negate, lifted) : null,
        (And or Or, [Apply a, Apply b]) => LiftPattern(a, tested) is { } left && LiftPattern(b, tested) is { } right
            ? Op(pattern.Op.Code, left, right)
            : null,
        (_, [var bound]) => Compare(pattern.Op.Code, tested, Plain(bound), Names.Of(pattern.Op.Name!)),
        _ => null,
    };

    private Expr? LiftChoice(Expr choice, Expr test, Expr then, Expr otherwise)
    {
        if (Extreme(test, then, otherwise) is { } extreme)
        {
            return extreme;
        }

        bool isPlain = then.Type.Kind != Kind.Void && otherwise.Type.Kind != Kind.Void && !IsBarred(choice);
        if (isPlain && Lift(test) is { } condition)
        {
            (Expr negated, VariableRead gate) = (Op(Negate, condition), Temporary("gate"));
            if (then is Literal { Value: bool first } && !MustWait(otherwise))
            {
                return first ? Op(Or, condition, AsMargin(otherwise)) : Op(And, negated, AsMargin(otherwise));
            }

            if (otherwise is Literal { Value: bool second } && !MustWait(then))
            {
                return second ? Op(Or, negated, AsMargin(then)) : Op(And, condition, AsMargin(then));
            }

            if (IsZero(then) != IsZero(otherwise))
            {
                return Op(Let, gate, IsZero(then) ? negated : condition, Gated(gate, IsZero(then) ? otherwise : then));
            }
        }

        (Expr? yes, Expr? no) = (Lift(then), Lift(otherwise));
        return (yes ?? no) is null ? null : Op(Choice, AsWritten(test), yes ?? Plain(then), no ?? Plain(otherwise));
    }

    private Apply MinOrMax(bool isMin, Expr a, Expr b)
    {
        Apply Named(Expr arm) => Op(Name, AsMargin(arm), Names.Of(arm));
        if (isMin || !(IsZero(a) || IsZero(b)))
        {
            return Op(isMin ? Min : Max, Named(a), Named(b));
        }

        (Expr arm, Expr floor) = IsZero(a) ? (Named(b), a) : (Named(a), b);
        if (floor is not Literal { Value: double zero } || 1 / zero > 0)
        {
            return Op(PositivePart, arm);
        }

        // The runtime's floor is 0, and a division would show that it is not −0.
        VariableRead operand = Temporary("operand");
        Apply exact = new(new(Max), IrType.Double, floor.Source!, ValueIn(operand), AsWritten(floor));
        return Op(Let, operand, arm, Op(Rescale, Op(PositivePart, operand), exact));
    }

    private Apply ValueIn(Expr margin) => new(new(ValueOf), IrType.Double, code.Function.Source, margin);

    private Apply? LiftPower(Apply power)
    {
        VariableRead operand = Temporary("operand");
        Expr[] arguments = [ValueIn(operand), .. power.Operands.Skip(1).Select(AsWritten)];
        return Lift(power.Operands[0]) is { } lifted
            ? Op(Let, operand, lifted, Op(Rescale, operand, power.With(arguments)))
            : null;
    }

    private Apply? LiftCall(Apply call, MemberOp op)
    {
        Expr?[] lifts = Array.ConvertAll(call.Operands, Lift);
        var callee = (IMethodSymbol)op.Member;
        string? name = callee.MethodKind == MethodKind.LocalFunction
            ? pass.HasLocalForm(callee) ? callee.Name : null
            : context.FormOf(callee, lifts.Select((lift, i) => lift is null ? 0 : 1 << i).Sum());
        if (name is null)
        {
            return null;
        }

        Expr[] arguments = [.. call.Operands.Select((given, i) => lifts[i] ?? AsWritten(given))];
        Apply form = new(op with { Name = name }, IrType.Margin, call.Source!, arguments);
        return op.IsOverridable ? Op(Choice, Operators.Test(IsExactModel, call.Source!), form, Plain(call)) : form;
    }
}
