using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads arrays, spans and lists: the model's own, its array inputs, and those that it makes.</summary>
internal sealed class ListReader(BodyContext context) : ConstructReader(context)
{
    public static readonly Op Extent = new(Opcode.Extent) { MayThrow = true };

    private static readonly Op Store = new(Opcode.Store) { MayThrow = true, Cost = 4 };

    /// <summary>The list and the indices, if this is one element of a list.</summary>
    public static (IOperation Items, ImmutableArray<IOperation> Indices)? AsElement(IOperation use) => use switch
    {
        IArrayElementReferenceOperation element => (element.ArrayReference, element.Indices),
        IImplicitIndexerReferenceOperation element => (element.Instance, [element.Argument]),
        IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } items } element
            when ListType.Of(items.Type) is not null => (items, [.. element.Arguments.Select(index => index.Value)]),
        _ => null,
    };

    public Apply ReadElement(IOperation element, IOperation items, ImmutableArray<IOperation> indices)
    {
        ListType list = ListType.Of(items.Type) ?? throw Unsupported(element);
        return new(list.Read, TypeOf(element), element.Syntax, ReadIndexed(list, items, indices));
    }

    /// <summary>A list, and then its indices.</summary>
    private Expr[] ReadIndexed(ListType list, IOperation items, ImmutableArray<IOperation> indices)
    {
        if (indices is [IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } end])
        {
            Expr kept = Keep(Read(items)), length = new Apply(list.Length, IrType.Int, end.Syntax, kept);
            return [kept, Expressions.Counted(Opcode.Subtract, length, Read(end.Operand), end)];
        }

        return indices.FirstOrDefault(index => !TypeOf(index).IsInteger) is { } other
            ? throw new ObstacleException(other, "only indices of type int or long are translated")
            : InOrder(indices.Prepend(items));
    }

    public Place? ElementPlace(IOperation target)
    {
        if (AsElement(target) is not var (items, indices) || ListType.Of(items.Type) is not { Rank: 1 } list)
        {
            return null;
        }

        Expr[] at = [.. ReadIndexed(list, items, indices).Select(operand => Keep(operand))];
        return new(
            () => new Apply(list.Read, TypeOf(target), target.Syntax, at),
            value => StoreElement(at[0], at[1], value, target));
    }

    private void StoreElement(Expr array, Expr index, Expr value, IOperation store)
    {
        Context.WritesArrays = true;
        Add(new Discard(new Apply(Store, IrType.Void, store.Syntax, array, index, value)));
    }

    /// <summary>An array that the code makes: a static table if it is constant, and else one of vectors.</summary>
    public Expr ReadNewArray(IOperation creation)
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
        if (ListType.Of(creation.Type) is not { } list || (length is not null && !TypeOf(length).IsInteger))
        {
            throw Unsupported(creation);
        }

        string name = TargetName(creation) ?? "values";
        bool mayChange = Program.ArraysChange && creation.Type!.Name != "ReadOnlySpan";
        if (length is null && !mayChange && list.Element.IsNumber()
            && creation.Type!.Name is not ("List" or "ImmutableArray")
            && Constants(elements) is { } values)
        {
            var table = new ListOp(Opcode.Table, list, values) { Name = Syntax.Pascal(name) + "Table" };
            return new Apply(table, TypeOf(creation), creation.Syntax);
        }

        if (list.Rank > 1 || !IrType.Of(list.Element).FitsLanes)
        {
            throw Unsupported(creation);
        }

        Expr count = length is null ? new Literal(elements.Length) : Read(length);
        var op = new Op(Opcode.New) { Name = name, MayThrow = true, Cost = 3 };
        Expr made = Keep(new Apply(op, TypeOf(creation), creation.Syntax, count), name);
        for (int i = 0; i < elements.Length; i++)
        {
            StoreElement(made, new Literal(i), Read(elements[i]), elements[i]);
        }

        return made;
    }

    /// <summary>The name of the local or the parameter that a value is for.</summary>
    public static string? TargetName(IOperation value) =>
        value.Ancestors().FirstOrDefault(parent => parent is not IConversionOperation) switch
        {
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol.Name,
            IArgumentOperation argument => argument.Parameter?.Name,
            IReturnOperation result => (result.Syntax.FirstAncestorOrSelf<PropertyDeclarationSyntax>()?.Identifier
                ?? result.Syntax.FirstAncestorOrSelf<MethodDeclarationSyntax>()?.Identifier)?.ValueText,
            _ => null,
        };

    /// <summary>The elements' values, with an array for each row; null unless all are constants.</summary>
    private static object?[]? Constants(IEnumerable<IOperation> elements)
    {
        object?[] values = [.. elements.Select(element =>
            element is IArrayInitializerOperation row ? Constants(row.ElementValues) : element.ConstantValue.Value)];
        return values.Contains(null) ? null : values;
    }

    /// <summary>The parts of a loop that takes each element of a list in turn.</summary>
    public (List<Stmt> Start, Expr Condition, List<Stmt> Step, Expr Element) CountThrough(Expr items, IOperation use)
    {
        ListType list = ListType.Of(use.Type) is { Rank: 1 or 2 } found
            ? found
            : throw new ObstacleException(use, "foreach is translated only over arrays, spans and lists");
        Expr length = new Apply(list.Length, IrType.Int, use.Syntax, items);
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr at) = Loops.CountTo(length, use);
        Expr width = new Apply(Extent, IrType.Int, use.Syntax, items, new Literal(1));
        Expr ByWidth(Opcode code) => Expressions.Counted(code, at, width, use);

        Expr[] indices = list.Rank == 1
            ? [at]
            : [ByWidth(Opcode.Divide), ByWidth(Opcode.Remainder)];
        IrType type = Program.TypeOf(list.Element, use.Syntax);
        return (start, condition, step, new Apply(list.Read, type, use.Syntax, [items, .. indices]));
    }

    /// <summary>LINQ's Sum, Average, Min and Max of a list of numbers, with their own treatment of NaN.</summary>
    public Expr? ReadReduction(IOperation call, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        string name = method.Name;
        if (name is not ("Sum" or "Average" or "Min" or "Max") || arguments is not [var argument]
            || !method.ContainingType.IsNamed("System.Linq", "Enumerable")
            || argument.Value.WithoutWidening() is not { } collection
            || ListType.Of(collection.Type) is not { Rank: 1 } list
            || list.Element.SpecialType is not (SpecialType.System_Double or SpecialType.System_Int32))
        {
            return null;
        }

        (IrType type, Expr items) = (TypeOf(call), Keep(Read(collection)));
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr element) = CountThrough(items, collection);
        var total = new Variable(Syntax.Camel(name), type, call.Syntax);
        Expr soFar = new VariableRead(total);

        // Only the sum of nothing has a value.
        Expr first = new Apply(list.Read, element.Type, call.Syntax, items, new Literal(0));
        Assignments.Evaluate(name == "Average" ? first : new Literal(0));
        Add(new Declare(total, name is "Sum" or "Average" ? Literal.Whole(0, type) : first));
        List<Stmt> body = Block(() => Add(new Assign(total, name is "Sum" or "Average"
            ? Expressions.Binary(
                Opcode.Add, soFar, Expressions.Coerce(element, type, call), type, isChecked: true, call)
            : Extreme(soFar, Keep(element), isMin: name == "Min", call))));
        Add(new Loop(start, [], condition, new(body, new("iterating")), step, new("looping")));
        Expr count = Expressions.Coerce(new Apply(list.Length, IrType.Int, call.Syntax, items), type, call);
        return name == "Average" ? Expressions.Binary(Opcode.Divide, soFar, count, type, false, call) : soFar;
    }

    /// <summary>To LINQ, NaN is less than every number.</summary>
    private static Apply Extreme(Expr soFar, Expr next, bool isMin, IOperation call)
    {
        Apply Inner(Opcode code, params Expr[] operands) =>
            new(new(code) { IsImplied = true }, IrType.Bool, call.Syntax, operands);

        Expr wins = Inner(isMin ? Opcode.Below : Opcode.Above, next, soFar);
        if (next.Type.Kind == Kind.Double)
        {
            wins = Inner(Opcode.OrElse, wins, Inner(Opcode.IsNaN, isMin ? next : soFar));
        }

        return new(new(Opcode.Choice), next.Type, call.Syntax, wins, next, soFar);
    }
}
