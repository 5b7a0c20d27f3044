using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>A law on a finite list of values, each with a weight.</summary>
internal abstract class TableLaw : Law
{
    private readonly AtomIndex _atoms = new();
    private double[] _logMasses = [];
    private double _mean, _variance;
    private bool _whole;

    public sealed override double Mean => _mean;

    public sealed override double Variance => _variance;

    internal sealed override bool IsDiscrete => true;

    internal sealed override bool IsInteger => _whole;

    internal int Count => _atoms.Count;

    public sealed override double Density(double x) =>
        IndexOf(x) is >= 0 and int index ? _atoms.Masses[index] : base.Density(x);

    internal sealed override double QuantileAt(double tail) => _atoms.QuantileAt(tail);

    internal sealed override void Invert(Span<double> points) => _atoms.Invert(points);

    [MethodImpl(Lanes.Hot)]
    internal sealed override void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums)
    {
        for (int i = 0; i < values.Length; i++)
        {
            sums[i] += sign * LogDensityInside(values[i]);
        }
    }

    internal sealed override Stretch StretchFrom(double x)
    {
        int index = _atoms.Floor(x);
        index += index >= 0 && _atoms.Values[index] == x ? 0 : 1;
        return index < Count ? new(_atoms.Values[index], _atoms.Values[index]) : Stretch.None;
    }

    /// <summary>Reads as "1, 2, 3", and cuts a long list short.</summary>
    private protected static string List(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(8)) + (count > 8 ? $", … {count} in all" : "");

    /// <summary>Lists the atoms as "1: 0.4, 2: 0.6".</summary>
    private protected string ListAtoms() => List(
        Enumerable.Range(0, Count)
            .Select(i => FormattableString.Invariant($"{_atoms.Values[i]}: {_atoms.Masses[i]:G6}")),
        Count);

    /// <summary>Takes values in rising order, or none for 0, 1, 2, ...; and weights that have been checked.</summary>
    private protected void SetAtoms(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        MarkChanged();
        _atoms.Clear();
        _whole = true;
        var normaliser = new Weights(weights);
        CompensatedSum repeats = default, mean = default, variance = default;
        for (int i = 0; i < weights.Length; i++)
        {
            double value = values.IsEmpty ? i : values[i] + 0.0, mass = repeats.Add(normaliser.Share(weights[i]));
            if (mass > 0 && (i + 1 >= values.Length || values[i + 1] != value))
            {
                _atoms.Add(value, mass);
                _whole &= double.IsInteger(value);
                mean.Add(value * mass);
                repeats = default;
            }
        }

        _atoms.Finish();
        SetSupport(_atoms.Values[0], _atoms.Values[^1]);

        // Rounding must not give a constant another mean, and so a variance.
        _mean = Math.Clamp(mean.Value, Minimum, Maximum);
        _logMasses = _logMasses.Length < Count ? new double[Count] : _logMasses;
        for (int i = 0; i < Count; i++)
        {
            double deviation = _atoms.Values[i] - _mean;
            variance.Add(deviation * _atoms.Masses[i] * deviation);
            _logMasses[i] = ScalarMath.Log(_atoms.Masses[i]);
        }

        _variance = variance.Value;
    }

    private protected sealed override Tails TailsInside(double x) => _atoms.TailsOf(_atoms.Floor(x));

    private protected sealed override double LogDensityInside(double x) =>
        IndexOf(x) is >= 0 and int index ? _logMasses[index] : double.NegativeInfinity;

    /// <summary>The atom's index, or a negative number. Consecutive whole numbers need no search.</summary>
    private int IndexOf(double x)
    {
        int index = (int)(x - Minimum);
        return (uint)index < (uint)Count && _atoms.Values[index] == x ? index : _atoms.Values.BinarySearch(x);
    }
}
