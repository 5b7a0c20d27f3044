using McDsl.Distributions;
using McDsl.Runtime;
using McDsl.Simd;
using McDsl.Statistics;

namespace McDsl.Estimators.RareEvents;

/// <summary>
/// Finds a biasing density: it scouts the inputs' own law, lists any cut sets, climbs to each failure mode, sweeps for
/// regions that no margin led to, and refines a mixture in rounds of importance sampling.
/// </summary>
internal sealed class DensitySearch(Prober prober, bool isProbability, double confidence)
{
    /// <summary>Where the model is undefined more often than this share of the event, the run has no answer.</summary>
    public const double MostUndefined = 0.01;

    // An event this common gains nothing from biasing.
    private const double Common = 0.2;

    private const int MostRounds = 8;
    private const int FewDimensions = 3;

    private readonly DensityFit _fit = new(prober);
    private readonly List<Round> _rounds = [];
    private readonly Climb _climb = new(prober);
    private Mixture _mixture = Mixture.Unbiased;

    // Weighted points of the event. There are none if the search never reached it.
    private List<Point> _hits = [];
    private double _unreached;
    private double _unlisted;

    private double Probability => _rounds.Count > 0 ? _rounds[^1].Probability : 0;

    public SearchOutcome Run()
    {
        FindDensity();
        List<FoundMode> modes = ModeReport.Find(prober, _hits, _mixture);
        return new()
        {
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
        prober.Suppose(0, 0, isProbability ? 1 : double.PositiveInfinity);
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

            // The final samples would seldom include a point as heavy as all of them together should be.
            _unreached = _climb.Beyond(_mixture, Probability * prober.Plan / 4);
            _unlisted = cuts?.Unseen(_mixture, prober.Plan / 2.0) ?? 0;
        }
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
        List<Point> scouts = Draw(prober.Allow(share, 18, prober.Dimensions <= FewDimensions ? 400 : 2000));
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
        if (cuts is not { IsPureTree: true })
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
            bool mustEnd = _rounds.Count == MostRounds || prober.Spent + size > 0.58 * prober.Plan;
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

    private void Learn(Round round)
    {
        double reach = round.Effective < 20
            ? double.PositiveInfinity
            : 3 / Math.Sqrt(round.Effective) * Math.Abs(round.Value);
        prober.Suppose(round.Value, Math.Max(0, round.Value - reach),
            Math.Min(isProbability ? 1 : double.PositiveInfinity, round.Value + reach));
        if (round.Effective >= 5 && round.Probability > 1e-300)
        {
            _fit.Expect(Repeatable.Log(round.Probability));
        }
    }
}
