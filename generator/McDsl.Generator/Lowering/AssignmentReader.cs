using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Something that can be assigned to, with any index already evaluated.</summary>
internal sealed record Place(Func<Expr> Get, Action<Expr> Set);

/// <summary>Reads assignments, and expressions whose values are not used.</summary>
internal sealed class AssignmentReader(BodyContext context) : ConstructReader(context)
{
    public void ReadForEffect(IOperation operation)
    {
        switch (operation)
        {
            case IDeconstructionAssignmentOperation both:
                Deconstruct(both.Target, () => Tuples.ReadParts(both.Value));
                break;
            case ISimpleAssignmentOperation whole when Tuples.SplitVariable(whole.Target) is { } tuple:
                Add(new Assign(tuple, Read(whole.Value, tuple.Type)));
                break;
            case IAssignmentOperation or IIncrementOrDecrementOperation:
                ReadAssignment(operation, isUsed: false);
                break;
            case IThrowOperation or IConversionOperation { Operand: IThrowOperation }:
                Add(new Fail());
                break;
            case IInvocationOperation call when call.IsOmitted():
                break;
            case IInvocationOperation { TargetMethod.Name: "Assert", Arguments: [var condition, ..] } call
                when call.TargetMethod.NamespaceName() == "System.Diagnostics":
                AddIf(Not(Read(condition.Value)), () => Add(new Fail()), () => { });
                break;
            default:
                Evaluate(Read(operation));
                break;
        }
    }

    public Expr ReadAssignment(IOperation operation, bool isUsed)
    {
        IOperation target =
            (operation as IAssignmentOperation)?.Target ?? ((IIncrementOrDecrementOperation)operation).Target;
        Place place = PlaceOf(target);
        Expr? before = null;
        Expr value;
        switch (operation)
        {
            case ISimpleAssignmentOperation { IsRef: false } simple:
                value = Read(simple.Value);
                break;
            case ICompoundAssignmentOperation { InConversion.IsIdentity: true, OutConversion.IsIdentity: true } update:
                ExpressionReader.RequireBuiltIn(update, update.OperatorMethod);
                Expr[] pair = InOrder([place.Get, Reader(update.Value)]);
                Opcode combines = ExpressionReader.OpcodeOf(update.OperatorKind, update);
                value = Expressions.Binary(combines, pair[0], pair[1], TypeOf(target), update.IsChecked, update);
                break;
            case IIncrementOrDecrementOperation step when TypeOf(target) is { FitsLanes: true } type:
                Expr current = isUsed && step.IsPostfix ? before = Keep(place.Get()) : place.Get();
                Opcode code = step.Kind == OperationKind.Increment ? Opcode.Add : Opcode.Subtract;
                value = Expressions.Binary(code, current, Literal.Whole(1, type), type, step.IsChecked, step);
                break;
            default:
                throw Unsupported(operation);
        }

        if (target is IDiscardOperation && isUsed)
        {
            return value;
        }

        place.Set(value);
        return before ?? (isUsed ? place.Get() : value);
    }

    /// <summary>Evaluates an expression whose value is not used, if that could fail or change an array.</summary>
    public void Evaluate(Expr value)
    {
        if (value.IsPinned)
        {
            Add(new Discard(value));
        }
    }

    private Place PlaceOf(IOperation target)
    {
        if (Lists.ElementPlace(target) is { } element)
        {
            return element;
        }

        return VariableOf(target) is { } variable
            ? new(() => new VariableRead(variable), value => Add(new Assign(variable, value)))
            : new(() => throw Unsupported(target), Evaluate);
    }

    /// <summary>The variable that is assigned to; null for a discard.</summary>
    public Variable? VariableOf(IOperation target) => target switch
    {
        IDiscardOperation => null,
        IDeclarationExpressionOperation declaration => VariableOf(declaration.Expression),
        ILocalReferenceOperation { IsDeclaration: true } declared => WideVariable(declared.Local, target.Syntax),
        IFieldReferenceOperation field when Tuples.SplitPart(field) is { } part => part,
        ILocalReferenceOperation or IParameterReferenceOperation
            when Members.ReadVariable(target) is VariableRead read =>
            read.Variable,
        _ => throw new ObstacleException(target, "only assignments to locals and to local arrays are translated"),
    };

    public void Deconstruct(IOperation target, Func<Expr[]> readValues)
    {
        var targets = ((target as IDeclarationExpressionOperation)?.Expression ?? target) as ITupleOperation
            ?? throw Unsupported(target);

        // C# evaluates the targets' indices before the values.
        Place[] places = [.. targets.Elements.Select(PlaceOf)];
        Expr[] values = readValues();
        if (values.Length != places.Length)
        {
            throw Unsupported(target);
        }

        for (int i = 0; i < values.Length; i++)
        {
            IOperation part = targets.Elements[i];
            places[i].Set(part is IDiscardOperation ? values[i] : Expressions.Coerce(values[i], TypeOf(part), part));
        }
    }
}
