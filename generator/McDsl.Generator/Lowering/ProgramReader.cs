using System.Runtime.CompilerServices;
using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Ir;

namespace McDsl.Generator.Lowering;

/// <summary>
/// Reads the methods that a kernel's outputs call into <see cref="Function"/>s, each once. It counts on the
/// <see cref="EffectScanner"/> having found that they change nothing but their own locals.
/// </summary>
internal sealed class ProgramReader(CallGraph graph)
{
    private const int MostOperations = 100_000;
    private const int DeepestNesting = 300;

    private readonly FunctionCache _onModel = new();
    private readonly FunctionCache _elsewhere = new();
    private readonly FunctionCache _inline = new();
    private readonly Dictionary<ModelInput, Input> _inputs = [];
    private int _operations;
    private int _depth;

    public CallGraph Graph => graph;

    /// <summary>Whether the code may write to an array that it makes, so that none can be a shared table.</summary>
    public bool ArraysChange { get; init; }

    private ModelContext Model => graph.Model;

    /// <summary>A function that gives an output's value as a double.</summary>
    public Function ReadOutput(ISymbol output)
    {
        ISymbol declared = output.DeclaringSyntaxReferences.IsEmpty ? Model.Type : output;
        return new FunctionReader(new(this, declared.DeclaringSyntaxReferences[0].GetSyntax(Model.Cancellation)))
            .ReadOutput(output);
    }

    /// <param name="method">A method that has source.</param>
    /// <param name="receiver">The type of the object that it is called on, if any but the model.</param>
    /// <param name="call">Where it is called.</param>
    /// <exception cref="ObstacleException">It has no vector form.</exception>
    public Function Read(IMethodSymbol method, IrType? receiver, Location call) =>
        (receiver is null ? _onModel : _elsewhere).Read(
            method, call, () => ReaderFor(method).ReadFunction(method.Implementation(), receiver, isInline: false));

    public Function ReadInline(IMethodSymbol method, BodyContext caller, Location call)
    {
        BodyContext? outer = method.MethodKind == MethodKind.LocalFunction ? caller : null;
        return (outer?.LocalFunctions ?? _inline).Read(
            method, call, () => ReaderFor(method, outer).ReadFunction(method, receiver: null, isInline: true));
    }

    public Input InputOf(ModelInput input)
    {
        if (!_inputs.TryGetValue(input, out Input? known))
        {
            IrType type = IrType.Of(input.ElementType);
            bool IsLight() => KnownLaw.Untruncated(input, new(Model)) is not { Tail.Power: 0 };
            Draws draws = input.Attribute.ShortName() == "Distribution" ? Draws.Anything
                : type.Kind == Kind.Double && IsLight() ? Draws.Moderate
                : Draws.AnyNumber;
            _inputs[input] = known = new(input.Name, type, input.IsArray, draws);
        }

        return known;
    }

    /// <summary>Counts an operation against the limits that keep the generator quick and its stack safe.</summary>
    public Nesting Enter(IOperation operation)
    {
        Model.Cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++_operations > MostOperations || _depth >= DeepestNesting)
        {
            throw new ObstacleException(operation, _depth >= DeepestNesting
                ? $"it nests more than {DeepestNesting} levels deep"
                : $"it has more than {MostOperations} operations");
        }

        _depth++;
        return new(this);
    }

    /// <summary>The type of a value, provided that generated code can name it.</summary>
    public IrType TypeOf(ITypeSymbol? type, SyntaxNode source) => type is not null && CanName(type)
        ? IrType.Of(type)
        : throw new ObstacleException(source.GetLocation(), $"vector code cannot use a value of type '{type}'");

    public bool CanName(ITypeSymbol type) => type switch
    {
        { SpecialType: >= SpecialType.System_Void and <= SpecialType.System_String } => true,
        IArrayTypeSymbol array => CanName(array.ElementType),
        ITypeParameterSymbol parameter => IsModelsOwn(parameter),
        INamedTypeSymbol { IsAnonymousType: false, IsFileLocal: false, IsExtension: false } named =>
            named.TypeKind != TypeKind.Error && Model.CanAccess(named) && named.TypeArguments.All(CanName)
            && (named.ContainingType is null || CanName(named.ContainingType)),
        _ => false,
    };

    private FunctionReader ReaderFor(IMethodSymbol method, BodyContext? outer = null) => graph[method] is { } code
        ? new(new(this, code.Body.Syntax, outer))
        : throw new ObstacleException(method.Locations[0], $"'{method.Name}' has no body");

    private bool IsModelsOwn(ITypeParameterSymbol parameter)
    {
        INamedTypeSymbol? level = Model.Type;
        while (level is not null && !level.Is(parameter.ContainingSymbol))
        {
            level = level.ContainingType;
        }

        return level is not null;
    }

    public readonly struct Nesting(ProgramReader reader) : IDisposable
    {
        public void Dispose() => reader._depth--;
    }
}
