using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>Cuts the line of normal scores into bins: even ones, or a discrete law's atoms.</summary>
internal sealed class Bins
{
    private const int PerUnit = 4;
    private const int Reach = 12;
    private const int EvenEdges = (2 * Reach * PerUnit) + 1;

    private readonly double[] _edges;
    private readonly double[] _below;
    private readonly double[] _above;
    private readonly bool _isEven;

    private Bins(double[] edges, bool isEven)
    {
        (_edges, _isEven) = (edges, isEven);
        _below = [0, .. edges.Select(StandardNormal.Cdf)];
        _above = [.. edges.Select(StandardNormal.Survival), 0];
        Masses = [.. _below.Select((_, bin) => _above[bin] > 0.5
            ? _below[bin + 1] - _below[bin]
            : Above(bin - 1) - _above[bin])];
    }

    public static Bins Even { get; } = new([.. Enumerable.Range(0, EvenEdges).Select(Score)], isEven: true);

    /// <summary>Each bin's probability under the standard normal.</summary>
    public double[] Masses { get; }

    /// <summary>A tilt within an atom changes no output, and only adds variance.</summary>
    public static Bins For(Distribution law)
    {
        if (!law.IsDiscrete || !law.HasQuantile)
        {
            return Even;
        }

        double[] values =
            [.. Enumerable.Range(0, Lanes.RoundUp(EvenEdges)).Select(i => Score(Math.Min(i, EvenEdges - 1)))];
        law.FromNormals(values);
        IEnumerable<double> edges = values.Distinct().Select(law.TailsAt)
            .Select(tails => StandardNormal.FromTail(Distribution.SignedTail(tails.Lower, tails.Upper)));
        return new([.. edges.Where(edge => Math.Abs(edge) < Reach).Distinct().Order()], isEven: false);
    }

    public static Bins Split(double edge) => new([edge], isEven: false);

    public static Bins Read(StateReader reader)
    {
        bool isEven = reader.Flag();
        return isEven ? Even : new(reader.Counted(), isEven);
    }

    public void Write(StateWriter writer)
    {
        writer.Add(_isEven ? 1 : 0);
        if (!_isEven)
        {
            writer.AddCounted(_edges);
        }
    }

    public bool IsSameAs(Bins other) => _edges.AsSpan().SequenceEqual(other._edges);

    /// <summary>How many of some ascending values are at most x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int Rank(ReadOnlySpan<double> ascending, double x)
    {
        int first = 0;
        for (int length = ascending.Length; length > 1; length -= length >> 1)
        {
            first += (length >> 1) & -(ascending[first + (length >> 1) - 1] <= x ? 1 : 0);
        }

        return first + (!ascending.IsEmpty && ascending[first] <= x ? 1 : 0);
    }

    [MethodImpl(Lanes.Inline)]
    public int Of(double z) => _isEven
        ? Math.Clamp(double.ConvertToIntegerNative<int>(((z + Reach) * PerUnit) + 1), 0, EvenEdges)
        : Rank(_edges, z);

    /// <summary>The signed tail of the point with a fraction of a bin's probability below it.</summary>
    [MethodImpl(Lanes.Inline)]
    public double TailAt(int bin, double fraction)
    {
        double lower = _below[bin] + (fraction * Masses[bin]), upper = _above[bin] + ((1 - fraction) * Masses[bin]);
        return Math.CopySign(
            double.MinNative(double.MinNative(lower, upper), 0.5) + Limits.LeastNormal, upper - lower);
    }

    private static double Score(int edge) => ((double)edge / PerUnit) - Reach;

    private double Above(int bin) => bin < 0 ? 1 : _above[bin];
}
