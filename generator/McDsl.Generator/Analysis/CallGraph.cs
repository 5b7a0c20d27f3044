using McDsl.Generator.Declarations;

namespace McDsl.Generator.Analysis;

/// <summary>
/// The code that a model's outputs reach. Each body is bound and walked once, when it is first asked for, and effects,
/// code identity, margins and lowering all read it here.
/// </summary>
internal sealed class CallGraph(ModelContext model)
{
    private readonly Dictionary<IOperation, CodeNode> _nodes = [];
    private readonly List<(ISymbol[] Members, Effects Effects)> _effects = [];

    public ModelContext Model => model;

    /// <summary>Null unless this project has the method's source.</summary>
    public CodeNode? this[IMethodSymbol method] => model.BodyOf(method) is { } body ? this[body] : null;

    /// <summary>The node of a body or of an initializer.</summary>
    public CodeNode this[IOperation code] =>
        _nodes.TryGetValue(code, out CodeNode? node) ? node : _nodes[code] = new(code);

    /// <param name="members">Fields, properties and methods, as used on the model, whose inputs must be known.</param>
    public Effects EffectsOf(IEnumerable<ISymbol> members)
    {
        ISymbol[] starts = [.. members];
        if (_effects.Find(known => known.Members.SequenceEqual(starts, SymbolEqualityComparer.Default)).Effects
            is not { } effects)
        {
            _effects.Add((starts, effects = EffectScanner.Scan(this, [.. starts])));
        }

        return effects;
    }
}
