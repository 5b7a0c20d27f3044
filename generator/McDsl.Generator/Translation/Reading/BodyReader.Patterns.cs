using McDsl.Generator.Emit;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

internal sealed partial class BodyReader
{
    private static readonly Rule IsNaN = new("isNaN", "double.IsNaN({0})", $"{Library.Vector}.IsNaN({{0}})");

    /// <summary>What a pattern is matched against: one value, or the parts of a tuple that is written out.</summary>
    private Expr[] ReadSubject(IOperation subject) =>
        subject is ITupleOperation tuple ? [.. tuple.Elements.Select(part => Keep(Read(part)))] : [Keep(Read(subject), "subject")];

    private Expr ReadSwitchExpression(ISwitchExpressionOperation choice)
    {
        Expr[] subject = ReadSubject(choice.Value);
        ScalarType type = TypeOf(choice);

        Expr From(int index)
        {
            if (index == choice.Arms.Length)
            {
                return Failure(type);
            }

            ISwitchExpressionArmOperation arm = choice.Arms[index];
            using ProgramReader.Nesting nesting = program.Enter(arm);
            return Choose(MatchesWhen(subject, arm.Pattern, arm.Guard), () => Read(arm.Value), () => From(index + 1), type, choice.Syntax);
        }

        return From(0);
    }

    private Expr MatchesWhen(Expr[] subject, IPatternOperation pattern, IOperation? guard)
    {
        Expr matches = Matches(subject, pattern);
        return guard is null ? matches : ShortCircuit(matches, isAnd: true, () => Read(guard));
    }

    private Expr Matches(Expr[] subject, IPatternOperation pattern)
    {
        using ProgramReader.Nesting nesting = program.Enter(pattern);
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Constant(true);
            case INegatedPatternOperation negated:
                return Not(Matches(subject, negated.Pattern));
            case IBinaryPatternOperation both:
                return ShortCircuit(Matches(subject, both.LeftPattern), both.OperatorKind == BinaryOperatorKind.And, () => Matches(subject, both.RightPattern));
            case IRecursivePatternOperation { PropertySubpatterns: [], DeclaredSymbol: null } parts
                when subject.Length > 1 && parts.DeconstructionSubpatterns.Length == subject.Length:
                return Enumerable.Range(0, subject.Length).Aggregate(
                    (Expr)Constant(true),
                    (all, i) => ShortCircuit(all, isAnd: true, () => Matches([subject[i]], parts.DeconstructionSubpatterns[i])));
            case IConstantPatternOperation constant:
                return EqualsConstant(subject, constant.Value);
            case IRelationalPatternOperation relation when subject is [{ Type.FitsLanes: true } value]:
                return Binary(relation.OperatorKind, value, Read(relation.Value), ScalarType.Bool, isChecked: false, relation);
            case IDeclarationPatternOperation declaration when subject is [{ Type.FitsLanes: true } value]
                && ScalarType.Of(declaration.NarrowedType) == value.Type:
                if (declaration.DeclaredSymbol is ILocalSymbol local)
                {
                    Add(new Assign(WideVariable(local, pattern.Syntax), value));
                }

                return Constant(true);
            default:
                throw Unsupported(pattern);
        }
    }

    private Apply EqualsConstant(Expr[] subject, IOperation constant)
    {
        if (subject is [var value] && constant.ConstantValue is { HasValue: true, Value: null })
        {
            return new(new("isNull", new("{0:4} is null", Binding.Loose)), ScalarType.Bool, constant.Syntax, value);
        }

        // As a pattern, NaN matches itself.
        Expr expected = Read(constant);
        return subject is not [var actual] || actual.Type != expected.Type || actual.Type.Name == "float" ? throw Unsupported(constant)
            : expected is Literal { Value: double.NaN } ? new(IsNaN, ScalarType.Bool, constant.Syntax, actual)
            : Binary(BinaryOperatorKind.Equals, actual, expected, ScalarType.Bool, isChecked: false, constant);
    }
}
