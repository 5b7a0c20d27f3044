using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Finds a biasing density: it samples the inputs' own law, lists any cut sets, reaches each failure mode by subset
/// simulation, refines a mixture in rounds of importance sampling, and looks for the regions that it misses.
/// </summary>
/// <remarks>
/// In this namespace, "tuned" marks an empirical constant. It has no derivation, and rests on the results of the
/// rare-event study alone. Checkpoints of release 0.1.0 replay all but the tracing of regions and the cuts'
/// neighbours, and need the same values.
/// </remarks>
internal sealed class DensitySearch(Prober prober, bool isProbability, double confidence, bool tracesRegions)
{
    /// <summary>Where the model is undefined more often than this share of the event, the run has no answer.</summary>
    public const double MostUndefined = 0.01;

    // An event this common gains nothing from biasing.
    private const double Common = 0.2;

    private const int FewestCrude = 18;

    // The smallest search holds this many values for each input at once: crude draws, chains, a round and histograms.
    private const int FewestPointsKept = 200;

    // Five standard deviations: where the event lies, for all that is known, when no search has reached it.
    private const double UsualLogProbability = -15;

    // Crude sampling's shares of the plan: to count the modes, and then for the first level of subset simulation. More
    // gives that level more starts for its chains, and costs final samples. Tuned.
    private const double ModeCountShare = 0.001;
    private const double CrudeShare = 0.02;
    private const double TightCrudeShare = 0.04;

    // A half-space that is further out has a probability near the least double.
    private const double FurthestScore = 36;

    private readonly AdaptiveRounds _rounds = new(prober);
    private readonly SubsetSimulation _subsets = new(prober);
    private double _unreached;
    private double _unlisted;

    /// <summary>Where to look if subset simulation fails: half-spaces of about 3e-5, 4e-11 and 1e-19.</summary>
    private static ReadOnlySpan<double> FallbackDistances => [4, 6.5, 9];

    private DensityFit Fit => _rounds.Fit;

    private double Probability => _rounds.Last?.Probability ?? 0;

    public SearchOutcome Run()
    {
        FindDensity();
        List<FoundMode> modes = ModeReport.Find(prober, _rounds.Hits, _rounds.Mixture);
        return new()
        {
            Plan = prober.FullPlan,
            Spent = prober.Spent,
            WasHurried = prober.WasHurried,
            HasHits = _rounds.Hits.Count > 0,
            Probability = Probability,
            Unreached = _unreached,
            Unlisted = _unlisted,
            Unfinished = Repeatable.Exp(_subsets.Unfinished),
            MostLikely = Repeatable.Exp(_subsets.MostLikely),
            Interim = (prober.Interim.Value, prober.Interim.Lower, prober.Interim.Upper),
            Modes = modes,
            Mixture = _rounds.Mixture,
        };
    }

    private void FindDensity()
    {
        prober.SetInterim(0, 0, prober.MostPossible);
        prober.RequireMemory(FewestCrude);
        (List<Point> crude, Readings readings) = SampleCrudely();
        _rounds.Hits = [.. crude.Where((_, i) => readings.FirstFailing(i) >= 0)];
        _rounds.Hits.ForEach(hit => hit.Weight = 1);
        if (isProbability)
        {
            (double lower, double upper) = BinomialInterval.Of(_rounds.Hits.Count, crude.Count, confidence);
            prober.SetInterim((double)_rounds.Hits.Count / crude.Count, lower, upper);
        }

        if (_rounds.Hits.Count >= Common * crude.Count)
        {
            return;
        }

        prober.RequireMemory(FewestPointsKept);
        int afterCrude = prober.Spent;
        CutSets? cuts = Fit.Cuts = CutSearch.Run(prober, triesNeighbours: tracesRegions);
        if (cuts is not { IsPureTree: true })
        {
            _subsets.Run(crude, readings, spentElsewhere: prober.Spent - afterCrude);
        }

        bool hasReached = _subsets.Particles.Count > 0 || cuts is not null;
        if (hasReached)
        {
            Start(cuts);
        }

        if (hasReached || StartFromDirections())
        {
            _rounds.Refine(precedesTracing: hasReached && tracesRegions);
        }

        double unfound = tracesRegions && cuts is not { IsPureTree: true } ? TraceRegions(cuts) : 0;

        // The final samples would seldom include a point as heavy as all of them together should be.
        _unreached = _subsets.Beyond(_rounds.Mixture, Probability * prober.Plan / 4);
        _unlisted = (cuts?.Unseen(_rounds.Mixture, prober.Plan / 2.0) ?? 0) + (unfound * Probability);
    }

    /// <summary>Draws from the inputs' own law. The first few show how many modes there are.</summary>
    private (List<Point> Points, Readings Readings) SampleCrudely()
    {
        List<Point> Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Point(prober.Random.Normals(prober.Dimensions)))];
        Readings first = prober.Margins(Draw(prober.Allow(ModeCountShare, 4, 32)));
        prober.Modes = 1 + Enumerable.Range(0, first.Modes)
            .LastOrDefault(mode => first.Name(0, mode) >= 0 || first.Of(mode).Min() < Margins.Far);
        double share = prober.Plan < Prober.TightPlan ? TightCrudeShare : CrudeShare;
        List<Point> crude = Draw(prober.Allow(share, FewestCrude, prober.HasFewDimensions ? 400 : 2000));
        return (crude, prober.Margins(crude));
    }

    /// <summary>Makes the first components from the points of the event that have been found.</summary>
    private void Start(CutSets? cuts)
    {
        double logProbability = Math.Max(_subsets.LogProbability, cuts?.LogProbability ?? double.NegativeInfinity);
        Estimate known = prober.Interim;
        prober.Interim = isProbability
            ? known with { Value = Math.Clamp(Repeatable.Exp(logProbability), known.Lower, known.Upper) }
            : known;
        Fit.Expect(logProbability);
        if (_subsets.Particles.Count > 0)
        {
            Fit.Start(_subsets.Particles);
        }

        cuts?.Seeds.ForEach(Fit.Cover.AddAt);
        if (!tracesRegions && cuts is not { IsPureTree: true })
        {
            DirectionalSearch.Run(prober, Math.Sqrt(Fit.Cover.EventSquare), Fit.Cover.Holds).ForEach(Fit.Cover.AddAt);
        }
    }

    private bool StartFromDirections()
    {
        foreach (double distance in FallbackDistances)
        {
            if (DirectionalSearch.Run(prober, distance, _ => false) is { Count: > 0 } found)
            {
                double nearest = Math.Sqrt(found.Min(point => point.Square));
                Fit.Expect(Repeatable.Log(StandardNormal.Survival(Math.Min(nearest, FurthestScore))));
                found.OrderBy(point => point.Square).ToList().ForEach(Fit.Cover.AddAt);
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds components for the regions that the density misses.</summary>
    /// <returns>Roughly the contribution of those that may be left, as a share of what is known.</returns>
    private double TraceRegions(CutSets? cuts)
    {
        var regions = new TracedRegions(prober, _rounds.Mixture, _rounds.Last, hasCuts: cuts is not null);
        prober.AllowRegions();
        double logProbability = _rounds.Mixture == Mixture.Unbiased ? UsualLogProbability : -_rounds.Mixture.LogUnit;
        double unfound = 0;
        int[] switches = cuts is null ? [] : [.. BasicEvent.Among(prober.Inputs).Select(input => input.Column)];
        bool hasFoundMore = false, isComplete = cuts is null;
        foreach (Setting setting in (cuts?.Gates ?? []).Prepend([]).Select(gate => new Setting(switches, gate)))
        {
            double score = Vectors.Score(logProbability - Repeatable.Log(setting.Probability));
            var search = new RegionSearch(prober, regions, score, setting);
            search.Run(_rounds.Hits, _subsets.Particles);
            (hasFoundMore, unfound) = (hasFoundMore || search.HasFoundMore, unfound + search.Unfound);
            if (search.WasCutShort)
            {
                isComplete = false;
                break;
            }
        }

        if (hasFoundMore || regions.IsBetterThanFirst(_rounds.Hits))
        {
            // In a tree, subset simulation may have been on its way to a cut that no probe can show.
            _rounds.RefineRegions(regions);
            _subsets.DropAbandoned(isComplete ? [.. regions.Finds.Select(find => find.Region.Mode)] : []);
        }

        return unfound;
    }
}
