using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Bulk operations of a discrete law from a list of its likely atoms, made on first use. Points beyond the list, and
/// laws with too many atoms, are left to the law's scalar methods.
/// </summary>
internal sealed class AtomWindow(Law law)
{
    /// <summary>The list reaches this far into each tail, which is beyond any pseudo-random point.</summary>
    private const double Reach = 1e-20;

    private const int MaxAtoms = 1 << 20;

    private readonly Lock _gate = new();
    private readonly AtomIndex _atoms = new();
    private readonly List<double> _logMasses = [];
    private volatile bool _ready;

    /// <summary>Forgets the list, for new parameters. It must not run beside the other methods.</summary>
    public void Clear() => _ready = false;

    [MethodImpl(Lanes.Hot)]
    public void Invert(Span<double> points)
    {
        AtomIndex atoms = Atoms();
        double reach = atoms.Count > 0 ? Reach : 1;
        foreach (ref double point in points)
        {
            point = Math.Abs(point) > reach ? atoms.QuantileAt(point) : law.QuantileAt(point);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums)
    {
        ReadOnlySpan<double> atoms = Atoms().Values;
        double first = atoms.IsEmpty ? 0 : atoms[0];
        for (int i = 0; i < values.Length; i++)
        {
            int index = (int)(values[i] - first);
            bool listed = (uint)index < (uint)atoms.Length && atoms[index] == values[i];
            sums[i] += sign * (listed ? _logMasses[index] : law.LogDensity(values[i]));
        }
    }

    private AtomIndex Atoms()
    {
        if (!_ready)
        {
            lock (_gate)
            {
                if (!_ready)
                {
                    List();
                    _ready = true;
                }
            }
        }

        return _atoms;
    }

    private void List()
    {
        _atoms.Clear();
        _logMasses.Clear();
        double first = law.QuantileAt(Reach), last = law.QuantileAt(-Reach);
        if (Support.CountAtoms(law, first, last) <= MaxAtoms)
        {
            for (double x = first; x <= last; x = Support.AtomAfter(law, x))
            {
                _logMasses.Add(law.LogDensity(x));
                _atoms.Add(x, ScalarMath.Exp(_logMasses[^1]));
            }

            _atoms.Finish(law.Cdf(Math.BitDecrement(first)), law.Survival(last));
        }
    }
}
