using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Arrays, spans and lists: those that the model holds, its array inputs, and those that it makes.
internal sealed partial class BodyReader
{
    private bool _writesArrays;

    /// <summary>The list and the indices, if this is one element of a list.</summary>
    private static (IOperation Items, ImmutableArray<IOperation> Indices)? AsElement(IOperation use) => use switch
    {
        IArrayElementReferenceOperation element => (element.ArrayReference, element.Indices),
        IImplicitIndexerReferenceOperation element => (element.Instance, [element.Argument]),
        IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } items } element
            when ListRules.For(items.Type) is not null => (items, [.. element.Arguments.Select(index => index.Value)]),
        _ => null,
    };

    private Apply ReadElement(IOperation element, IOperation items, ImmutableArray<IOperation> indices)
    {
        ListRules list = ListRules.For(items.Type) ?? throw Unsupported(element);
        return new(list.Element, TypeOf(element), element.Syntax, ReadIndexed(list, items, indices));
    }

    /// <summary>A list, and then its indices.</summary>
    private Expr[] ReadIndexed(ListRules list, IOperation items, ImmutableArray<IOperation> indices)
    {
        if (indices is [IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } end])
        {
            Expr kept = Keep(Read(items)), length = new Apply(list.Length, ScalarType.Int, end.Syntax, kept);
            return [kept, Counted(BinaryOperatorKind.Subtract, length, Read(end.Operand), end)];
        }

        return indices.FirstOrDefault(index => !TypeOf(index).IsInteger) is { } other
            ? throw new ObstacleException(other, "only indices of type int or long are translated")
            : InOrder(indices.Prepend(items));
    }

    private Place? ElementPlace(IOperation target)
    {
        if (AsElement(target) is not var (items, indices) || ListRules.For(items.Type) is not { Rank: 1 } list)
        {
            return null;
        }

        Expr[] at = [.. ReadIndexed(list, items, indices).Select(operand => Keep(operand))];
        return new(
            () => new Apply(list.Element, TypeOf(target), target.Syntax, at),
            value => StoreElement(at[0], at[1], value, target));
    }

    private void StoreElement(Expr array, Expr index, Expr value, IOperation store)
    {
        _writesArrays = true;
        Add(new Discard(new Apply(ListRules.Store, ScalarType.Void, store.Syntax, array, index, value)));
    }

    /// <summary>An array that the code makes: a static table if it is constant, and else one of vectors.</summary>
    private Expr ReadNewArray(IOperation creation)
    {
        ImmutableArray<IOperation> children = [.. creation.ChildOperations];
        (IOperation? Length, ImmutableArray<IOperation> Elements) parts = creation switch
        {
            IArrayCreationOperation { Initializer: { } given } => (null, given.ElementValues),
            IArrayCreationOperation array => (array.DimensionSizes[0], []),
            ICollectionExpressionOperation collection => (null, collection.Elements),

            // Roslyn has no operation for stackalloc; its children are the length and then any elements.
            _ => children.Length > 1 ? (null, children.RemoveAt(0)) : (children[0], []),
        };
        (IOperation? length, ImmutableArray<IOperation> elements) = parts;
        if (ListRules.For(creation.Type) is not { } list || (length is not null && !TypeOf(length).IsInteger))
        {
            throw Unsupported(creation);
        }

        bool mayChange = program.ArraysChange && creation.Type!.Name != "ReadOnlySpan";
        if (length is null && !mayChange && ArgumentReader.IsNumber(list.ElementType)
            && creation.Type!.Name is not ("List" or "ImmutableArray")
            && Constants(elements) is { } values)
        {
            return ReadTable(creation, list, values);
        }

        if (list.Rank > 1 || !ScalarType.Of(list.ElementType).FitsLanes)
        {
            throw Unsupported(creation);
        }

        Expr count = length is null ? Constant(elements.Length) : Read(length);
        Rule rule = ListRules.New with { Name = TargetName(creation) ?? "values" };
        Expr made = Keep(new Apply(rule, TypeOf(creation), creation.Syntax, count), rule.Name);
        for (int i = 0; i < elements.Length; i++)
        {
            StoreElement(made, Constant(i), Read(elements[i]), elements[i]);
        }

        return made;
    }

    /// <summary>The name of the local or the parameter that a value is for.</summary>
    private static string? TargetName(IOperation value) =>
        value.Ancestors().FirstOrDefault(parent => parent is not IConversionOperation) switch
        {
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol.Name,
            IArgumentOperation argument => argument.Parameter?.Name,
            IReturnOperation result => (result.Syntax.FirstAncestorOrSelf<PropertyDeclarationSyntax>()?.Identifier
                ?? result.Syntax.FirstAncestorOrSelf<MethodDeclarationSyntax>()?.Identifier)?.ValueText,
            _ => null,
        };

    /// <summary>The elements as C#, with braces around each row; null unless all are constants.</summary>
    private static string? Constants(IEnumerable<IOperation> elements)
    {
        string?[] texts = [.. elements.Select(element => element switch
        {
            IArrayInitializerOperation row => Constants(row.ElementValues) is { } inner ? $"{{ {inner} }}" : null,
            _ => element.ConstantValue.HasValue ? Syntax.Literal(element.ConstantValue.Value) : null,
        })];
        return texts.Contains(null) ? null : string.Join(", ", texts);
    }

    private Apply ReadTable(IOperation table, ListRules list, string values)
    {
        string arrayType = $"{Syntax.TypeName(list.ElementType)}[{new string(',', list.Rank - 1)}]";
        string field = program.Table(TargetName(table) ?? "values", arrayType, $"{{ {values} }}");
        ScalarType type = TypeOf(table);
        Template text = type.Name == arrayType ? new(field) : new($"({type.Name}){field}", Binding.Prefix);
        return new(new(field, text), type, table.Syntax);
    }

    /// <summary>The parts of a loop that takes each element of a list in turn.</summary>
    private (List<Stmt> Start, Expr Condition, List<Stmt> Step, Expr Element) CountThrough(Expr items, IOperation use)
    {
        ListRules list = ListRules.For(use.Type) is { Rank: 1 or 2 } found
            ? found
            : throw new ObstacleException(use, "foreach is translated only over arrays, spans and lists");
        Expr length = new Apply(list.Length, ScalarType.Int, use.Syntax, items);
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr at) = CountTo(length, use);
        Expr width = new Apply(ListRules.Extent, ScalarType.Int, use.Syntax, items, Constant(1));
        Expr ByWidth(BinaryOperatorKind kind) => Counted(kind, at, width, use);

        Expr[] indices = list.Rank == 1
            ? [at]
            : [ByWidth(BinaryOperatorKind.Divide), ByWidth(BinaryOperatorKind.Remainder)];
        ScalarType type = program.TypeOf(list.ElementType, use.Syntax);
        return (start, condition, step, new Apply(list.Element, type, use.Syntax, [items, .. indices]));
    }

    /// <summary>Arithmetic of our own on indices, which cannot overflow.</summary>
    private Apply Counted(BinaryOperatorKind kind, Expr left, Expr right, IOperation use) =>
        Binary(kind, left, right, ScalarType.Int, isChecked: false, use);

    /// <summary>LINQ's Sum, Average, Min and Max of a list of numbers, with their own treatment of NaN.</summary>
    private Expr? ReadAggregate(IOperation call, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        string name = method.Name;
        if (name is not ("Sum" or "Average" or "Min" or "Max") || arguments is not [var argument]
            || !method.ContainingType.IsNamed("System.Linq", "Enumerable")
            || argument.Value.WithoutWidening() is not { } collection
            || ListRules.For(collection.Type) is not { Rank: 1 } list
            || list.ElementType.SpecialType is not (SpecialType.System_Double or SpecialType.System_Int32))
        {
            return null;
        }

        (ScalarType type, Expr items) = (TypeOf(call), Keep(Read(collection)));
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr element) = CountThrough(items, collection);
        var total = new Variable(Syntax.Camel(name), type, call.Syntax);
        Expr soFar = new VariableRead(total);

        // Only the sum of nothing has a value.
        Expr first = new Apply(list.Element, element.Type, call.Syntax, items, Constant(0));
        Evaluate(name == "Average" ? first : Constant(0));
        Add(new Declare(total, name is "Sum" or "Average" ? Whole(0, type) : first));
        List<Stmt> body = Block(() => Add(new Assign(total, name is "Sum" or "Average"
            ? Binary(BinaryOperatorKind.Add, soFar, Coerce(element, type, call), type, isChecked: true, call)
            : Extreme(soFar, Keep(element), isMin: name == "Min", call))));
        Add(new Loop(start, condition, new(body, new("iterating")), step, new("looping")));
        Expr count = Coerce(new Apply(list.Length, ScalarType.Int, call.Syntax, items), type, call);
        return name == "Average" ? Binary(BinaryOperatorKind.Divide, soFar, count, type, false, call) : soFar;
    }

    /// <summary>To LINQ, NaN is less than every number.</summary>
    private Apply Extreme(Expr soFar, Expr next, bool isMin, IOperation call)
    {
        // The library's comparison and its test for NaN are not the model's own.
        Apply Inner(Rule rule, params Expr[] operands) =>
            new(rule with { Opcode = Opcode.Other }, ScalarType.Bool, call.Syntax, operands);

        BinaryOperatorKind kind = isMin ? BinaryOperatorKind.LessThan : BinaryOperatorKind.GreaterThan;
        Expr wins = Inner(Compare(kind, next, soFar, call).Rule, next, soFar);
        if (next.Type.Kind == Kind.Double)
        {
            wins = Inner(OperatorRules.OrElse, wins, Inner(OperatorRules.IsNaN, isMin ? next : soFar));
        }

        return new(OperatorRules.Choice(next.Type), next.Type, call.Syntax, wins, next, soFar);
    }
}
