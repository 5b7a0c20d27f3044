using McDsl.Distributions;
using McDsl.Execution;
using McDsl.Numerics;
using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Finds a biasing density: it scouts the inputs' own law, lists any cut sets, climbs to each failure mode, refines a
/// mixture in rounds of importance sampling, and looks for the regions that it misses.
/// </summary>
internal sealed class DensitySearch(Prober prober, bool isProbability, double confidence, bool tracesRegions)
{
    /// <summary>Where the model is undefined more often than this share of the event, the run has no answer.</summary>
    public const double MostUndefined = 0.01;

    // An event this common gains nothing from biasing.
    private const double Common = 0.2;

    private const int FewestScouts = 18;

    // The smallest search holds this many values for each input at once: scouts, chains, a round and histograms.
    private const int FewestPointsKept = 200;

    private const int MostRounds = 8;
    private const int FewDimensions = 3;

    // After regions are traced: the most rounds, and each one's share of the plan if the parts need fitting or do not.
    private const int MostRegionRounds = 4;
    private const double FittingShare = 0.04;
    private const double CheckingShare = 0.015;

    // Five standard deviations: where the event lies, for all that is known, when no search has reached it.
    private const double UsualLogProbability = -15;

    private readonly DensityFit _fit = new(prober);
    private readonly List<Round> _rounds = [];
    private readonly Climb _climb = new(prober);
    private Mixture _mixture = Mixture.Unbiased;

    // Weighted points of the event. There are none if the search never reached it.
    private List<Point> _hits = [];
    private double _unreached;
    private double _unlisted;
    private bool _hasSwept = true;

    /// <summary>The share of the plan that the rounds may reach. What a sweep would take is left for tracing.</summary>
    private double LastRoundBy => _hasSwept ? 0.58 : 0.52;

    private double Probability => _rounds.Count > 0 ? _rounds[^1].Probability : 0;

    public SearchOutcome Run()
    {
        FindDensity();
        List<FoundMode> modes = ModeReport.Find(prober, _hits, _mixture);
        return new()
        {
            Plan = prober.FullPlan,
            Spent = prober.Spent,
            WasHurried = prober.WasHurried,
            HasHits = _hits.Count > 0,
            Probability = Probability,
            Unreached = _unreached,
            Unlisted = _unlisted,
            Unfinished = Repeatable.Exp(_climb.Unfinished),
            MostLikely = Repeatable.Exp(_climb.MostLikely),
            Interim = (prober.Interim.Value, prober.Interim.Lower, prober.Interim.Upper),
            Modes = modes,
            Mixture = _mixture,
        };
    }

    private void FindDensity()
    {
        prober.Suppose(0, 0, prober.MostPossible);
        prober.RequireMemory(FewestScouts);
        (List<Point> scouts, Readings readings) = Scout();
        _hits = [.. scouts.Where((_, i) => readings.FirstFailing(i) >= 0)];
        _hits.ForEach(hit => hit.Weight = 1);
        if (isProbability)
        {
            (double lower, double upper) = BinomialInterval.Of(_hits.Count, scouts.Count, confidence);
            prober.Suppose((double)_hits.Count / scouts.Count, lower, upper);
        }

        if (_hits.Count >= Common * scouts.Count)
        {
            return;
        }

        prober.RequireMemory(FewestPointsKept);
        int scouted = prober.Spent;
        CutSets? cuts = _fit.Cuts = CutSearch.Run(prober);
        if (cuts is not { IsPureTree: true })
        {
            _climb.Run(scouts, readings, spentElsewhere: prober.Spent - scouted);
        }

        if (Start(cuts))
        {
            _fit.ShareEvenly();
            Refine();
        }

        double unfound = tracesRegions && cuts is not { IsPureTree: true } ? TraceRegions(cuts) : 0;

        // The final samples would seldom include a point as heavy as all of them together should be.
        _unreached = _climb.Beyond(_mixture, Probability * prober.Plan / 4);
        _unlisted = (cuts?.Unseen(_mixture, prober.Plan / 2.0) ?? 0) + (unfound * Probability);
    }

    /// <summary>Draws from the inputs' own law. The first few show how many modes there are.</summary>
    private (List<Point> Scouts, Readings Readings) Scout()
    {
        List<Point> Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Point(prober.Dice.Normals(prober.Dimensions)))];
        Readings first = prober.Margins(Draw(prober.Allow(0.001, 4, 32)));
        prober.Modes = 1 + Enumerable.Range(0, first.Modes)
            .LastOrDefault(mode => first.Name(0, mode) >= 0 || first.Of(mode).Min() < Margins.Far);
        double share = prober.Plan < Prober.TightPlan ? 0.04 : 0.02;
        List<Point> scouts = Draw(prober.Allow(share, FewestScouts, prober.Dimensions <= FewDimensions ? 400 : 2000));
        return (scouts, prober.Margins(scouts));
    }

    /// <summary>Makes the first parts, if any search has reached the event.</summary>
    private bool Start(CutSets? cuts)
    {
        if (_climb.Particles.Count == 0 && cuts is null)
        {
            return StartFromSweeps();
        }

        double logProbability = Math.Max(_climb.LogProbability, cuts?.LogProbability ?? double.NegativeInfinity);
        Estimate known = prober.Interim;
        prober.Interim = isProbability
            ? known with { Value = Math.Clamp(Repeatable.Exp(logProbability), known.Lower, known.Upper) }
            : known;
        _fit.Expect(logProbability);
        if (_climb.Particles.Count > 0)
        {
            _fit.Start(_climb.Particles);
        }

        cuts?.Seeds.ForEach(_fit.Cover.AddAt);
        _hasSwept = !tracesRegions;
        if (_hasSwept && cuts is not { IsPureTree: true })
        {
            Sweep.Run(prober, Math.Sqrt(_fit.Cover.EventSquare), _fit.Cover.Holds).ForEach(_fit.Cover.AddAt);
        }

        return true;
    }

    private bool StartFromSweeps()
    {
        foreach (double distance in (ReadOnlySpan<double>)[4, 6.5, 9])
        {
            if (Sweep.Run(prober, distance, _ => false) is { Count: > 0 } found)
            {
                double nearest = Math.Sqrt(found.Min(point => point.Square));
                _fit.Expect(Repeatable.Log(StandardNormal.Survival(Math.Min(nearest, 36))));
                found.OrderBy(point => point.Square).ToList().ForEach(_fit.Cover.AddAt);
                return true;
            }
        }

        return false;
    }

    private void Refine()
    {
        bool isSmall = prober.Dimensions <= FewDimensions, isLast = false;
        int fewest = isSmall ? 2 : 3;
        double share = prober.Plan < Prober.TightPlan ? 0.07 : isSmall ? 0.035 : 0.05;
        while (!isLast && prober.Allow(share, 16) is >= 16 and var size)
        {
            var round = new Round(prober, _fit.Mixture, size);
            double gain = _rounds.Count == 0 ? 1 : round.Effective / _rounds[^1].Effective;
            _rounds.Add(round);
            double expected = Math.Max(round.Probability, Repeatable.Exp(-_fit.Mixture.LogUnit));
            if (round.UndefinedProbability > MostUndefined * expected)
            {
                prober.Insist(round.Undefined!);
            }

            bool isSettled = _rounds.Count >= fewest && round.Effective > (gain < 1.3 ? 0.03 : 0.15) * size;
            bool mustEnd = _rounds.Count == MostRounds || prober.Spent + size > LastRoundBy * prober.Plan;
            isLast = isSettled || mustEnd;
            if (round.Hits.Count > 0)
            {
                // In many dimensions a fit flatters its own points, so there the last round only sets the shares.
                Learn(round);
                bool hasGrown = (isSmall || !isLast) && _fit.Refit(Round.Pool(_rounds), round.Hits);
                isLast &= mustEnd || !hasGrown;
                _fit.Reshare(round.Hits, even: isLast ? 0.08 : 0.25);
            }
        }

        _hits = Round.Pool(_rounds);
        _mixture = _hits.Count > 0 ? _fit.Mixture : Mixture.Unbiased;
        if (_hits.Count > 0 && prober.Dimensions <= FewDimensions)
        {
            _mixture = Splitting.Improve(_mixture, _hits, _rounds[^1].Effective / _rounds[^1].Size);
        }
    }

    /// <summary>Adds parts for the regions that the density misses.</summary>
    /// <returns>Roughly the worth of those that may be left, as a share of what is known.</returns>
    private double TraceRegions(CutSets? cuts)
    {
        var coverage = new Coverage(prober, _mixture, _rounds.LastOrDefault(), hasCuts: cuts is not null);
        prober.AllowRegions();
        double logProbability = _mixture == Mixture.Unbiased ? UsualLogProbability : -_mixture.LogUnit, unfound = 0;
        int[] switches = cuts is null ? [] : [.. Switch.Among(prober.Inputs).Select(input => input.Column)];
        bool hasFoundMore = false, isComplete = cuts is null;
        foreach (Setting setting in (cuts?.Gates ?? []).Prepend([]).Select(gate => new Setting(switches, gate)))
        {
            double score = Vectors.Score(logProbability - Repeatable.Log(setting.Probability));
            var search = new RegionSearch(prober, coverage, score, setting);
            search.Run(_hits, _climb.Particles);
            (hasFoundMore, unfound) = (hasFoundMore || search.HasFoundMore, unfound + search.Unfound);
            if (search.WasCutShort)
            {
                isComplete = false;
                break;
            }
        }

        if (hasFoundMore || coverage.IsBetterThanFirst(_hits))
        {
            // In a tree, a climb may have been on its way to a cut that no probe can show.
            RefineRegions(coverage);
            _climb.Excuse(isComplete ? [.. coverage.Finds.Select(find => find.Region.Mode)] : []);
        }

        return unfound;
    }

    private void RefineRegions(Coverage coverage)
    {
        _mixture = coverage.Mixture;
        if (!_mixture.Parts.OfType<WidePart>().Any())
        {
            var wide = new WidePart(1 + (2 * _mixture.LogUnit / prober.Dimensions));
            _mixture = new([.. _mixture.Parts, wide], [.. _mixture.Shares, RegionFit.WideShare], _mixture.LogUnit);
        }

        bool IsExact(int part) => coverage.Finds[part - coverage.First.Parts.Length].Region.IsFlat;
        bool needsFit = coverage.Finds.Exists(find => !find.Region.IsFlat);
        int rounds = needsFit ? MostRegionRounds : 1;

        // The failure modes need a little of what is left, and further rounds must leave the final samples enough.
        int size = prober.Allow(needsFit ? FittingShare : CheckingShare, most: 3 * prober.Left / 4);
        List<Round> own = [];
        while (size > 0 && own.Count < rounds && (own.Count == 0 || prober.Left > prober.Plan / 5))
        {
            own.Add(new(prober, _mixture, size));
            if (own[^1].Hits.Count > 0)
            {
                _rounds.Add(own[^1]);
                Learn(own[^1]);
                _hits = Round.Pool([.. own.Where(round => round.Hits.Count > 0)]);
                _mixture = RegionFit.Improve(_mixture, _hits, IsExact);
            }
        }

        _mixture = _hits.Count > 0 ? _mixture : Mixture.Unbiased;
    }

    private void Learn(Round round)
    {
        double reach = round.Effective < 20
            ? double.PositiveInfinity
            : 3 / Math.Sqrt(round.Effective) * Math.Abs(round.Value);
        prober.Suppose(round.Value, Math.Max(0, round.Value - reach),
            Math.Min(prober.MostPossible, round.Value + reach));
        if (round.Effective >= 5 && round.Probability > 1e-300)
        {
            _fit.Expect(Repeatable.Log(round.Probability));
        }
    }
}
