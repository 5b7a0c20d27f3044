using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>Sums over a column, added in an order that is the same at every vector width.</summary>
internal struct PowerSums
{
    // The sums of the powers of (value − centre).
    public double First;
    public double Second;
    public double Third;
    public double Fourth;

    /// <summary>The sum of the values' magnitudes.</summary>
    public double Magnitudes;

    /// <summary>How many values are not 0.</summary>
    public double NonZero;

    [MethodImpl(Lanes.EachBlock)]
    public static PowerSums Of(ReadOnlySpan<double> values, double centre)
    {
        int whole = values.Length & -Lanes.Granule;
        PowerSums sums = Lanes.Wide ? Vector512Sums.Powers(values[..whole], centre)
            : VectorSums.Powers(values[..whole], centre);
        foreach (double value in values[whole..])
        {
            double d = value - centre, square = d * d;
            sums.First += d;
            sums.Second += square;
            sums.Third += square * d;
            sums.Fourth += square * square;
            sums.Magnitudes += Math.Abs(value);
            sums.NonZero += value == 0 ? 0 : 1;
        }

        return sums;
    }

    /// <summary>The sum of (x − xCentre)(y − yCentre).</summary>
    [MethodImpl(Lanes.EachBlock)]
    public static double Products(ReadOnlySpan<double> x, double xCentre, ReadOnlySpan<double> y, double yCentre)
    {
        int whole = x.Length & -Lanes.Granule;
        double sum = Lanes.Wide
            ? Vector512Sums.Products(x[..whole], xCentre, y[..whole], yCentre)
            : VectorSums.Products(x[..whole], xCentre, y[..whole], yCentre);
        for (int i = whole; i < x.Length; i++)
        {
            sum += (x[i] - xCentre) * (y[i] - yCentre);
        }

        return sum;
    }
}
