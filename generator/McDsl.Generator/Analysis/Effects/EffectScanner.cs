using McDsl.Generator.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

/// <summary>
/// Finds the <see cref="Effects"/> of any C#, translatable or not, by visiting every method that has source. It keeps
/// its own queue, so deep expressions and long chains of calls are safe. This part is the walk itself.
/// </summary>
internal sealed partial class EffectScanner
{
    private const string HandsOverModel = "it hands the model to other code";

    private readonly CallGraph _graph;
    private readonly ModelContext _model;
    private readonly Origin _kept;
    private readonly Effects _effects = new();
    private readonly Queue<Frame> _frames = [];
    private readonly Dictionary<IMethodSymbol, HashSet<string>> _seen = new(SymbolEqualityComparer.Default);
    private Frame _frame = null!;

    private EffectScanner(CallGraph graph, Origin kept) => (_graph, _model, _kept) = (graph, graph.Model, kept);

    public static Effects Scan(CallGraph graph, List<ISymbol> starts)
    {
        // New objects lead only to new objects, unless the code turns out to keep others in them.
        var hopeful = new EffectScanner(graph, kept: default);
        Effects effects = hopeful.Run(starts);
        return hopeful._keeps == Owner.Sample ? effects : new EffectScanner(graph, new(Owner.Unknown)).Run(starts);
    }

    private Effects Run(List<ISymbol> members)
    {
        members.ForEach(Start);
        while (_frames.Count > 0)
        {
            _model.Cancellation.ThrowIfCancellationRequested();
            Walk(_frames.Dequeue());
        }

        ReportUndrawn();

        // A field or a parameter that is written through may have been given a shared object.
        _effects.IsOpaque |= _keeps >= Owner.Unknown && _effects.Obstacle is not null;
        return _effects;
    }

    private void Start(ISymbol member)
    {
        NoteUse(member, _model.Type.Locations[0]);
        _effects.UsesVirtuals |= _model.MayOverride(member);
        ISymbol code = (member as IPropertySymbol)?.Accessor(level => level.GetMethod) ?? member;
        if (_model.FindInput(member) is { } input)
        {
            _effects.Inputs.Add(input);
        }
        else if (code is IMethodSymbol method && !method.IsAutomatic())
        {
            if (_model.BodyOf(method) is null)
            {
                string why = method.IsAbstract ? "is abstract" : "has no source in this project";
                _effects.IsOpaque = true;
                _effects.Obstacle ??= new(member.Locations[0], $"'{member.Name}' {why}");
            }

            Enqueue(new(_graph, _kept, method.Implementation(), new(Owner.Model)));
        }
    }

    private void NoteUse(ISymbol member, Location where)
    {
        _model.NoteUse(member);
        if (_model.Generated is { } generated && generated.IsFromOtherGenerator(member)
            && !generated.IsFromOtherGenerator(where.SourceTree))
        {
            _effects.GeneratedUses.Add((member, where));
        }
    }

    private void Enqueue(Frame frame)
    {
        (IMethodSymbol method, string context) = frame.Key;
        if (!_seen.TryGetValue(method, out HashSet<string>? contexts))
        {
            _seen[method] = contexts = [];
        }

        if (contexts.Add(context))
        {
            _frames.Enqueue(frame);
        }
    }

    private void Walk(Frame frame)
    {
        _frame = frame;
        CodeNode? node = _graph[frame.Method];
        if (node is { HasSyntaxErrors: true })
        {
            Opaque(node.Body, "it does not compile");
        }

        // A local function is walked when it is called, once its arguments are known.
        IEnumerable<IOperation> before =
            frame.Method.MethodKind == MethodKind.Constructor ? Initializers(frame.Method) : [];
        foreach (IOperation operation
            in before.Reverse().SelectMany(code => _graph[code].Executed).Concat(node?.Executed ?? []))
        {
            try
            {
                Visit(operation);
            }
            catch (InsufficientExecutionStackException)
            {
                Opaque(operation, "it nests too deeply");
            }
        }
    }

    private void Visit(IOperation operation)
    {
        switch (operation)
        {
            case IDeconstructionAssignmentOperation both:
                AssignParts(both.Target);
                Implicit(both.Value, "Deconstruct");
                break;
            case ISimpleAssignmentOperation { IsRef: true }:
                break;
            case IAssignmentOperation assignment:
                Assign(assignment.Target);
                Hold(assignment.Target is ILocalReferenceOperation { Local.IsRef: false } ? [] : [assignment.Value]);
                break;
            case IIncrementOrDecrementOperation step:
                Assign(step.Target);
                break;
            case ITupleOperation or IArrayInitializerOperation or ICollectionExpressionOperation:
                Hold(operation.ChildOperations);
                break;
            case IFieldInitializerOperation or IPropertyInitializerOperation:
                Hold([((ISymbolInitializerOperation)operation).Value]);
                break;
            case IReturnOperation { ReturnedValue: { } result } when IsInLambda(operation):
                Hold([result]);
                break;
            case IForEachLoopOperation loop:
                Implicit(loop.Collection, "GetEnumerator");
                break;
            case IMemberReferenceOperation { Member: IFieldSymbol or IPropertySymbol } member:
                Read(member);
                break;
            case IMethodReferenceOperation group:
                Call(group, group.Method, group.Instance, [], group.IsVirtual);
                Hold(Frame.Refers(group.Method.ReturnType) ? new(Owner.Unknown) : default, group);
                break;
            case IInvocationOperation { TargetMethod.MethodKind: MethodKind.Constructor } call:
                Construct(call, call.TargetMethod, call.Arguments);
                break;
            case IInvocationOperation call:
                Call(call, call.TargetMethod, call.Instance, call.Arguments, call.IsVirtual);
                break;
            case IObjectCreationOperation { Constructor: { } constructor } creation:
                Create(creation, constructor);
                break;
            case IInstanceReferenceOperation or IParameterReferenceOperation when Escapes(operation):
                Opaque(operation, HandsOverModel);
                break;
            case IInvalidOperation or IDynamicInvocationOperation or IDynamicMemberReferenceOperation
                or IDynamicIndexerAccessOperation or IFunctionPointerInvocationOperation:
                Opaque(operation, "what this calls is not known at compile time");
                break;
        }

        if (operation.Overload() is { } overload && _model.BodyOf(overload) is not null)
        {
            Enqueue(_frame.EnterOperator(overload, operation, IsLocked(operation)));
        }
    }

    private static bool IsInLambda(IOperation operation) =>
        operation.Ancestors().FirstOrDefault(parent => parent is IAnonymousFunctionOperation or ILocalFunctionOperation)
            is IAnonymousFunctionOperation;

    private bool Escapes(IOperation reference) => _frame.Of(reference).Owner == Owner.Model
        && reference.Ancestors().FirstOrDefault(parent => parent is not IConversionOperation)
            is not (IMemberReferenceOperation or IInvocationOperation or IArgumentOperation or ILockOperation);

    private void Read(IMemberReferenceOperation reference)
    {
        NoteUse(reference.Member, reference.Syntax.GetLocation());
        if (_model.FindInput(reference.Member) is not { } input)
        {
            _undrawn.AddRange(HasLaw(reference.Member) ? [(reference.Member, reference)] : []);
            if (MayHoldAQuery(reference.Member))
            {
                Opaque(reference, $"'{reference.Member.Name}' may hold a lazy query; make it an array or a list");
            }

            if (reference is IPropertyReferenceOperation property
                && property.Property.Accessor(level => level.GetMethod) is { } getter)
            {
                Call(property, getter, property.Instance, property.Arguments, property.IsVirtual());
            }
        }
        else if (_frame.Of(reference.Instance).Owner == Owner.Model)
        {
            _effects.UsesVirtuals |= _model.MayOverride(reference.Member);
            _effects.Inputs.Add(input);
        }
        else
        {
            _undrawn.AddRange(IsAnotherInstance(reference.Instance) ? [(input.Symbol, reference)] : []);
            Opaque(reference, $"it reads '{input.Name}' through a reference that may or may not be to this model");
        }
    }

    /// <summary>A lazy sequence runs its lambdas when it is read, and they may have captured the model.</summary>
    private static bool MayHoldAQuery(ISymbol member) =>
        member is IFieldSymbol { IsStatic: false } or IPropertySymbol { IsStatic: false, IsIndexer: false }
        && member.ValueType() is { TypeKind: TypeKind.Interface, Name: "IEnumerable" or "IOrderedEnumerable" }
        && (member is not IPropertySymbol { GetMethod: { } getter } || getter.IsAutomatic());

    private void Opaque(IOperation operation, string why)
    {
        _effects.IsOpaque = true;
        _effects.Obstacle ??= new(operation, why);
    }
}
