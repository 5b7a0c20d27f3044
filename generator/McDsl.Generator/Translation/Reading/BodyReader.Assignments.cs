using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

internal sealed partial class BodyReader
{
    private void ReadForEffect(IOperation operation)
    {
        switch (operation)
        {
            case IDeconstructionAssignmentOperation both:
                Deconstruct(both.Target, () => ReadParts(both.Value));
                break;
            case ISimpleAssignmentOperation whole when SplitVariable(whole.Target) is { } parts:
                ReadInto(parts, whole.Value);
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

    private Expr ReadAssignment(IOperation operation, bool isUsed)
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
                RequireBuiltIn(update, update.OperatorMethod);
                Expr[] pair = InOrder([place.Get, Reader(update.Value)]);
                value = Binary(update.OperatorKind, pair[0], pair[1], TypeOf(target), update.IsChecked, update);
                break;
            case IIncrementOrDecrementOperation step when TypeOf(target) is { FitsLanes: true } type:
                Expr current = isUsed && step.IsPostfix ? before = Keep(place.Get()) : place.Get();
                var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
                value = Binary(kind, current, Whole(1, type), type, step.IsChecked, step);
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
    private void Evaluate(Expr value)
    {
        if (value.IsPinned)
        {
            Add(new Discard(value));
        }
    }

    private Place PlaceOf(IOperation target)
    {
        if (ElementPlace(target) is { } element)
        {
            return element;
        }

        return VariableOf(target) is { } variable
            ? new(() => new VariableRead(variable), value => Add(new Assign(variable, value)))
            : new(() => throw Unsupported(target), Evaluate);
    }

    /// <summary>The variable that is assigned to; null for a discard.</summary>
    private Variable? VariableOf(IOperation target) => target switch
    {
        IDiscardOperation => null,
        IDeclarationExpressionOperation declaration => VariableOf(declaration.Expression),
        ILocalReferenceOperation { IsDeclaration: true } declared => WideVariable(declared.Local, target.Syntax),
        IFieldReferenceOperation field when SplitVariable(field.Instance) is { } parts => parts[PartIndex(field)],
        ILocalReferenceOperation or IParameterReferenceOperation when ReadVariable(target) is VariableRead read =>
            read.Variable,
        _ => throw new ObstacleException(target, "only assignments to locals and to local arrays are translated"),
    };

    /// <summary>Something that can be assigned to, with any index already evaluated.</summary>
    private sealed record Place(Func<Expr> Get, Action<Expr> Set);
}
