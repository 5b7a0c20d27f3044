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

    /// <summary>Whether a switch is tripped, with which a <see cref="Setting"/> can join only a plain region.</summary>
    public bool HasTripped => setting.Tripped.Length > 0;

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

    /// <summary>The margins a step back and a step forward from a point, for each of some steps in turn.</summary>
    public double[]? Around(Point point, double[][] steps) => At(2 * steps.Length, i =>
    {
        double[] z = [.. point.Z];
        Vectors.AddTo(z, i % 2 == 0 ? -1 : 1, steps[i / 2]);
        return z;
    });

    /// <summary>The point with its margin, or null if that cannot be afforded.</summary>
    public Point? At(double[] z) => At(1, _ => z) is [var margin] ? new(z) { Mode = mode, Margin = margin } : null;
}
