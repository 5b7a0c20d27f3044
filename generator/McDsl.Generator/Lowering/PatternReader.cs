using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads patterns.</summary>
internal sealed class PatternReader(BodyContext context) : ConstructReader(context)
{
    public static Apply IsNull(Expr value, IOperation use) => Operators.Test(Opcode.IsNull, use.Syntax, value);

    /// <summary>What a nullable holds.</summary>
    public Apply Unwrap(Expr nullable, ITypeSymbol type, IOperation use) =>
        new(new(Opcode.Unwrap), Program.TypeOf(type, use.Syntax), use.Syntax, nullable);

    /// <summary>What patterns are matched against: one value, or the parts of a tuple.</summary>
    public Expr[] ReadSubject(IOperation subject, IOperation matching)
    {
        if (subject is ITupleOperation || IrType.Aggregate(subject.Type) is not null)
        {
            return Tuples.ReadParts(subject);
        }

        // Only a guard could change a variable between one pattern and the next.
        bool hasGuard = matching.ChildOperations.SelectMany(arm => arm.ChildOperations.Prepend(arm)).Any(arm =>
            arm is ISwitchExpressionArmOperation { Guard: not null }
                or IPatternCaseClauseOperation { Guard: not null });
        Expr value = Read(subject);
        return [value is VariableRead && !hasGuard ? value : Keep(value)];
    }

    public Expr MatchesWhen(Expr[] subject, IPatternOperation pattern, IOperation? guard)
    {
        Expr matches = Matches(subject, pattern);
        return guard is null ? matches : Choices.ShortCircuit(matches, isAnd: true, Reader(guard));
    }

    public Expr Matches(Expr[] subject, IPatternOperation pattern)
    {
        using ProgramReader.Nesting nesting = Program.Enter(pattern);
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return new Literal(true);
            case INegatedPatternOperation negated:
                return Not(Matches(subject, negated.Pattern));
            case IBinaryPatternOperation both:
                bool isAnd = both.OperatorKind == BinaryOperatorKind.And;
                return Choices.ShortCircuit(
                    Matches(subject, both.LeftPattern), isAnd, () => Matches(subject, both.RightPattern));
            case IRecursivePatternOperation { PropertySubpatterns: [], DeclaredSymbol: null } parts
                when subject.Length > 1 && parts.DeconstructionSubpatterns.Length == subject.Length:
                return parts.DeconstructionSubpatterns.Select((part, i) => (part, value: subject[i])).Aggregate(
                    (Expr)new Literal(true),
                    (all, next) => Choices.ShortCircuit(all, isAnd: true, () => Matches([next.value], next.part)));
            case IConstantPatternOperation constant:
                return EqualsConstant(subject, constant.Value);
            case IRelationalPatternOperation relation when subject is [var value]
                && value.Type == TypeOf(relation.Value):
                Opcode code = ExpressionReader.OpcodeOf(relation.OperatorKind, relation);
                return Expressions.Compare(code, value, Read(relation.Value), relation);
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
            && nullable.IsNullable() && held.Is(type);
        if (!unwraps && IrType.Of(type) != value.Type)
        {
            throw Unsupported(pattern);
        }

        if (declared is ILocalSymbol local)
        {
            Add(new Assign(WideVariable(local, pattern.Syntax), unwraps ? Unwrap(value, type, pattern) : value));
        }

        return matchesNull || (type.IsValueType && !unwraps) ? new Literal(true) : Not(IsNull(value, pattern));
    }

    public Apply EqualsConstant(Expr[] subject, IOperation constant)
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
            throw new ObstacleException(constant, $"matching a '{actual.Type}' with this is not translated");
        }

        // As a pattern, NaN matches itself.
        return expected is Literal { Value: double.NaN }
            ? Operators.Test(Opcode.IsNaN, constant.Syntax, actual)
            : Expressions.Compare(Opcode.Equal, actual, expected, constant);
    }
}
