using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Posteriors;

/// <summary>
/// What release 0.1.0 had in place of <see cref="ModeSearch"/>, which its checkpoints replay and so must not change.
/// Former members walk straight to the known modes; those that meet a valley are on another hill, and scouts climb it.
/// </summary>
internal sealed class Scouting(ChainPlan plan)
{
    public const int HomingSteps = 4;

    /// <summary>The share of its distance that a homing step leaves.</summary>
    public const double Homing = 0.75;

    private const double HomingShare = 0.025;
    private const double ClimbingShare = 0.05;
    private const int MostFound = 4;

    // A mode is left out if its mass seems this much less than the whole, in logs, with more allowed for each
    // dimension.
    private const double Negligible = 10;

    private readonly List<Population> _strays = [];

    /// <summary>Keeps the members that their stage's proposal explains least, in that order.</summary>
    public void Remember(Population members, Moves moves)
    {
        double[] thinness = moves.Proposal.Thinness(members, moves.Power, moves.Flatness);
        IEnumerable<int> alive = Enumerable.Range(0, members.Count).Where(i => double.IsFinite(thinness[i]));
        _strays.Add(
            members.Pick([.. alive.OrderByDescending(i => thinness[i]).Take(Math.Min(128, members.Count / 4))]));
    }

    /// <summary>The strays that are far from the known modes, from each stage in turn.</summary>
    public Population? Suspects(PointCluster[] clusters)
    {
        int count = ChainPlan.Round(Math.Min(HomingShare * plan.Expected / HomingSteps, 1024));
        var strays = Population.Join(_strays);
        int[] ranks = [.. _strays.SelectMany(stage => Enumerable.Range(0, stage.Count))];
        double[] squares = Distances(strays, clusters);
        IEnumerable<int> far = Enumerable.Range(0, strays.Count).Where(i => IsFar(squares[i], strays));
        return count < 16 ? null : First(strays, far.OrderBy(i => ranks[i]).DistinctBy(i => squares[i]), count);
    }

    /// <summary>The likeliest suspects that did not get home, and the steps that they may take.</summary>
    public (Population Scouts, long Steps)? Scouts(Population start, Population end, PointCluster[] clusters)
    {
        // A climb that tunes its own step gains a factor of e in about three steps for each dimension.
        long wanted = 30 + (40 * end.Dimensions), allowed = (long)(ClimbingShare * plan.Expected);
        int count = ChainPlan.Round(Math.Clamp(allowed / wanted, 4, 32));
        (double[] before, double[] after) = (Distances(start, clusters), Distances(end, clusters));
        double home = Repeatable.Exp(((2 * HomingSteps) - 1) * Repeatable.Log(Homing));

        // The best at each distance comes first, since the nearest hills have the highest foothills.
        IEnumerable<int> stopped = Enumerable.Range(0, end.Count)
            .Where(i => after[i] > home * before[i])
            .OrderByDescending(i => end.LogTarget(i, 1))
            .GroupBy(i => Math.ILogB(after[i]))
            .SelectMany(band => band.Index())
            .OrderBy(place => place.Index)
            .Select(place => place.Item);
        if (First(end, stopped, count) is not { } scouts)
        {
            return null;
        }

        double[] squares = Distances(scouts, clusters);
        for (int scout = 0; scout < count; scout++)
        {
            scouts.Reaches[scout] = 0.05 * Math.Sqrt(squares[scout] / end.Dimensions);
        }

        return (scouts, Math.Min(2 * wanted, allowed / count));
    }

    /// <summary>
    /// Gives a cluster for each new mode, sized by its scout's step, and moves some members there. Jumps then give the
    /// mode its true share, which may be none.
    /// </summary>
    public static (PointCluster[] Found, Population Members) Settle(
        Population scouts, Gaussian shape, PointCluster[] known, Population members)
    {
        double typical = new Proposal(known).Thinness(members).Order().ElementAt(members.Count / 2);
        List<PointCluster> found = [];
        members = Population.Join([members]);
        foreach (int index in Enumerable.Range(0, scouts.Count).OrderByDescending(i => scouts.LogTarget(i, 1)))
        {
            // At its rate of acceptance, a scout's step is about this many of its mode's deviations.
            (Population scout, int dimensions) = (scouts.Pick([index]), shape.Dimensions);
            double width = scout.Reaches[0] / (2.4 * (1 + (1.0 / dimensions)) / Math.Sqrt(dimensions));
            double[] place = [.. Enumerable.Range(0, dimensions).Select(j => scout[j][0])];
            Gaussian mode = shape.With(place, (i, j) => width * width * shape[i, j]);
            var cluster = new PointCluster(0.5, mode, mode);
            double logMass = new Proposal([cluster]).Thinness(scout)[0] - typical;
            if (found.Count < MostFound && logMass > -Negligible - (2 * dimensions)
                && IsFar(Distances(scout, [.. known, .. found])[0], scout))
            {
                for (int member = found.Count; member < members.Count; member += 4 * MostFound)
                {
                    members.Copy(scout, 0, member, 1);
                }

                found.Add(cluster);
            }
        }

        return ([.. found], members);
    }

    /// <summary>Too few members are repeated, and none give null.</summary>
    private static Population? First(Population points, IEnumerable<int> members, int count) =>
        members.Take(count).ToArray() is { Length: > 0 } first
            ? points.Pick([.. Enumerable.Range(0, count).Select(i => first[i % first.Length])])
            : null;

    // Nearer than this, the widest terms of the proposal reach a mode unaided.
    private static bool IsFar(double square, Population points) => square > 100 + (4 * points.Dimensions);

    private static double[] Distances(Population points, PointCluster[] clusters)
    {
        double[] least = new double[points.Stride], squares = new double[points.Stride];
        Array.Fill(least, double.PositiveInfinity);
        foreach (PointCluster cluster in clusters)
        {
            cluster.Shape.Distances(points, squares);
            Rows.Least(least, squares);
        }

        return least;
    }
}
