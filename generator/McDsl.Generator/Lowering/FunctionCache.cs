using McDsl.Generator.Ir;

namespace McDsl.Generator.Lowering;

/// <summary>Reads each method once, and remembers the function or else the obstacle.</summary>
internal sealed class FunctionCache
{
    // Null while it is being read.
    private readonly Dictionary<IMethodSymbol, object?> _outcomes = new(SymbolEqualityComparer.Default);

    /// <exception cref="ObstacleException">It has no vector form.</exception>
    public Function Read(IMethodSymbol method, Location call, Func<Function> read)
    {
        if (!_outcomes.TryGetValue(method, out object? outcome))
        {
            _outcomes[method] = null;
            try
            {
                outcome = read();
            }
            catch (ObstacleException exception)
            {
                outcome = exception.Obstacle;
            }

            _outcomes[method] = outcome;
        }

        return outcome as Function
            ?? throw new ObstacleException(
                outcome as Obstacle ?? new(call, $"'{method.AsDeclared().Name}' is recursive"));
    }
}
