using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// What release 0.1.0 had in place of <see cref="ModeSearch"/>, which its checkpoints replay and so must not change.
/// Former members walk straight to the known modes; those that meet a fall in density start a hill climb.
/// </summary>
internal sealed class FirstModeSearch(ChainPlan plan)
{
    public const int ContractionSteps = 4;

    /// <summary>The share of its distance that a contraction step leaves.</summary>
    public const double Contraction = 0.75;

    // Shares of the expected evaluations, and a first step as a share of the distance from the known modes. Tuned.
    private const double FirstStep = 0.05;
    private const double ContractionShare = 0.025;
    private const double ClimbingShare = 0.05;
    private const int MostFound = 4;

    // A mode is left out if its mass seems this much less than the whole, in logs, with more allowed for each
    // dimension.
    private const double Negligible = 10;

    private readonly List<Population> _outliers = [];

    /// <summary>Keeps the members that their stage's proposal explains least, in that order.</summary>
    public void Remember(Population members, Moves moves)
    {
        double[] logWeights = moves.Proposal.LogWeights(members, moves.Power, moves.OverallPower);
        IEnumerable<int> alive = Enumerable.Range(0, members.Count).Where(i => double.IsFinite(logWeights[i]));
        _outliers.Add(
            members.Pick([.. alive.OrderByDescending(i => logWeights[i]).Take(Math.Min(128, members.Count / 4))]));
    }

    /// <summary>The outliers that are far from the known modes, from each stage in turn.</summary>
    public Population? FarOutliers(PointCluster[] clusters)
    {
        int count = ChainPlan.Round(Math.Min(ContractionShare * plan.Expected / ContractionSteps, 1024));
        var outliers = Population.Join(_outliers);
        int[] ranks = [.. _outliers.SelectMany(stage => Enumerable.Range(0, stage.Count))];
        double[] squares = Distances(outliers, clusters);
        IEnumerable<int> far = Enumerable.Range(0, outliers.Count).Where(i => IsFar(squares[i], outliers));
        return count < 16 ? null : First(outliers, far.OrderBy(i => ranks[i]).DistinctBy(i => squares[i]), count);
    }

    /// <summary>The likeliest starts that did not reach a known mode, and the steps that they may take.</summary>
    public (Population Climbers, long Steps)? Climbers(Population start, Population end, PointCluster[] clusters)
    {
        // A climb that tunes its own step gains a factor of e in about three steps for each dimension.
        long wanted = 30 + (40 * end.Dimensions), allowed = (long)(ClimbingShare * plan.Expected);
        int count = ChainPlan.Round(Math.Clamp(allowed / wanted, 4, 32));
        (double[] before, double[] after) = (Distances(start, clusters), Distances(end, clusters));
        double home = Repeatable.Exp(((2 * ContractionSteps) - 1) * Repeatable.Log(Contraction));

        // The best at each distance comes first, or the nearest modes would take every start.
        IEnumerable<int> stopped = Enumerable.Range(0, end.Count)
            .Where(i => after[i] > home * before[i])
            .OrderByDescending(i => end.LogTarget(i, 1))
            .GroupBy(i => Math.ILogB(after[i]))
            .SelectMany(band => band.Index())
            .OrderBy(place => place.Index)
            .Select(place => place.Item);
        if (First(end, stopped, count) is not { } climbers)
        {
            return null;
        }

        double[] squares = Distances(climbers, clusters);
        for (int climber = 0; climber < count; climber++)
        {
            climbers.StepSizes[climber] = FirstStep * Math.Sqrt(squares[climber] / end.Dimensions);
        }

        return (climbers, Math.Min(2 * wanted, allowed / count));
    }

    /// <summary>
    /// Gives a cluster for each new mode, sized by its climber's step, and moves some members there. Independence
    /// proposals then give the mode its true share, which may be none.
    /// </summary>
    public static (PointCluster[] Found, Population Members) Settle(
        Population climbers, Gaussian shape, PointCluster[] known, Population members)
    {
        double typical = new Proposal(known).LogWeights(members).Order().ElementAt(members.Count / 2);
        List<PointCluster> found = [];
        members = Population.Join([members]);
        foreach (int index in Enumerable.Range(0, climbers.Count).OrderByDescending(i => climbers.LogTarget(i, 1)))
        {
            // At its rate of acceptance, a climber's step is about this many of its mode's deviations.
            (Population climber, int dimensions) = (climbers.Pick([index]), shape.Dimensions);
            double width =
                climber.StepSizes[0] / (MoveTuner.OptimalScale * (1 + (1.0 / dimensions)) / Math.Sqrt(dimensions));
            double[] place = [.. Enumerable.Range(0, dimensions).Select(j => climber[j][0])];
            Gaussian mode = shape.With(place, (i, j) => width * width * shape[i, j]);
            var cluster = new PointCluster(0.5, mode, mode);
            double logMass = new Proposal([cluster]).LogWeights(climber)[0] - typical;
            if (found.Count < MostFound && logMass > -Negligible - (2 * dimensions)
                && IsFar(Distances(climber, [.. known, .. found])[0], climber))
            {
                for (int member = found.Count; member < members.Count; member += 4 * MostFound)
                {
                    members.Copy(climber, 0, member, 1);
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
