using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>
/// A count, a mean, and the sums of the second to fourth powers of deviations from that mean. Unlike raw power sums,
/// these lose nothing when the mean is far larger than the spread.
/// </summary>
internal struct SampleMoments
{
    public double Count;
    public double Mean;
    public double Squares;
    public double Cubes;
    public double Fourths;

    public readonly double Variance => Squares / (Count - 1);

    /// <summary>The squared skewness over the count. It sets how far a t interval falls short of its level.</summary>
    public readonly double Lopsidedness => Cubes / Squares * (Cubes / Squares) / Squares;

    /// <summary>About 3 / count for normal values, and 1 when a single value makes up the variance.</summary>
    public readonly double Concentration => Fourths / Squares / Squares;

    /// <summary>How far <see cref="Concentration"/> is above that of normal values.</summary>
    public readonly double ExcessConcentration => Concentration - (3 / Count);

    /// <summary>
    /// Takes one pass, centred on the first value. At worst that costs a factor of the count in precision.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    public static SampleMoments Of(ReadOnlySpan<double> values, out PowerSums sums)
    {
        if (values.IsEmpty)
        {
            sums = default;
            return default;
        }

        sums = PowerSums.Of(values, values[0]);
        double shift = sums.First / values.Length;
        return new()
        {
            Count = values.Length,
            Mean = values[0] + shift,
            Squares = Math.Max(0, sums.Second - (shift * sums.First)),
            Cubes = sums.Third - (shift * ((3 * sums.Second) - (2 * shift * sums.First))),
            Fourths =
                sums.Fourth - (shift * ((4 * sums.Third) - (shift * ((6 * sums.Second) - (3 * shift * sums.First))))),
        };
    }

    /// <summary>Adds other values: both sets' sums are moved to the joint mean by the binomial theorem.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public void Add(in SampleMoments other)
    {
        if (Count == 0 || other.Count == 0)
        {
            this = Count == 0 ? other : this;
            return;
        }

        double gap = other.Mean - Mean, step = gap * (other.Count / (Count + other.Count));
        (double squares, double cubes, double fourths) = other.SumsAbout(gap - step);
        (Squares, Cubes, Fourths) = SumsAbout(-step);
        (Squares, Cubes, Fourths) = (Squares + squares, Cubes + cubes, Fourths + fourths);
        (Count, Mean) = (Count + other.Count, Mean + step);
    }

    /// <summary>Multiplies every value by 2^exponent.</summary>
    public void Scale(int exponent)
    {
        Mean = Math.ScaleB(Mean, exponent);
        Squares = Math.ScaleB(Squares, 2 * exponent);
        Cubes = Math.ScaleB(Cubes, 3 * exponent);
        Fourths = Math.ScaleB(Fourths, 4 * exponent);
    }

    /// <summary>The sums of powers about a point that lies <paramref name="d"/> below the mean.</summary>
    private readonly (double Squares, double Cubes, double Fourths) SumsAbout(double d) => (
        Squares + (Count * d * d),
        Cubes + (d * ((3 * Squares) + (Count * d * d))),
        Fourths + (d * ((4 * Cubes) + (d * ((6 * Squares) + (Count * d * d))))));
}
