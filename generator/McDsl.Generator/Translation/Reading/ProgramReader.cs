using System.Runtime.CompilerServices;
using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>
/// Reads the methods that a kernel's outputs call into <see cref="Function"/>s, each once. It counts on the
/// <see cref="EffectScanner"/> having found that they change nothing but their own locals.
/// </summary>
internal sealed class ProgramReader(ModelContext model)
{
    private const int MostOperations = 100_000;
    private const int DeepestNesting = 200;

    private readonly Dictionary<IMethodSymbol, object> _onModel = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<IMethodSymbol, object> _elsewhere = new(SymbolEqualityComparer.Default);
    private int _operations;
    private int _depth;

    public ModelContext Model => model;

    /// <summary>Tables of constants that the code spells out in place, by their C#.</summary>
    public Dictionary<string, (string Type, string Field)> Tables { get; } = [];

    /// <summary>The hole for an argument of a call that stays a call. Enums travel as their <see cref="int"/>.</summary>
    public static string Hole(IParameterSymbol parameter, int index) => IsIntEnum(parameter.Type)
        ? $"({Syntax.TypeName(parameter.Type)}){{{Syntax.Number(index)}:4}}"
        : $"{{{Syntax.Number(index)}}}";

    public static bool IsIntEnum(ITypeSymbol type) => type.TypeKind == TypeKind.Enum && ScalarType.Of(type).Kind == Kind.Int;

    /// <summary>A function that gives an output's value as a double.</summary>
    public Function ReadOutput(ISymbol output)
    {
        // An input may come from a base class in another assembly.
        SyntaxNode source = output.DeclaringSyntaxReferences.Concat(model.Type.DeclaringSyntaxReferences).First()
            .GetSyntax(model.Cancellation);
        Expr value = new BodyReader(this, source).ReadOutput(output);
        var end = new Label("active");
        return value is Call call ? call.Function : new(output.Name + "AsDouble", [], ScalarType.Double, new([new Exit(end, value)], end), source);
    }

    /// <param name="method">A method that has source.</param>
    /// <param name="receiver">The type of the object that it is called on, unless that is the model or there is none.</param>
    /// <exception cref="ObstacleException">It has no vector form.</exception>
    public Function Read(IMethodSymbol method, ScalarType? receiver)
    {
        Dictionary<IMethodSymbol, object> known = receiver is null ? _onModel : _elsewhere;
        if (!known.TryGetValue(method, out object? outcome))
        {
            IOperation body = model.BodyOf(method)!;
            known[method] = new Obstacle(method.Locations[0], $"'{(method.AssociatedSymbol ?? method).Name}' is recursive");
            try
            {
                outcome = new BodyReader(this, body.Syntax).ReadFunction(method.OriginalDefinition, body, receiver);
            }
            catch (ObstacleException exception)
            {
                outcome = exception.Obstacle;
            }

            known[method] = outcome;
        }

        return outcome as Function ?? throw new ObstacleException((Obstacle)outcome);
    }

    /// <summary>Counts an operation against the limits that keep the generator quick and its stack safe.</summary>
    public Nesting Enter(IOperation operation)
    {
        model.Cancellation.ThrowIfCancellationRequested();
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
    public ScalarType TypeOf(ITypeSymbol? type, SyntaxNode source) => type is not null && CanName(type)
        ? ScalarType.Of(type)
        : throw new ObstacleException(new Obstacle(source.GetLocation(), $"vector code cannot use a value of type '{type?.Name}'"));

    public bool CanName(ITypeSymbol type) => type switch
    {
        { SpecialType: >= SpecialType.System_Void and <= SpecialType.System_String } => true,
        IArrayTypeSymbol array => CanName(array.ElementType),
        ITypeParameterSymbol parameter => IsModelsOwn(parameter),
        INamedTypeSymbol { IsAnonymousType: false, IsFileLocal: false, IsExtension: false, TypeKind: not TypeKind.Error } named =>
            model.CanAccess(named) && named.TypeArguments.All(CanName) && (named.ContainingType is null || CanName(named.ContainingType)),
        _ => false,
    };

    private bool IsModelsOwn(ITypeParameterSymbol parameter)
    {
        INamedTypeSymbol? level = model.Type;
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
