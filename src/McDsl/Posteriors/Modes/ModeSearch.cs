using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Looks for the modes that annealing lost. A narrow mode has little mass at a low power of the likelihood, and in many
/// dimensions even a wide one dies out by chance. So this climbs to the population's own peak, and then from the points
/// that the peaks so far explain least.
/// </summary>
/// <param name="plan">The run's.</param>
/// <param name="limit">The most evaluations, which only a posterior with lost modes comes near.</param>
/// <param name="members">The population, at the posterior.</param>
/// <param name="proposal">What has been fitted to it.</param>
internal sealed class ModeSearch(ChainPlan plan, long limit, Population members, Proposal proposal)
{
    // As shares of the evaluations that warm-up was sized for: for new points, for more of them once a mode has proved
    // to be lost, for climbs that find nothing, and for one peak's mixed derivatives.
    private const double SurveyShare = 0.03;
    private const double SecondSurveyShare = 0.1;
    private const double ClimbingShare = 0.02;
    private const double RefiningShare = 0.08;

    // The share for climbs that find only peaks that are known or minor, such as those that trace a bent ridge.
    private const double MinorShare = 0.06;

    // How many climbs in a row must find nothing before the search ends: however little budget there is, and however
    // much.
    private const int LeastPatience = 2;
    private const int MostPatience = 12;

    // A mode that is shaped like the metric takes three to eight iterations. After more, its own shape is measured.
    private const int IterationsPerLeg = 10;
    private const int MostLegs = 3;

    // Each lost mode adds to the cost of every step of the chains.
    private const int MostLost = 16;
    private const int MostPeaks = 32;

    // In logs. A mode with 1e-6 of the mass, 100 deviations away, still adds 1 % to a variance.
    private const double Negligible = 14;

    // A peak with under 1 % of the mass gets a term, but no members and no longer search. It is often a part of a known
    // mode, such as the tip of a ridge or the neck of a funnel, where members would stick.
    private const double Minor = 5;

    // In logs, how far above the usual the importance weight is at a lost peak. A fit's noise makes up to about 3.
    private const double LostLogWeight = 6;

    // Where fewer are expected, there may be none by chance.
    private const int FewestMembers = 8;

    private readonly List<Peak> _peaks = [];
    private readonly int _dimensions = members.Dimensions;

    // Where a proposal fits, its log weight is the log of the mass that it covers.
    private readonly double _logMass = Median(proposal.LogWeights(members.Living()));

    /// <summary>The peaks whose mass counts.</summary>
    public Peak[] Peaks => [.. _peaks.Where(Counts)];

    /// <summary>Whether it has found lost modes, and has not gone on until it found no more.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>The evaluations so far, which the caller counts.</summary>
    public long Spent { get; set; }

    public long Limit => limit;

    // Laplace's approximation falls short for heavy tails, but then does so at the first peak too.
    private double LogUnit => Math.Min(_logMass, _peaks[0].LogMass);

    private bool MayRefine => !proposal.ShapeOf(0).IsDiagonal
        && _dimensions * (_dimensions + 1) <= Math.Min(RefiningShare * plan.Expected, (limit - Spent) / 2);

    private bool HasRoom => _peaks.Count < MostPeaks && _peaks.Count(peak => peak.IsLost) < MostLost;

    // A mode's basin shrinks as its width to the power of the dimension. In three or fewer, one survey sees enough.
    private bool MayHideMore => _dimensions > 3 && HasRoom && _peaks.Skip(1).Any(peak => peak.IsLost);

    /// <summary>Whether some evaluations allow for a few climbs.</summary>
    public static bool IsWorthwhile(long limit, int dimensions) => limit >= 12L * Ascent.Cost(dimensions);

    /// <summary>
    /// Yields points, which the caller evaluates in place before it asks for more. It may stop asking.
    /// </summary>
    public IEnumerable<Population> Run(Survey survey, ScoreMap map, StreamKey key)
    {
        Population best = members.Pick([Enumerable.Range(0, members.Count).MaxBy(i => members.LogTarget(i, 1))]);
        var home = new Ascent(best, proposal.NearestShape(best), reach: 2);
        foreach (Population points in Climb(home).Concat(Record(home)))
        {
            yield return points;
        }

        List<Population> surveyed = [members];
        List<double[]> tried = [];
        for (int round = 0; round == 0 || (round == 1 && MayHideMore); round++)
        {
            double share = round == 0 ? SurveyShare : SecondSurveyShare;
            double count = Math.Min(share * plan.Expected, (limit - Spent) / 2);
            Peak centre = _peaks.FindLast(peak => peak.IsLost) ?? _peaks[0];
            surveyed.Add(Survey.Lay(centre, _peaks.MaxBy(peak => peak.Shape.LogVolume)!, (int)count, key.With(~round)));
            yield return surveyed[^1];
            foreach (Population points in MultiStart(new(survey.With(surveyed), map, tried)))
            {
                yield return points;
            }
        }
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);

    /// <summary>Joins the points that some climbs ask for next.</summary>
    private static IEnumerable<Population> InStep(IEnumerable<IEnumerable<Population>> climbs)
    {
        List<IEnumerator<Population>> running = [.. climbs.Select(climb => climb.GetEnumerator())];
        while ((running = running.FindAll(climb => climb.MoveNext())).Count > 0)
        {
            var joined = Population.Join([.. running.Select(climb => climb.Current)]);
            yield return joined;
            for (int k = 0, place = 0; k < running.Count; place += running[k++].Current.Count)
            {
                running[k].Current.Copy(joined, place, 0, running[k].Current.Count);
            }
        }
    }

    /// <summary>Climbs from the starts in turn, until several in a row have found nothing.</summary>
    private IEnumerable<Population> MultiStart(StartRanking starts)
    {
        _peaks.ForEach(starts.Explain);

        // Few dimensions make small passes, so several climbs share each.
        int together = Math.Clamp(16 / _dimensions, 1, 4), fruitless = 0;
        long share = (long)(ClimbingShare * plan.Expected), start = Spent, allowed = Spent + share;
        while (HasRoom && fruitless < (Spent < allowed ? MostPatience : LeastPatience))
        {
            (Ascent[] climbs, int known) = (Starts(starts, together), _peaks.Count);
            IEnumerable<Population> climbing = InStep(climbs.Select(Climb));
            foreach (Population points in climbing.Concat(climbs.SelectMany(climb => Record(climb))))
            {
                yield return points;
            }

            List<Peak> found = _peaks[known..];
            found.ForEach(starts.Explain);
            (fruitless, allowed) =
                found.Exists(peak => peak.IsLost) ? (0, Spent + share) : (fruitless + together, allowed);
            IsUnfinished &= fruitless < LeastPatience;
            if (found.Exists(Counts) && Spent < start + (MinorShare * plan.Expected))
            {
                (fruitless, allowed) = (0, Math.Max(allowed, Spent + (share / 2)));
            }
        }
    }

    private Ascent[] Starts(StartRanking starts, int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ => starts.Next()).OfType<Population>().Select(start =>
            new Ascent(start, _peaks[0].Shape, Math.Sqrt(_peaks[0].Distances(start)[0] / _dimensions))),
    ];

    private IEnumerable<Population> Climb(Ascent climb) =>
        climb.Climb(_peaks, MayRefine ? IterationsPerLeg : MostLegs * IterationsPerLeg);

    /// <summary>Adds the peak that a climb has ended at, if it is new, or else goes on with a better metric.</summary>
    private IEnumerable<Population> Record(Ascent climb, int leg = 1)
    {
        if (_peaks.Exists(peak => peak.Attracts(climb.Top)))
        {
            yield break;
        }

        // A climb may stall short of a cusp. Then no valley lies between it and the peak.
        double height = climb.Top.LogTarget(0, 1);
        if (_peaks.Where(peak => peak.Height > height - 1).MinBy(peak => peak.Distances(climb.Top)[0]) is { } near
            && height > near.Height - Negligible - _dimensions)
        {
            double[] halfway = [.. climb.Top.Scores(0).Zip(near.Shape.Mean, (one, other) => (one + other) / 2)];
            Population middle = climb.Top.At([halfway]);
            yield return middle;
            if (middle.LogTarget(0, 1) >= height)
            {
                yield break;
            }
        }

        // It is kept at once, in case the budget ends before its mixed derivatives are known.
        Keep(climb.Summit());
        if (!MayRefine)
        {
            yield break;
        }

        foreach (Population points in climb.Refine())
        {
            yield return points;
        }

        Peak refined = climb.Summit();
        _peaks.RemoveAt(_peaks.Count - 1);
        bool isShort = leg < MostLegs
            && (refined.Height > height + 1 || (_peaks.Count > 0 && !Counts(refined) && climb.PromisedGain > 1));
        if (!isShort)
        {
            Keep(refined);
        }

        if ((isShort ? refined.Point : climb.Spike) is { } start && HasRoom)
        {
            var further = new Ascent(start, refined.Shape, reach: 1 + Math.Sqrt(climb.PromisedGain));
            foreach (Population points in Climb(further).Concat(Record(further, leg + 1)))
            {
                yield return points;
            }
        }
    }

    private void Keep(Peak peak)
    {
        double logWeight = proposal.LogWeights(peak.Point)[0] - _logMass;
        double expected = members.Count / (1 + Repeatable.Exp(_logMass - peak.LogMass));

        // In d dimensions, all but under 1 % of a normal law is within this squared distance.
        int within = peak.Distances(members).Count(square => square < (2 * _dimensions) + 8);
        bool isLost = peak.LogMass > (_peaks.Count > 0 ? LogUnit : _logMass) - Minor
            && (logWeight > LostLogWeight || (expected > FewestMembers && within < expected / 4));
        IsUnfinished |= isLost && _peaks.Count > 0;
        _peaks.Add(peak with { IsLost = isLost });
    }

    private bool Counts(Peak peak) => peak.LogMass > LogUnit - Negligible;
}
