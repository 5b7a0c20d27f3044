using System.Runtime.CompilerServices;
using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>
/// Reads the methods that a kernel's outputs call into <see cref="Function"/>s, each once. It counts on the
/// <see cref="EffectScanner"/> having found that they change nothing but their own locals.
/// </summary>
internal sealed class ProgramReader(ModelContext model)
{
    private const int MostOperations = 100_000;
    private const int DeepestNesting = 300;

    private static readonly object Unfinished = new();

    private readonly Dictionary<IMethodSymbol, object> _onModel = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<IMethodSymbol, object> _elsewhere = new(SymbolEqualityComparer.Default);
    private readonly NameScope _names = new(_ => false);
    private int _operations;
    private int _depth;

    public ModelContext Model => model;

    /// <summary>Whether the code may write to an array that it makes, so that none can be a shared table.</summary>
    public bool ArraysChange { get; init; }

    /// <summary>Tables of constants that the code spells out in place.</summary>
    public List<KernelField> Tables { get; } = [];

    /// <summary>The fields that the code reads, and that generated code cannot name.</summary>
    public List<HiddenField> HiddenFields { get; } = [];

    /// <summary>The hole for an argument of a call that stays a call. Enums travel as their <c>int</c>.</summary>
    public static string Hole(IParameterSymbol parameter, int index) => parameter.Type.IsIntEnum()
        ? $"({Syntax.TypeName(parameter.Type)}){{{Syntax.Number(index)}:4}}"
        : $"{{{Syntax.Number(index)}}}";

    /// <summary>A function that gives an output's value as a double.</summary>
    public Function ReadOutput(ISymbol output)
    {
        ISymbol declared = output.DeclaringSyntaxReferences.IsEmpty ? model.Type : output;
        return new BodyReader(this, declared.DeclaringSyntaxReferences[0].GetSyntax(model.Cancellation))
            .ReadOutput(output);
    }

    /// <summary>The name of the static field that holds a table.</summary>
    public string Table(string name, string type, string value)
    {
        if (Tables.Find(table => table.Type == type && table.Value == value) is not { } found)
        {
            Tables.Add(found = new(type, _names.Take(Syntax.Pascal(name) + "Table"), value, FieldLife.Static));
        }

        return found.Name;
    }

    /// <summary>The name of a method that reads a field, an automatic property or a captured parameter.</summary>
    public string Accessor(ISymbol member, IOperation use)
    {
        (INamedTypeSymbol owner, string name) = (member.ContainingType, member.AsDeclared().Name);
        if (owner.IsGenericType || IsInFileLocalType(owner) || owner.IsRefLikeType || !CanName(member.ValueType()!)
            || !(member.IsStatic || CanName(owner)) || !owner.ContainingAssembly.Is(model.Compilation.Assembly))
        {
            throw new ObstacleException(use, $"generated code cannot reach '{name}'");
        }

        var field = new HiddenField(
            Method: "",
            Syntax.TypeName(member.ValueType()!),
            member.IsStatic ? owner.ReflectionName() : (owner.IsValueType ? "in " : "") + Syntax.TypeName(owner),
            member switch
            {
                IPropertySymbol => $"<{name}>k__BackingField",
                IParameterSymbol => $"<{name}>P",
                _ => member.MetadataName,
            },
            member.IsStatic);
        if (HiddenFields.Find(other => other with { Method = "" } == field) is not { } found)
        {
            HiddenFields.Add(found = field with { Method = _names.Take(Syntax.Pascal(name) + "Field") });
        }

        return found.Method;
    }

    /// <param name="method">A method that has source.</param>
    /// <param name="receiver">The type of the object that it is called on, if any but the model.</param>
    /// <param name="call">Where it is called.</param>
    /// <exception cref="ObstacleException">It has no vector form.</exception>
    public Function Read(IMethodSymbol method, ScalarType? receiver, Location? call = null)
    {
        Dictionary<IMethodSymbol, object> known = receiver is null ? _onModel : _elsewhere;
        if (!known.TryGetValue(method, out object? outcome))
        {
            IOperation body = model.BodyOf(method)
                ?? throw new ObstacleException(method.Locations[0], $"'{method.Name}' has no body");
            known[method] = Unfinished;
            try
            {
                outcome = new BodyReader(this, body.Syntax).ReadFunction(method.Implementation(), body, receiver);
            }
            catch (ObstacleException exception)
            {
                outcome = exception.Obstacle;
            }

            known[method] = outcome;
        }

        return outcome as Function ?? throw new ObstacleException(outcome as Obstacle
            ?? new(call ?? method.Locations[0], $"'{method.AsDeclared().Name}' is recursive"));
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
        : throw new ObstacleException(source.GetLocation(), $"vector code cannot use a value of type '{type}'");

    public bool CanName(ITypeSymbol type) => type switch
    {
        { SpecialType: >= SpecialType.System_Void and <= SpecialType.System_String } => true,
        IArrayTypeSymbol array => CanName(array.ElementType),
        ITypeParameterSymbol parameter => IsModelsOwn(parameter),
        INamedTypeSymbol { IsAnonymousType: false, IsFileLocal: false, IsExtension: false } named =>
            named.TypeKind != TypeKind.Error && model.CanAccess(named) && named.TypeArguments.All(CanName)
            && (named.ContainingType is null || CanName(named.ContainingType)),
        _ => false,
    };

    private static bool IsInFileLocalType(INamedTypeSymbol? type) =>
        type is not null && (type.IsFileLocal || IsInFileLocalType(type.ContainingType));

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
