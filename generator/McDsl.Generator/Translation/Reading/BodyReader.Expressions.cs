using McDsl.Generator.Emit;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Constants, operators and conversions.
internal sealed partial class BodyReader
{
    // Longer expressions are cut into statements, which keeps lines readable and later passes shallow.
    private const int DeepestExpression = 12;

    private Expr Read(IOperation operation)
    {
        using ProgramReader.Nesting nesting = program.Enter(operation);
        if (operation is { ConstantValue.HasValue: true, Type: not null })
        {
            return Constant(operation.ConstantValue.Value, TypeOf(operation));
        }

        Expr value = operation switch
        {
            _ when AsElement(operation) is var (items, indices) => ReadElement(operation, items, indices),
            ILocalReferenceOperation or IParameterReferenceOperation => ReadVariable(operation),
            IInstanceReferenceOperation when _self is not null => new VariableRead(_self),
            IDefaultValueOperation => Default(TypeOf(operation)),
            IFieldReferenceOperation field => ReadField(field),
            IPropertyReferenceOperation property => ReadProperty(property),
            IInvocationOperation call =>
                ReadCall(new(call, call.TargetMethod, call.Instance, call.Arguments), call.IsVirtual),
            IBinaryOperation binary => ReadBinaryChain(binary),
            IUnaryOperation unary => ReadUnary(unary),
            IConversionOperation conversion => ReadConversion(conversion),
            IConditionalOperation { IsRef: false } or ISwitchExpressionOperation or ICoalesceOperation =>
                ReadChoice(operation),
            IIsPatternOperation test => Matches(ReadSubject(test.Value, test), test.Pattern),
            IAssignmentOperation or IIncrementOrDecrementOperation => ReadAssignment(operation, isUsed: true),
            IArrayCreationOperation or ICollectionExpressionOperation
                or { Syntax: StackAllocArrayCreationExpressionSyntax }
                or { Syntax: ImplicitStackAllocArrayCreationExpressionSyntax } => ReadNewArray(operation),
            _ => throw Unsupported(operation),
        };
        return value.Depth > DeepestExpression && value.Type.Kind != Kind.Void ? Keep(value) : value;
    }

    private static Literal Constant(object? value, ScalarType type)
    {
        // An enum's or a native integer's constant differs in type from its value, and null has no type of its own.
        string text = Syntax.Literal(value);
        bool isTyped = type.FitsLanes || (value is not null && !type.Name.Contains("::") && type.Name[0] != 'n');
        return new(type, value, isTyped ? text : $"({type.Name})({text})");
    }

    private static Literal Default(ScalarType type) => new(type, null, $"default({type.Name})");

    private Expr Not(Expr condition) => condition is Literal { Value: bool value }
        ? Constant(!value)
        : new Apply(OperatorRules.Not, ScalarType.Bool, source, condition);

    private Overflow OverflowOf(bool isChecked) => new(isChecked, _model.Compilation.Options.CheckOverflow);

    private Apply Compare(BinaryOperatorKind kind, Expr left, Expr right, IOperation use) =>
        Binary(kind, left, right, ScalarType.Bool, isChecked: false, use);

    private Apply Binary(
        BinaryOperatorKind kind, Expr left, Expr right, ScalarType type, bool isChecked, IOperation use)
    {
        Rule rule = OperatorRules.Binary(kind, left.Type, OverflowOf(isChecked), right) ?? throw Unsupported(use);

        // The compiler rejects a whole number's division by a constant 0, even where that is never reached.
        bool byZero = rule.MayThrow && right is Literal { Value: 0 or 0L or 0U or 0UL or 0m };
        return Operate(rule, type, use.Syntax, left, byZero ? Unfoldable(right) : right);
    }

    private Apply Operate(Rule rule, ScalarType type, SyntaxNode syntax, params Expr[] operands)
    {
        // Once a branch has been folded away, constants can meet that the compiler would reject, as in (int)1e300.
        if (operands.All(operand => operand is Literal))
        {
            operands[0] = Unfoldable(operands[0]);
        }

        // A checked(...) or unchecked(...) of ours must not take in arithmetic that was outside the user's.
        bool mixes = rule.Context == OverflowContext.Explicit && operands.Any(operand => operand.TakesOverflowContext);
        return new(rule, type, syntax, mixes ? [.. operands.Select(operand => Keep(operand))] : operands);
    }

    private VariableRead Unfoldable(Expr constant)
    {
        var variable = new Variable("constant", constant.Type, source) { IsFinal = true };
        Add(new Declare(variable, constant));
        return new(variable);
    }

    /// <summary>A long sum leans to the left, so it is read with a loop.</summary>
    private Expr ReadBinaryChain(IBinaryOperation last)
    {
        var chain = new Stack<IBinaryOperation>([last]);
        while (chain.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } inner)
        {
            chain.Push(inner);
        }

        Expr value = Read(chain.Peek().LeftOperand);
        foreach (IBinaryOperation link in chain)
        {
            RequireBuiltIn(link, link.OperatorMethod);
            Expr left = value.Depth > DeepestExpression ? Keep(value, "soFar") : value;
            BinaryOperatorKind kind = link.OperatorKind;
            if (link.RightOperand is { Type: null, ConstantValue: { HasValue: true, Value: null } })
            {
                value = kind == BinaryOperatorKind.Equals ? IsNull(left, link) : Not(IsNull(left, link));
            }
            else if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
            {
                value = ShortCircuit(left, kind == BinaryOperatorKind.ConditionalAnd, Reader(link.RightOperand));
            }
            else
            {
                Expr[] operands = InOrder([() => left, Reader(link.RightOperand)]);
                value = Binary(kind, operands[0], operands[1], TypeOf(link), link.IsChecked, link);
            }
        }

        return value;
    }

    private static void RequireBuiltIn(IOperation operation, IMethodSymbol? overload)
    {
        if (overload is { ContainingType.SpecialType: SpecialType.None })
        {
            throw new ObstacleException(operation, "overloaded operators are not translated");
        }
    }

    private Expr ReadUnary(IUnaryOperation unary)
    {
        RequireBuiltIn(unary, unary.OperatorMethod);
        Expr operand = Read(unary.Operand);
        Rule? rule = OperatorRules.Unary(unary.OperatorKind, operand.Type, OverflowOf(unary.IsChecked));
        return unary.OperatorKind == UnaryOperatorKind.Plus && TypeOf(unary) == operand.Type
            ? operand
            : Operate(rule ?? throw Unsupported(unary), TypeOf(unary), unary.Syntax, operand);
    }

    private Expr ReadConversion(IConversionOperation conversion)
    {
        (Conversion kind, IOperation operand) = (conversion.GetConversion(), conversion.Operand);
        if (operand is IThrowOperation)
        {
            return Failure(TypeOf(conversion));
        }

        if (operand is { ConstantValue: { HasValue: true, Value: null } } && !kind.IsUserDefined)
        {
            return Constant(null, TypeOf(conversion));
        }

        if (kind.IsIdentity || kind.IsSwitchExpression || kind.IsConditionalExpression || kind.IsCollectionExpression
            || kind.IsStackAlloc || kind.IsDefaultLiteral || operand is IDelegateCreationOperation)
        {
            return Read(operand);
        }

        if (kind.IsNumeric || kind.IsEnumeration || kind.IsConstantExpression)
        {
            return Convert(Read(operand), TypeOf(conversion), conversion.IsChecked, conversion.Syntax);
        }

        // We hold an enum as an int, so a box of it would have the wrong type.
        bool isList = ListRules.For(operand.Type) is not null && ListRules.For(conversion.Type) is not null;
        bool isWrapped = kind.IsNullable || (kind.IsBoxing && operand.Type?.TypeKind != TypeKind.Enum);
        Expr value = Read(operand);
        return isList || kind.IsReference || isWrapped
            ? Cast(value, conversion, isList, mayThrow: !kind.IsImplicit)
            : throw new ObstacleException(conversion, $"the conversion to '{conversion.Type?.Name}' is not translated");
    }

    private Apply Cast(Expr value, IOperation cast, bool isList, bool mayThrow)
    {
        ScalarType type = TypeOf(cast);
        Template text = OverflowOf(cast is IConversionOperation { IsChecked: true })
            .Apply(new($"({type.Name}){{0:4}}", Binding.Prefix), isNeeded: mayThrow);
        var rule = new Rule("converted", text)
        {
            MayThrow = mayThrow,
            ArrayUse = isList ? ArrayUse.Whole : ArrayUse.None,
            Phrase = "{0}",
        };
        return new(rule, type, cast.Syntax, value);
    }

    private Expr Convert(Expr value, ScalarType type, bool isChecked, SyntaxNode syntax) => value.Type == type
        ? value
        : Operate(OperatorRules.Conversion(value.Type, type, OverflowOf(isChecked)), type, syntax, value);

    /// <summary>A conversion that the language makes without an operation to show for it.</summary>
    private Expr Coerce(Expr value, ScalarType type, IOperation use) =>
        Convert(value, type, _model.Compilation.Options.CheckOverflow, use.Syntax);

    /// <summary>Widens a number, or counts true as 1.</summary>
    private Expr ToNumber(Expr value, ScalarType type, SyntaxNode syntax) => value.Type.Kind == Kind.Bool
        ? new Apply(OperatorRules.Choice(type), type, syntax, value, Whole(1, type), Whole(0, type))
        : Convert(value, type, isChecked: false, syntax);

    /// <summary>A throw expression, whose value is never used.</summary>
    private Literal Failure(ScalarType type)
    {
        Add(new Fail());
        return Default(type);
    }
}
