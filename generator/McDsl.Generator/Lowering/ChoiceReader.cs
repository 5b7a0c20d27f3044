using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>
/// Reads the operators that evaluate only some of their operands. Each stays an expression if its operands are cheap
/// and safe to evaluate for every sample, and otherwise becomes a branch.
/// </summary>
internal sealed class ChoiceReader(BodyContext context) : ConstructReader(context)
{
    private static bool MayRunAnyway(Expr value) =>
        value is { IsPinned: false, Cost: < Costs.Heavy, Type.Kind: not Kind.Aggregate };

    public Expr ShortCircuit(Expr left, bool isAnd, Func<Expr> readRight)
    {
        if (left is Literal { Value: bool known })
        {
            return known == isAnd ? readRight() : left;
        }

        (List<Stmt> before, Expr right) = Apart(readRight);
        if (before.Count == 0 && MayRunAnyway(right))
        {
            return Operators.Test(isAnd ? Opcode.AndAlso : Opcode.OrElse, Context.Source, left, right);
        }

        var result = new Variable(isAnd ? "bothHold" : "eitherHolds", IrType.Bool, Context.Source);
        Expr read = new VariableRead(result);
        Add(new Declare(result, left));
        Add(new If(isAnd ? read : Not(read), Assigning(result, before, right), [])
        {
            Remark = $"the right side of {(isAnd ? "&&" : "||")} is evaluated",
        });
        return read;
    }

    /// <summary>Reads <c>?:</c>, <c>??</c> or a switch expression. All its branches assign to one variable.</summary>
    public Expr ReadChoice(IOperation choice, IrType type)
    {
        string name = ListReader.TargetName(choice) is { } target ? "chosen" + Syntax.Pascal(target) : "chosen";
        var result = new Variable(name, type, choice.Syntax, isFinal: type.Kind == Kind.Aggregate);
        (List<Stmt> statements, Expr value) = Apart(() => ReadInto(result, choice));
        if (result.IsReassigned)
        {
            Add(new Declare(result, null));
        }

        statements.ForEach(Add);
        return value;
    }

    private Expr ReadInto(Variable result, IOperation choice)
    {
        using ProgramReader.Nesting nesting = Program.Enter(choice);
        switch (choice)
        {
            case IConditionalOperation { IsRef: false, WhenFalse: { } otherwise, ConstantValue.HasValue: false } pair:
                return Choose(
                    Read(pair.Condition),
                    () => Read(pair.WhenTrue, result.Type),
                    () => otherwise is IConditionalOperation
                        ? ReadInto(result, otherwise)
                        : Read(otherwise, result.Type),
                    result,
                    Syntax.Excerpt(pair.Condition.Syntax));
            case ICoalesceOperation { ValueConversion.IsUserDefined: false, Value.Type: { } type } fallback:
                Expr given = Keep(Read(fallback.Value));
                Expr Unwrapped() => type.IsValueType && result.Type != given.Type
                    ? Patterns.Unwrap(given, ((INamedTypeSymbol)type).TypeArguments[0], choice)
                    : given;

                return Choose(
                    PatternReader.IsNull(given, choice),
                    Reader(fallback.WhenNull),
                    () => Expressions.Coerce(Unwrapped(), result.Type, choice),
                    result,
                    Syntax.Excerpt(fallback.Value.Syntax) + " is null");
            case ISwitchExpressionOperation table:
                return ReadArms(table, Patterns.ReadSubject(table.Value, table), 0, result);
            default:
                return choice.ConstantValue.HasValue ? Read(choice) : throw Unsupported(choice);
        }
    }

    private Expr ReadArms(ISwitchExpressionOperation table, Expr[] subject, int index, Variable result)
    {
        if (index == table.Arms.Length)
        {
            return Expressions.Failure(result.Type);
        }

        ISwitchExpressionArmOperation arm = table.Arms[index];
        using ProgramReader.Nesting nesting = Program.Enter(arm);
        return Choose(
            Patterns.MatchesWhen(subject, arm.Pattern, arm.Guard),
            () => Read(arm.Value, result.Type),
            () => ReadArms(table, subject, index + 1, result),
            result,
            $"{Syntax.Excerpt(table.Value.Syntax)} is {Syntax.Excerpt(arm.Pattern.Syntax)}"
            + (arm.Guard is null ? "" : $" and {Syntax.Excerpt(arm.Guard.Syntax)}"));
    }

    private Expr Choose(Expr condition, Func<Expr> readThen, Func<Expr> readElse, Variable result, string remark)
    {
        if (condition is Literal { Value: bool known })
        {
            return known ? readThen() : readElse();
        }

        ((List<Stmt> beforeThen, Expr then), (List<Stmt> beforeElse, Expr other)) = (Apart(readThen), Apart(readElse));
        if (beforeThen.Count + beforeElse.Count == 0 && MayRunAnyway(then) && MayRunAnyway(other))
        {
            return new Apply(new(Opcode.Choice), result.Type, result.Source, condition, then, other);
        }

        Add(new If(condition, Assigning(result, beforeThen, then), Assigning(result, beforeElse, other))
        {
            Remark = remark,
        });
        return new VariableRead(result);
    }

    private List<Stmt> Assigning(Variable variable, List<Stmt> before, Expr value) => Block(() =>
    {
        before.ForEach(Add);
        if ((value as VariableRead)?.Variable != variable)
        {
            Add(new Assign(variable, value));
        }
    });
}
