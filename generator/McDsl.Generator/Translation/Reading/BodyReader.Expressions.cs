using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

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
            ILocalReferenceOperation or IParameterReferenceOperation => ReadVariable(operation),
            IInstanceReferenceOperation when _self is not null => new VariableRead(_self),
            IFieldReferenceOperation field => ReadStored(field),
            IPropertyReferenceOperation property => ReadProperty(property),
            IArrayElementReferenceOperation element => ReadElement(element, element.ArrayReference, element.Indices),
            IImplicitIndexerReferenceOperation element => ReadElement(element, element.Instance, [element.Argument]),
            IInvocationOperation call => ReadCall(call, call.TargetMethod, call.Instance, call.Arguments, call.IsVirtual),
            IBinaryOperation binary => ReadBinaryChain(binary),
            IUnaryOperation unary => ReadUnary(unary),
            IConversionOperation conversion => ReadConversion(conversion),
            IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice =>
                Choose(Read(choice.Condition), () => Read(choice.WhenTrue), () => Read(otherwise), TypeOf(choice), choice.Syntax),
            ISwitchExpressionOperation choice => ReadSwitchExpression(choice),
            IIsPatternOperation test => Matches(ReadSubject(test.Value), test.Pattern),
            IAssignmentOperation or IIncrementOrDecrementOperation => ReadAssignment(operation, isUsed: true),
            IArrayCreationOperation { Initializer: { } initializer } => ReadTable(operation, initializer.ElementValues),
            ICollectionExpressionOperation collection => ReadTable(operation, collection.Elements),
            _ => throw Unsupported(operation),
        };
        return value.Depth > DeepestExpression && value.Type.Kind != Kind.Void ? Keep(value) : value;
    }

    private static Literal Constant(object? value, ScalarType type)
    {
        // Only an enum's constant differs in type from its value, and null has no type of its own.
        string text = Syntax.Literal(value);
        bool isTyped = type.FitsLanes || (value is not null && !type.Name.Contains("::"));
        return new(type, value, isTyped ? text : $"({type.Name})({text})");
    }

    private Expr Not(Expr condition) =>
        condition is Literal { Value: bool value } ? Constant(!value) : new Apply(OperatorRules.Not, ScalarType.Bool, source, condition);

    private Apply Binary(BinaryOperatorKind kind, Expr left, Expr right, ScalarType type, bool isChecked, IOperation operation) =>
        new(OperatorRules.Binary(kind, left.Type, OverflowOf(isChecked), right) ?? throw Unsupported(operation), type, operation.Syntax, left, right);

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
            RequireBuiltIn(link, link.OperatorMethod, link.IsLifted);
            Expr left = value.Depth > DeepestExpression ? Keep(value) : value;
            if (link.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
            {
                value = ShortCircuit(left, link.OperatorKind == BinaryOperatorKind.ConditionalAnd, () => Read(link.RightOperand));
            }
            else
            {
                Expr[] operands = InOrder([() => left, () => Read(link.RightOperand)]);
                value = Binary(link.OperatorKind, Unfoldable(operands[0], operands[1]), operands[1], TypeOf(link), link.IsChecked, link);
            }
        }

        return value;
    }

    // Once a branch has been folded away, two constants can meet that the compiler would reject, as in 1 / 0.
    private Expr Unfoldable(Expr left, Expr? right = null)
    {
        if (left is not Literal || right is not (null or Literal))
        {
            return left;
        }

        var variable = new Variable("constant", left.Type, source);
        Add(new Declare(variable, left));
        return new VariableRead(variable);
    }

    private static void RequireBuiltIn(IOperation operation, IMethodSymbol? overload, bool isLifted)
    {
        if (isLifted || overload is { ContainingType.SpecialType: SpecialType.None })
        {
            throw new ObstacleException(operation, isLifted ? "operators on nullable values are not translated" : "overloaded operators are not translated");
        }
    }

    private Expr ReadUnary(IUnaryOperation unary)
    {
        RequireBuiltIn(unary, unary.OperatorMethod, unary.IsLifted);
        Expr operand = Unfoldable(Read(unary.Operand));
        return unary.OperatorKind == UnaryOperatorKind.Plus
            ? operand
            : new Apply(
                OperatorRules.Unary(unary.OperatorKind, operand.Type, OverflowOf(unary.IsChecked)) ?? throw Unsupported(unary),
                TypeOf(unary),
                unary.Syntax,
                operand);
    }

    private Expr ReadConversion(IConversionOperation conversion)
    {
        Conversion kind = conversion.GetConversion();
        if (conversion.Operand is IThrowOperation)
        {
            return Failure(TypeOf(conversion));
        }

        if (kind.IsIdentity || kind.IsSwitchExpression || kind.IsConditionalExpression || kind.IsCollectionExpression)
        {
            return Read(conversion.Operand);
        }

        if (kind.IsNumeric || kind.IsEnumeration || kind.IsConstantExpression)
        {
            return Convert(Read(conversion.Operand), TypeOf(conversion), conversion.IsChecked, conversion.Syntax);
        }

        bool isList = ListRules.For(conversion.Operand.Type) is not null && ListRules.For(conversion.Type) is not null;
        bool isWrapped = kind.IsNullable || kind.IsBoxing;
        if (!isList && !kind.IsReference && !isWrapped || (isWrapped && conversion.Operand.Type?.TypeKind == TypeKind.Enum))
        {
            throw new ObstacleException(conversion, $"the conversion to '{conversion.Type?.Name}' is not translated");
        }

        ScalarType type = TypeOf(conversion);
        var cast = new Rule("converted", new($"({type.Name}){{0:4}}", Binding.Prefix))
        {
            MayThrow = !kind.IsImplicit,
            ArrayUse = isList ? ArrayUse.Whole : ArrayUse.None,
        };
        return new Apply(cast, type, conversion.Syntax, Read(conversion.Operand));
    }

    private Expr Convert(Expr value, ScalarType type, bool isChecked, SyntaxNode syntax) => value.Type == type
        ? value
        : new Apply(OperatorRules.Conversion(value.Type, type, OverflowOf(isChecked)), type, syntax, Unfoldable(value));

    /// <summary>A throw expression, whose value is never used.</summary>
    private Literal Failure(ScalarType type)
    {
        Add(new Fail());
        return new(type, null, $"default({type.Name})");
    }

    private Expr ShortCircuit(Expr left, bool isAnd, Func<Expr> readRight)
    {
        if (left is Literal { Value: bool known })
        {
            return known == isAnd ? readRight() : left;
        }

        (List<Stmt> before, Expr right) = Apart(readRight);
        if (before.Count == 0 && MayRunAnyway(right))
        {
            return new Apply(isAnd ? OperatorRules.AndAlso : OperatorRules.OrElse, ScalarType.Bool, source, left, right);
        }

        var result = new Variable(isAnd ? "both" : "either", ScalarType.Bool, source);
        Expr read = new VariableRead(result);
        Add(new Declare(result, left));
        Add(new If(isAnd ? read : Not(read), Assigning(result, before, right), []));
        return read;
    }

    private Expr Choose(Expr condition, Func<Expr> readThen, Func<Expr> readOtherwise, ScalarType type, SyntaxNode syntax)
    {
        if (condition is Literal { Value: bool known })
        {
            return known ? readThen() : readOtherwise();
        }

        ((List<Stmt> beforeThen, Expr then), (List<Stmt> beforeOtherwise, Expr otherwise)) = (Apart(readThen), Apart(readOtherwise));
        if (beforeThen.Count + beforeOtherwise.Count == 0 && MayRunAnyway(then) && MayRunAnyway(otherwise))
        {
            return new Apply(OperatorRules.Choice(type), type, syntax, condition, then, otherwise);
        }

        var result = new Variable("chosen", type, syntax);
        Add(new Declare(result, null));
        Add(new If(condition, Assigning(result, beforeThen, then), Assigning(result, beforeOtherwise, otherwise)));
        return new VariableRead(result);
    }

    /// <summary>Whether it is safe and cheap to evaluate for samples that do not reach it.</summary>
    private static bool MayRunAnyway(Expr value) => !value.IsPinned && value.Cost < Costs.Heavy;

    private List<Stmt> Assigning(Variable variable, List<Stmt> before, Expr value) => Block(() =>
    {
        before.ForEach(Add);
        Add(new Assign(variable, value));
    });

    /// <summary>An array or collection of constants, which becomes a static field.</summary>
    private Apply ReadTable(IOperation table, ImmutableArray<IOperation> elements)
    {
        if (ListRules.For(table.Type) is not { Rank: 1 } list || table.Type!.Name is "List" or "ImmutableArray"
            || !ArgumentReader.IsNumber(list.ElementType) || elements.Any(element => !element.ConstantValue.HasValue))
        {
            throw Unsupported(table);
        }

        string text = $"[{string.Join(", ", elements.Select(element => Syntax.Literal(element.ConstantValue.Value)))}]";
        string arrayType = Syntax.TypeName(list.ElementType) + "[]";
        string key = $"({arrayType}){text}";
        if (!program.Tables.TryGetValue(key, out (string Type, string Field) found))
        {
            program.Tables[key] = found = (arrayType, "Table" + Syntax.Number(program.Tables.Count + 1));
        }

        ScalarType type = TypeOf(table);
        return new(new("table", type.Name == arrayType ? new(found.Field) : new($"({type.Name}){found.Field}", Binding.Prefix)), type, table.Syntax);
    }
}
