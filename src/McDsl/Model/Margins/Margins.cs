using System.ComponentModel;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. Computes with <see cref="Margin"/>s, and holds their arms for one sample.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Margins
{
    /// <summary>Further arms are merged into these in turn.</summary>
    internal const int MostModes = 32;

    /// <summary>The margin of a mode that says nothing at this sample.</summary>
    internal const double Far = 1e300;

    // Past this many arms in one sample, results lose theirs.
    private const int MostArms = 1 << 20;
    private const int Unnamed = -1;

    private Arm[] _arms = new Arm[8 * MostModes];
    private int _used;
    private CancellationToken _stop;

    internal Margins()
    {
    }

    private enum Blend
    {
        Least,
        Greatest,
        Sum,

        /// <summary>Of conditions. While both fail, coming nearer to either one is progress.</summary>
        Both,
        Either,
    }

    /// <summary>Leaves the margin if the run wants its loops to stop.</summary>
    public void StopIfAsked() => _stop.ThrowIfCancellationRequested();

    /// <summary>Forgets the arms of the previous sample, and says what ends the next one's loops.</summary>
    internal void Reset(CancellationToken stop = default) => (_used, _stop) = (0, stop);

    /// <summary>A condition's failure modes. Each is negative where it alone would make the condition hold.</summary>
    internal ReadOnlySpan<Arm> ModesOf(in Margin condition) => Read(Spell(condition.Lows, condition.Value));

    private static double Mix(Blend blend, double a, double b) => blend switch
    {
        Blend.Sum => a + b,
        Blend.Both => a > 0 && b > 0 ? a + b : Math.Max(a, b),
        Blend.Either => a < 0 && b < 0 ? a + b : Math.Min(a, b),
        Blend.Least => Math.Min(a, b),
        _ => Math.Max(a, b),
    };

    private Span<Arm> Read(Arms arms) => _arms.AsSpan(arms.Start, arms.Count);

    private Arms Allocate(int count)
    {
        if (_used + count > _arms.Length)
        {
            Array.Resize(ref _arms, 2 * _arms.Length);
        }

        _used += count;
        return new(_used - count, count);
    }

    /// <summary>The arms, or the value as the only one.</summary>
    private Arms Spell(Arms arms, double value)
    {
        if (arms.Count == 0)
        {
            arms = Allocate(1);
            _arms[arms.Start] = new(value, Unnamed);
        }

        return arms;
    }

    /// <summary>Each arm times a factor, and with a name if it had none.</summary>
    private Arms Copy(Arms arms, double factor, int name = Unnamed)
    {
        Arms result = _used > MostArms ? default : Allocate(arms.Count);
        for (int i = 0; i < result.Count; i++)
        {
            Arm arm = _arms[arms.Start + i];
            _arms[result.Start + i] = new(arm.Value * factor, arm.Name == Unnamed ? name : arm.Name);
        }

        return result with { Merged = result.Count > 0 ? arms.Merged : 0 };
    }

    private Arms Named(Arms arms, int name)
    {
        foreach (ref readonly Arm arm in Read(arms))
        {
            if (arm.Name == Unnamed)
            {
                return Copy(arms, 1, name);
            }
        }

        return arms;
    }

    /// <summary>The arms of both, as those of a minimum's low arms are.</summary>
    private Arms Join(Arms a, double aValue, Arms b, double bValue, Blend surplus)
    {
        if (_used > MostArms)
        {
            return default;
        }

        (a, b) = (Spell(a, aValue), Spell(b, bValue));
        Arms result = Allocate(Math.Min(MostModes, a.Count + b.Count));
        Read(a).CopyTo(Read(result));
        int taken = Math.Max(a.Count, a.Merged);
        foreach (Arm arm in Read(b))
        {
            Put(result, taken++, arm, surplus);
        }

        return result with { Merged = taken };
    }

    /// <summary>An arm for each pair of arms, as for a minimum's high arms.</summary>
    private Arms Cross(Arms a, double aValue, Arms b, double bValue, Blend blend, Blend surplus)
    {
        if (_used > MostArms || a.Count + b.Count == 0)
        {
            return default;
        }

        (a, b) = (Spell(a, aValue), Spell(b, bValue));
        Arms result = Allocate(Math.Min(MostModes, a.Count * b.Count));
        int taken = 0;
        foreach (Arm x in Read(a))
        {
            foreach (Arm y in Read(b))
            {
                int name = x.Name == Unnamed || (b.Count > a.Count && y.Name != Unnamed) ? y.Name : x.Name;
                Put(result, taken++, new(Mix(blend, x.Value, y.Value), name), surplus);
            }
        }

        return result;
    }

    private void Put(Arms arms, int place, Arm arm, Blend surplus)
    {
        ref Arm slot = ref _arms[arms.Start + (place % MostModes)];
        double value = place < MostModes ? arm.Value : Mix(surplus, slot.Value, arm.Value);
        slot = new(value, place < MostModes || value == arm.Value ? arm.Name : slot.Name);
    }

    /// <param name="Value">Its own margin.</param>
    /// <param name="Name">Its place in the list of names that the generator wrote, or -1.</param>
    internal readonly record struct Arm(double Value, int Name);

    /// <param name="Start">Where they are held.</param>
    /// <param name="Count">How many there are.</param>
    /// <param name="Merged">How many went into them, if that is more.</param>
    internal readonly record struct Arms(int Start, int Count, int Merged = 0);
}
