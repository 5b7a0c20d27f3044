using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// Values are summed as deviations from a centre, in a unit that is a power of two. So a large offset costs no digits,
/// and high powers stay in range.
/// </summary>
internal readonly record struct Frame(double Centre, double Unit)
{
    /// <summary>Leaves values as they are.</summary>
    public static Frame Identity => new(0, 1);

    public static Frame Of(double centre, double reach)
    {
        double size = reach > 0 ? reach : centre != 0 ? Math.Abs(centre) : 1;
        return new(centre, Math.ScaleB(1, Math.Clamp(Math.ILogB(size), -1022, 1022)));
    }

    /// <summary>Writes as many deviations as there are weights, with 0 for a sample that has none.</summary>
    public Span<double> Measure(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<double> deviations)
    {
        Rows.Deviations(values, Centre, 1 / Unit, weights, deviations);
        return deviations[..weights.Length];
    }
}
