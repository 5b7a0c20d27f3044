using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The inverse transform over a list of atoms, in constant expected time by the guide table of Chen and Asau (1974).
/// Unlike the alias method it is monotone. Each tail is summed from its own end, so tiny ones keep their digits.
/// Setting it again reuses its arrays.
/// </summary>
internal sealed class AtomIndex
{
    private double[] _values = [], _masses = [], _lower = [], _upper = [];

    // The last point that falls on each atom, as a Key; and the first atom in each of the equal buckets of (0, 1).
    private ulong[] _limits = [];
    private int[] _guide = [];
    private int _buckets;

    public int Count { get; private set; }

    /// <summary>The atoms, in rising order.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count);

    public ReadOnlySpan<double> Masses => _masses.AsSpan(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Appends an atom above the others. Call <see cref="Finish"/> after the last.</summary>
    public void Add(double value, double mass)
    {
        if (Count == _values.Length)
        {
            Array.Resize(ref _values, Math.Max(16, 2 * Count));
            Array.Resize(ref _masses, _values.Length);
        }

        (_values[Count], _masses[Count]) = (value, mass);
        Count++;
    }

    /// <summary>Builds the index, given the mass that lies below the first atom and above the last.</summary>
    public void Finish(double below = 0, double above = 0)
    {
        if (_limits.Length < Count)
        {
            (_lower, _upper) = (new double[_values.Length], new double[_values.Length]);
            _limits = new ulong[_values.Length];
        }

        CompensatedSum fromBelow = new(below), fromAbove = new(above);
        for (int i = 0; i < Count; i++)
        {
            _lower[i] = fromBelow.Add(_masses[i]);
            _upper[Count - 1 - i] = fromAbove.Value;
            fromAbove.Add(_masses[Count - 1 - i]);
        }

        // With sixteen buckets to an atom few points need a search; a large table has two, to stay in the cache.
        _buckets = Math.Max(2 * Count, 16 * Math.Clamp(Count, 16, 4096));
        if (_guide.Length < _buckets + 2)
        {
            _guide = new int[_buckets + 2];
        }

        for (int i = 0, filled = 0; i < Count; i++)
        {
            double lower = _lower[i] * (1 + QuantileSearch.Tie), upper = _upper[i] * (1 - QuantileSearch.Tie);
            double limit = i == Count - 1 ? -0.0 : lower < 0.5 ? lower : -Math.Min(upper, 0.5);
            _limits[i] = Key(limit);
            int end = i == Count - 1 ? _buckets + 2 : Math.Max(filled, Bucket(limit) + 1);
            _guide.AsSpan(filled..end).Fill(i);
            filled = end;
        }
    }

    public Tails TailsOf(int index) => Tails.FromBoth(_lower[index], _upper[index]);

    /// <summary>The index of the greatest atom that is at most x, or −1.</summary>
    public int Floor(double x)
    {
        int index = Values.BinarySearch(x);
        return index >= 0 ? index : ~index - 1;
    }

    [MethodImpl(Lanes.Inline)]
    public double QuantileAt(double tail)
    {
        int bucket = Bucket(tail), low = _guide[bucket], high = _guide[bucket + 1];
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = _limits[middle] >= Key(tail) ? (low, middle) : (middle + 1, high);
        }

        return _values[low];
    }

    [MethodImpl(Lanes.Hot)]
    public void Invert(Span<double> points)
    {
        foreach (ref double point in points)
        {
            point = QuantileAt(point);
        }
    }

    /// <summary>An integer that orders signed tails as their quantiles are ordered.</summary>
    [MethodImpl(Lanes.Inline)]
    private static ulong Key(double tail)
    {
        long bits = BitConverter.DoubleToInt64Bits(tail);
        return (ulong)(bits ^ ((bits >> 63) & long.MaxValue));
    }

    [MethodImpl(Lanes.Inline)]
    private int Bucket(double tail) => double.ConvertToIntegerNative<int>(
        (tail - (int)(BitConverter.DoubleToInt64Bits(tail) >> 63)) * _buckets);
}
