using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>Evaluates one mode's margin, while the evaluations for tracing last.</summary>
/// <param name="prober">The search's.</param>
/// <param name="setting">Of any switches.</param>
/// <param name="mode">Which margin.</param>
/// <param name="atCentre">Its value at the origin, which is not negative.</param>
internal sealed class ModeMargin(Prober prober, Setting setting, int mode, double atCentre)
{
    // Bounds the memory that the points of one gradient take.
    private const int MostAtOnce = 256;

    public int Mode => mode;

    public double AtCentre => atCentre;

    /// <summary>Whether it has had to refuse some points.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>The margins at some points, or null if they cannot all be afforded.</summary>
    public double[]? At(int count, Func<int, double[]> point)
    {
        IsExhausted |= prober.Spent + count > prober.EndOfTraces;
        return IsExhausted ? null :
        [
            .. Enumerable.Range(0, count).Chunk(MostAtOnce)
                .SelectMany(some => setting.Margins(prober, some.Select(point)).Of(mode)),
        ];
    }

    /// <summary>The point with its margin, or null if that cannot be afforded.</summary>
    public Point? At(double[] z) => At(1, _ => z) is [var margin] ? new(z) { Mode = mode, Margin = margin } : null;
}
