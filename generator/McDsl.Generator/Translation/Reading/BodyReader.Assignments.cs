using McDsl.Generator.Emit;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

internal sealed partial class BodyReader
{
    private void ReadForEffect(IOperation operation)
    {
        switch (operation)
        {
            case IDeconstructionAssignmentOperation both:
                ReadDeconstruction(both);
                break;
            case IAssignmentOperation or IIncrementOrDecrementOperation:
                ReadAssignment(operation, isUsed: false);
                break;
            case IThrowOperation or IConversionOperation { Operand: IThrowOperation }:
                Add(new Fail());
                break;
            default:
                Store(null, Read(operation));
                break;
        }
    }

    private Expr ReadAssignment(IOperation operation, bool isUsed)
    {
        Variable? target = TargetOf((operation as IAssignmentOperation)?.Target ?? ((IIncrementOrDecrementOperation)operation).Target);
        Expr? before = null;
        Expr value;
        switch (operation)
        {
            case ISimpleAssignmentOperation { IsRef: false } simple:
                value = Read(simple.Value);
                break;
            case ICompoundAssignmentOperation { InConversion.IsIdentity: true, OutConversion.IsIdentity: true } compound:
                RequireBuiltIn(compound, compound.OperatorMethod, compound.IsLifted);
                Expr[] operands = InOrder(compound.Target, compound.Value);
                value = Binary(compound.OperatorKind, operands[0], operands[1], target!.Type, compound.IsChecked, compound);
                break;
            case IIncrementOrDecrementOperation step when target!.Type.FitsLanes:
                Expr current = new VariableRead(target);
                before = isUsed && step.IsPostfix ? Keep(current) : null;
                BinaryOperatorKind kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
                object one = target.Type.Kind switch { Kind.Double => 1.0, Kind.Long => (object)1L, _ => 1 };
                value = Binary(kind, current, Constant(one, target.Type), target.Type, step.IsChecked, step);
                break;
            default:
                throw Unsupported(operation);
        }

        if (target is null && isUsed)
        {
            return value;
        }

        Store(target, value);
        return before ?? (target is null ? value : new VariableRead(target));
    }

    private void ReadDeconstruction(IDeconstructionAssignmentOperation both)
    {
        IOperation tuple = both.Value is IConversionOperation conversion ? conversion.Operand : both.Value;
        Expr[] values = tuple switch
        {
            ITupleOperation parts => [.. parts.Elements.Select(part => Keep(Read(part)))],
            IInvocationOperation { TargetMethod.Name: "SinCos", Arguments: [var angle] } call when IsOfDoubles(call.TargetMethod) =>
                SineAndCosine(call, Keep(Read(angle.Value), "angle")),
            _ => throw Unsupported(both),
        };
        if (((both.Target as IDeclarationExpressionOperation)?.Expression ?? both.Target) is not ITupleOperation targets)
        {
            throw Unsupported(both);
        }

        for (int i = 0; i < values.Length; i++)
        {
            Variable? target = TargetOf(targets.Elements[i]);
            Store(target, target is null ? values[i] : Convert(values[i], target.Type, isChecked: false, both.Syntax));
        }
    }

    private static bool IsOfDoubles(IMethodSymbol method) => method.Parameters[0].Type.SpecialType == SpecialType.System_Double
        && MathRules.Find(method, [Constant(0.0)]) is not null;

    private Expr[] SineAndCosine(IInvocationOperation call, Expr angle)
    {
        Expr Part(string name)
        {
            IMethodSymbol method = call.TargetMethod.ContainingType.GetMembers(name).OfType<IMethodSymbol>().First();
            return Keep(new Apply(MathRules.Find(method, [angle])!, ScalarType.Double, call.Syntax, angle), Syntax.Camel(name));
        }

        return [Part("Sin"), Part("Cos")];
    }

    /// <summary>Assigns a value; or, to no variable, evaluates it if that could fail.</summary>
    private void Store(Variable? target, Expr value)
    {
        if (target is not null)
        {
            Add(new Assign(target, value));
        }
        else if (value.IsPinned)
        {
            Add(new Discard(value));
        }
    }

    /// <summary>The variable that is assigned to; null for a discard.</summary>
    private Variable? TargetOf(IOperation target) => target switch
    {
        IDiscardOperation => null,
        IDeclarationExpressionOperation declaration => TargetOf(declaration.Expression),
        ILocalReferenceOperation { IsDeclaration: true } declared => WideVariable(declared.Local, target.Syntax),
        ILocalReferenceOperation or IParameterReferenceOperation when ReadVariable(target) is VariableRead read => read.Variable,
        _ => throw new ObstacleException(target, "only assignments to locals are translated"),
    };
}
