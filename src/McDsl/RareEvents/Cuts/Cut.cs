using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>A minimal cut set: switches that together bring the event about, and would not with one fewer.</summary>
/// <param name="Members">In the order of their columns.</param>
/// <param name="Corner">A point of the event at which they are only just tripped.</param>
/// <param name="HasThresholds">Whether any member is a threshold.</param>
internal sealed record Cut(BasicEvent[] Members, double[] Corner, bool HasThresholds)
{
    /// <summary>An event that needs more is one of counts or sums, which other components serve.</summary>
    public const int MostMembers = Lanes.Granule;

    /// <summary>That all are tripped.</summary>
    public double LogProbability { get; } = Members.Sum(member => member.LogProbability);

    /// <summary>How many evaluations the search had made when it found this.</summary>
    public int FoundAt { get; init; }

    public bool IsTrippedAt(double[] z)
    {
        foreach (BasicEvent member in Members)
        {
            if (!member.IsTrippedAt(z))
            {
                return false;
            }
        }

        return true;
    }
}
