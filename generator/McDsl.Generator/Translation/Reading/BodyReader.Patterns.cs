using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Patterns.
internal sealed partial class BodyReader
{
    private static Apply IsNull(Expr value, IOperation use) =>
        new(OperatorRules.IsNull, ScalarType.Bool, use.Syntax, value);

    /// <summary>What a nullable holds.</summary>
    private Apply Unwrap(Expr nullable, ITypeSymbol type, IOperation use) => new(
        new("value", Yielding(type, "{0:4}.GetValueOrDefault()")) { Phrase = "{0}" },
        program.TypeOf(type, use.Syntax),
        use.Syntax,
        nullable);

    /// <summary>What patterns are matched against: one value, or the parts of a tuple.</summary>
    private Expr[] ReadSubject(IOperation subject, IOperation matching)
    {
        if (subject is ITupleOperation || IsSplit(subject.Type))
        {
            return ReadParts(subject);
        }

        // Only a guard could change a variable between one pattern and the next.
        bool hasGuard = matching.ChildOperations.SelectMany(arm => arm.ChildOperations.Prepend(arm)).Any(arm =>
            arm is ISwitchExpressionArmOperation { Guard: not null }
                or IPatternCaseClauseOperation { Guard: not null });
        Expr value = Read(subject);
        return [value is VariableRead && !hasGuard ? value : Keep(value)];
    }

    private Expr MatchesWhen(Expr[] subject, IPatternOperation pattern, IOperation? guard)
    {
        Expr matches = Matches(subject, pattern);
        return guard is null ? matches : ShortCircuit(matches, isAnd: true, Reader(guard));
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
                bool isAnd = both.OperatorKind == BinaryOperatorKind.And;
                return ShortCircuit(
                    Matches(subject, both.LeftPattern), isAnd, () => Matches(subject, both.RightPattern));
            case IRecursivePatternOperation { PropertySubpatterns: [], DeclaredSymbol: null } parts
                when subject.Length > 1 && parts.DeconstructionSubpatterns.Length == subject.Length:
                return parts.DeconstructionSubpatterns.Select((part, i) => (part, value: subject[i])).Aggregate(
                    (Expr)Constant(true),
                    (all, next) => ShortCircuit(all, isAnd: true, () => Matches([next.value], next.part)));
            case IConstantPatternOperation constant:
                return EqualsConstant(subject, constant.Value);
            case IRelationalPatternOperation relation when subject is [var value]
                && value.Type == TypeOf(relation.Value):
                return Compare(relation.OperatorKind, value, Read(relation.Value), relation);
            case IDeclarationPatternOperation declaration when subject is [var value]:
                return Bind(value, pattern, declaration.DeclaredSymbol, declaration.MatchesNull);
            case IRecursivePatternOperation { PropertySubpatterns: [], DeconstructionSubpatterns: [] } anything
                when subject is [var value]:
                return Bind(value, pattern, anything.DeclaredSymbol, matchesNull: false);
            default:
                throw Unsupported(pattern);
        }
    }

    /// <summary>A pattern that tests for no more than null, and may name the value.</summary>
    private Expr Bind(Expr value, IPatternOperation pattern, ISymbol? declared, bool matchesNull)
    {
        ITypeSymbol type = pattern.NarrowedType;
        bool unwraps = pattern.InputType is INamedTypeSymbol { TypeArguments: [var held] } nullable
            && nullable.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T && held.Is(type);
        if (!unwraps && ScalarType.Of(type) != value.Type)
        {
            throw Unsupported(pattern);
        }

        if (declared is ILocalSymbol local)
        {
            Add(new Assign(WideVariable(local, pattern.Syntax), unwraps ? Unwrap(value, type, pattern) : value));
        }

        return matchesNull || (type.IsValueType && !unwraps) ? Constant(true) : Not(IsNull(value, pattern));
    }

    private Apply EqualsConstant(Expr[] subject, IOperation constant)
    {
        if (subject is not [var actual])
        {
            throw Unsupported(constant);
        }

        if (constant.ConstantValue is { HasValue: true, Value: null })
        {
            return IsNull(actual, constant);
        }

        Expr expected = Read(constant);
        if (actual.Type != expected.Type || expected is Literal { Value: float.NaN })
        {
            throw new ObstacleException(constant, $"matching a '{actual.Type.ShortName}' with this is not translated");
        }

        // As a pattern, NaN matches itself.
        return expected is Literal { Value: double.NaN }
            ? new(OperatorRules.IsNaN, ScalarType.Bool, constant.Syntax, actual)
            : Compare(BinaryOperatorKind.Equals, actual, expected, constant);
    }
}
