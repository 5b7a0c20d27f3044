using McDsl.Distributions;

namespace McDsl.RareEvents;

/// <summary>
/// Takes a point of the event down to a minimal cut, an evaluation at a time. It resets a quarter of the undecided
/// coordinates at once, and half as many whenever that ends the event. Then it bisects for each threshold that is left.
/// </summary>
/// <param name="switches">For each coordinate, its input's switch if it has two values.</param>
/// <param name="edges">For each coordinate, the score of its last threshold in any cut, to try first.</param>
/// <param name="z">The point, which it changes.</param>
/// <param name="undecided">The coordinates that are out, in the order in which to try resetting them.</param>
internal sealed class Pruning(BasicEvent?[] switches, double[] edges, double[] z, List<int> undecided)
{
    /// <summary>Thresholds lie on a grid, so that cuts share them. A step changes a tail by 70 % at most.</summary>
    public const double Grain = 1.0 / 16;

    private readonly List<int> _needed = [];
    private readonly List<BasicEvent> _members = [];
    private int _halvings = 2;

    // The greatest distance at which the present threshold's coordinate is known to miss.
    private double _missing;

    public bool IsTooLong => _needed.Count > Cut.MostMembers;

    public bool IsOpen => !IsTooLong && (undecided.Count > 0 || _members.Count < _needed.Count);

    public Point Point => new(z);

    /// <summary>The cut, if it has come to one.</summary>
    public Cut? Result => IsOpen || IsTooLong || _members.Count == 0
        ? null
        : new([.. _members.OrderBy(member => member.Column)], z, _needed.Exists(column => switches[column] is null));

    private int Step => Math.Max(1, undecided.Count >> _halvings);

    private int Bisected => _needed[_members.Count];

    /// <summary>The distance to try next. It is no more than the one that misses once the threshold is found.</summary>
    private double Middle
    {
        get
        {
            (double known, double hitting) = (edges[Bisected] * Math.Sign(z[Bisected]), Math.Abs(z[Bisected]));
            return known + Grain > _missing && known + Grain < hitting && known > 0 ? known + Grain
                : known > _missing && known < hitting ? known
                : Math.Max(
                    Math.Floor((_missing + hitting) / 2 / Grain) * Grain,
                    _missing + Grain < hitting ? _missing + Grain : 0);
        }
    }

    /// <summary>The score of a coordinate that is not out.</summary>
    public static double Rest(BasicEvent? input) => input?.ScoreFor(isTripped: false) ?? 0;

    /// <summary>The point to evaluate next.</summary>
    public Point Trial()
    {
        double[] trial = [.. z];
        if (undecided.Count == 0)
        {
            trial[Bisected] = Math.CopySign(Middle, z[Bisected]);
        }

        foreach (int column in undecided.Take(Step))
        {
            trial[column] = Rest(switches[column]);
        }

        return new(trial);
    }

    public void Learn(Point trial, bool stillOccurs)
    {
        if (undecided.Count == 0)
        {
            _missing = stillOccurs ? _missing : Math.Abs(trial.Z[Bisected]);
        }
        else if (stillOccurs)
        {
            undecided.RemoveRange(0, Step);
        }
        else if (Step > 1)
        {
            _halvings++;
        }
        else
        {
            _needed.Add(undecided[0]);
            undecided.RemoveAt(0);
            _halvings = 2;
        }

        z = stillOccurs ? trial.Z : z;
        for (; undecided.Count == 0 && IsOpen && (switches[Bisected] is not null || Middle <= _missing); _missing = 0)
        {
            edges[Bisected] = Math.CopySign(_missing, z[Bisected]);
            _members.Add(switches[Bisected]
                ?? new(Bisected, Math.Sign(z[Bisected]), StandardNormal.Survival(_missing)));
        }
    }
}
