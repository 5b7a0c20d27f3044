using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads constants, operators and conversions, and hands other values to their readers.</summary>
internal sealed class ExpressionReader(BodyContext context) : ConstructReader(context)
{
    // Longer expressions are cut into statements, which keeps lines readable and later passes shallow.
    private const int DeepestExpression = 12;

    public Expr ReadValue(IOperation operation)
    {
        using ProgramReader.Nesting nesting = Program.Enter(operation);
        if (operation is { ConstantValue.HasValue: true, Type: not null })
        {
            return new Literal(TypeOf(operation), operation.ConstantValue.Value);
        }

        Expr value = operation switch
        {
            _ when ListReader.AsElement(operation) is var (items, indices) =>
                Lists.ReadElement(operation, items, indices),
            ILocalReferenceOperation or IParameterReferenceOperation => Members.ReadVariable(operation),
            IInstanceReferenceOperation when Context.Self is not null => new VariableRead(Context.Self),
            IDefaultValueOperation => Literal.Default(TypeOf(operation)),
            IFieldReferenceOperation field => Tuples.ReadField(field),
            IPropertyReferenceOperation property => Members.ReadProperty(property),
            IInvocationOperation call =>
                Calls.ReadCall(new(call, call.TargetMethod, call.Instance, call.Arguments), call.IsVirtual),
            IBinaryOperation binary => ReadBinaryChain(binary),
            IUnaryOperation unary => ReadUnary(unary),
            IConversionOperation conversion => ReadConversion(conversion),
            IConditionalOperation { IsRef: false } or ISwitchExpressionOperation or ICoalesceOperation =>
                Choices.ReadChoice(operation, TypeOf(operation)),
            IIsPatternOperation test => Patterns.Matches(Patterns.ReadSubject(test.Value, test), test.Pattern),
            IAssignmentOperation or IIncrementOrDecrementOperation =>
                Assignments.ReadAssignment(operation, isUsed: true),
            IArrayCreationOperation or ICollectionExpressionOperation
                or { Syntax: StackAllocArrayCreationExpressionSyntax }
                or { Syntax: ImplicitStackAllocArrayCreationExpressionSyntax } => Lists.ReadNewArray(operation),
            _ => throw Unsupported(operation),
        };
        return value.Depth > DeepestExpression && value.Type.Kind != Kind.Void ? Keep(value) : value;
    }

    public static Opcode OpcodeOf(BinaryOperatorKind kind, IOperation use) => kind switch
    {
        BinaryOperatorKind.Add => Opcode.Add,
        BinaryOperatorKind.Subtract => Opcode.Subtract,
        BinaryOperatorKind.Multiply => Opcode.Multiply,
        BinaryOperatorKind.Divide => Opcode.Divide,
        BinaryOperatorKind.Remainder => Opcode.Remainder,
        BinaryOperatorKind.And => Opcode.And,
        BinaryOperatorKind.Or => Opcode.Or,
        BinaryOperatorKind.ExclusiveOr =>
            use.Type?.SpecialType == SpecialType.System_Boolean ? Opcode.NotEqual : Opcode.Xor,
        BinaryOperatorKind.LeftShift => Opcode.ShiftLeft,
        BinaryOperatorKind.RightShift => Opcode.ShiftRight,
        BinaryOperatorKind.UnsignedRightShift => Opcode.ShiftRightUnsigned,
        BinaryOperatorKind.Equals => Opcode.Equal,
        BinaryOperatorKind.NotEquals => Opcode.NotEqual,
        BinaryOperatorKind.LessThan => Opcode.Below,
        BinaryOperatorKind.LessThanOrEqual => Opcode.AtMost,
        BinaryOperatorKind.GreaterThan => Opcode.Above,
        BinaryOperatorKind.GreaterThanOrEqual => Opcode.AtLeast,
        _ => throw Unsupported(use),
    };

    private Overflow OverflowOf(bool isChecked) => new(isChecked, Model.Compilation.Options.CheckOverflow);

    public Apply Compare(Opcode code, Expr left, Expr right, IOperation use) =>
        Binary(code, left, right, IrType.Bool, isChecked: false, use);

    /// <summary>Arithmetic of our own on indices, which cannot overflow.</summary>
    public Apply Counted(Opcode code, Expr left, Expr right, IOperation use) =>
        Binary(code, left, right, IrType.Int, isChecked: false, use);

    public Apply Binary(Opcode code, Expr left, Expr right, IrType type, bool isChecked, IOperation use)
    {
        Op op = Operators.Of(code, left.Type, OverflowOf(isChecked), right);

        // The compiler rejects a whole number's division by a constant 0, even where that is never reached.
        bool byZero = op.MayThrow && right is Literal { Value: 0 or 0L or 0U or 0UL or 0m };
        return Operate(op, type, use.Syntax, left, byZero ? Unfoldable(right) : right);
    }

    private Apply Operate(Op op, IrType type, SyntaxNode syntax, params Expr[] operands)
    {
        // Once a branch has been folded away, constants can meet that the compiler would reject, as in (int)1e300.
        if (operands.All(operand => operand is Literal))
        {
            operands[0] = Unfoldable(operands[0]);
        }

        // A checked(...) or unchecked(...) of ours must not take in arithmetic that was outside the user's.
        bool mixes =
            op.Context == OverflowContext.Explicit && operands.Any(operand => operand.Has(Traits.TakesOverflowContext));
        return new(op, type, syntax, mixes ? [.. operands.Select(operand => Keep(operand))] : operands);
    }

    private VariableRead Unfoldable(Expr constant)
    {
        var variable = new Variable("constant", constant.Type, Context.Source, isFinal: true);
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
                Expr isNull = PatternReader.IsNull(left, link);
                value = kind == BinaryOperatorKind.Equals ? isNull : Not(isNull);
            }
            else if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
            {
                bool isAnd = kind == BinaryOperatorKind.ConditionalAnd;
                value = Choices.ShortCircuit(left, isAnd, Reader(link.RightOperand));
            }
            else
            {
                Expr[] operands = InOrder([() => left, Reader(link.RightOperand)]);
                value = Binary(OpcodeOf(kind, link), operands[0], operands[1], TypeOf(link), link.IsChecked, link);
            }
        }

        return value;
    }

    public static void RequireBuiltIn(IOperation operation, IMethodSymbol? overload)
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
        Opcode? code = unary.OperatorKind switch
        {
            UnaryOperatorKind.Not => Opcode.Not,
            UnaryOperatorKind.BitwiseNegation => Opcode.Complement,
            UnaryOperatorKind.Minus => Opcode.Negate,
            UnaryOperatorKind.Plus when TypeOf(unary) == operand.Type => null,
            _ => throw Unsupported(unary),
        };
        return code is null
            ? operand
            : Operate(
                Operators.Of(code.Value, operand.Type, OverflowOf(unary.IsChecked)),
                TypeOf(unary),
                unary.Syntax,
                operand);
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
            return new Literal(TypeOf(conversion), null);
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
        bool isList = ListType.Of(operand.Type) is not null && ListType.Of(conversion.Type) is not null;
        bool isWrapped = kind.IsNullable || (kind.IsBoxing && operand.Type?.TypeKind != TypeKind.Enum);
        Expr value = Read(operand);
        return isList || kind.IsReference || isWrapped
            ? Cast(value, conversion, isList, mayThrow: !kind.IsImplicit)
            : throw new ObstacleException(conversion, $"the conversion to '{conversion.Type?.Name}' is not translated");
    }

    public Apply Cast(Expr value, IOperation cast, bool isList, bool mayThrow)
    {
        Overflow overflow = OverflowOf(cast is IConversionOperation { IsChecked: true });
        var op = new Op(isList ? Opcode.View : Opcode.Cast)
        {
            MayThrow = mayThrow,
            IsChecked = overflow.IsChecked,
            Context =
                mayThrow && overflow.Context == OverflowContext.Explicit ? overflow.Context : OverflowContext.None,
        };
        return new(op, TypeOf(cast), cast.Syntax, value);
    }

    private Expr Convert(Expr value, IrType type, bool isChecked, SyntaxNode syntax) => value.Type == type
        ? value
        : Operate(Operators.Conversion(value.Type, type, OverflowOf(isChecked)), type, syntax, value);

    /// <summary>A conversion that the language makes without an operation to show for it.</summary>
    public Expr Coerce(Expr value, IrType type, IOperation use) =>
        Convert(value, type, Model.Compilation.Options.CheckOverflow, use.Syntax);

    /// <summary>Widens a number, or counts true as 1.</summary>
    public Expr ToNumber(Expr value, IrType type, SyntaxNode syntax) => value.Type.Kind == Kind.Bool
        ? new Apply(new(Opcode.Choice), type, syntax, value, Literal.Whole(1, type), Literal.Whole(0, type))
        : Convert(value, type, isChecked: false, syntax);

    /// <summary>A throw expression, whose value is never used.</summary>
    public Literal Failure(IrType type)
    {
        Add(new Fail());
        return Literal.Default(type);
    }
}
