using McDsl.Generator.Emit;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Operators that evaluate only some of their operands. Each stays an expression if its operands are cheap and safe to
// evaluate for every sample, and otherwise becomes a branch.
internal sealed partial class BodyReader
{
    private static bool MayRunAnyway(Expr value) => !value.IsPinned && value.Cost < Costs.Heavy;

    private Expr ShortCircuit(Expr left, bool isAnd, Func<Expr> readRight)
    {
        if (left is Literal { Value: bool known })
        {
            return known == isAnd ? readRight() : left;
        }

        (List<Stmt> before, Expr right) = Apart(readRight);
        Rule rule = isAnd ? OperatorRules.AndAlso : OperatorRules.OrElse;
        if (before.Count == 0 && MayRunAnyway(right))
        {
            return new Apply(rule, ScalarType.Bool, source, left, right);
        }

        var result = new Variable(isAnd ? "bothHold" : "eitherHolds", ScalarType.Bool, source);
        Expr read = new VariableRead(result);
        Add(new Declare(result, left));
        Add(new If(isAnd ? read : Not(read), Assigning(result, before, right), [])
        {
            Remark = $"the right side of {(isAnd ? "&&" : "||")} is evaluated",
        });
        return read;
    }

    /// <summary>Reads <c>?:</c>, <c>??</c> or a switch expression. All its branches assign to one variable.</summary>
    private Expr ReadChoice(IOperation choice)
    {
        string name = TargetName(choice) is { } target ? "chosen" + Syntax.Pascal(target) : "chosen";
        var result = new Variable(name, TypeOf(choice), choice.Syntax);
        (List<Stmt> statements, Expr value) = Apart(() => ReadChoice(choice, result));
        if (result.IsReassigned)
        {
            Add(new Declare(result, null));
        }

        statements.ForEach(Add);
        return value;
    }

    private Expr ReadChoice(IOperation choice, Variable result)
    {
        using ProgramReader.Nesting nesting = program.Enter(choice);
        switch (choice)
        {
            case IConditionalOperation { IsRef: false, WhenFalse: { } otherwise, ConstantValue.HasValue: false } pair:
                return Choose(
                    Read(pair.Condition),
                    Reader(pair.WhenTrue),
                    () => otherwise is IConditionalOperation ? ReadChoice(otherwise, result) : Read(otherwise),
                    result,
                    Naming.Quote(pair.Condition.Syntax));
            case ICoalesceOperation { ValueConversion.IsUserDefined: false, Value.Type: { } type } fallback:
                Expr given = Keep(Read(fallback.Value));
                Expr Unwrapped() => type.IsValueType && result.Type != given.Type
                    ? Unwrap(given, ((INamedTypeSymbol)type).TypeArguments[0], choice)
                    : given;

                return Choose(
                    IsNull(given, choice),
                    Reader(fallback.WhenNull),
                    () => Coerce(Unwrapped(), result.Type, choice),
                    result,
                    Naming.Quote(fallback.Value.Syntax) + " is null");
            case ISwitchExpressionOperation table:
                return ReadArms(table, ReadSubject(table.Value, table), 0, result);
            default:
                return choice.ConstantValue.HasValue ? Read(choice) : throw Unsupported(choice);
        }
    }

    private Expr ReadArms(ISwitchExpressionOperation table, Expr[] subject, int index, Variable result)
    {
        if (index == table.Arms.Length)
        {
            return Failure(result.Type);
        }

        ISwitchExpressionArmOperation arm = table.Arms[index];
        using ProgramReader.Nesting nesting = program.Enter(arm);
        return Choose(
            MatchesWhen(subject, arm.Pattern, arm.Guard),
            Reader(arm.Value),
            () => ReadArms(table, subject, index + 1, result),
            result,
            $"{Naming.Quote(table.Value.Syntax)} is {Naming.Quote(arm.Pattern.Syntax)}"
            + (arm.Guard is null ? "" : $" and {Naming.Quote(arm.Guard.Syntax)}"));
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
            return new Apply(OperatorRules.Choice(result.Type), result.Type, result.Source, condition, then, other);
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
