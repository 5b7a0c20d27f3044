using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>Adaptive importance sampling: pilot rounds, after each of which the mixture is fitted again.</summary>
internal sealed class AdaptiveRounds(Prober prober)
{
    // A round's share of the plan. Larger rounds fit better, and leave fewer final samples. Tuned.
    private const double TightRoundShare = 0.07;
    private const double SmallRoundShare = 0.035;
    private const double RoundShare = 0.05;
    private const int FewestDraws = 16;
    private const int MostRounds = 8;

    // The rounds end once this share of the draws is effective, or the lesser share if a round has multiplied the
    // effective hits by less than the least gain. Higher values buy more rounds. Tuned.
    private const double GoodEfficiency = 0.15;
    private const double StagnantEfficiency = 0.03;
    private const double LeastGain = 1.3;

    // No round ends beyond this share of the plan. The difference is kept for tracing regions.
    private const double EndOfRounds = 0.58;
    private const double EndOfRoundsBeforeTracing = 0.52;

    // Spread evenly over the normal components, so that each gets draws. The final samples need less. Tuned.
    private const double EvenShare = 0.25;
    private const double FinalEvenShare = 0.08;

    // After regions are traced: the most rounds, and each one's share of the plan with and without a fit.
    private const int MostRegionRounds = 4;
    private const double FittingShare = 0.04;
    private const double CheckingShare = 0.015;

    // The effective hits from which a round gives an interim interval, and from which it gives the event's scale.
    private const int FewestForInterval = 20;
    private const int FewestForScale = 5;

    private readonly List<Round> _rounds = [];

    public DensityFit Fit { get; } = new(prober);

    public Mixture Mixture { get; private set; } = Mixture.Unbiased;

    /// <summary>Weighted points of the event. There are none if the search never reached it.</summary>
    public List<Point> Hits { get; set; } = [];

    public Round? Last => _rounds.LastOrDefault();

    /// <summary>Runs rounds from the first components, until the density is efficient or no longer improves.</summary>
    public void Refine(bool precedesTracing)
    {
        Fit.ShareEvenly();
        double end = (precedesTracing ? EndOfRoundsBeforeTracing : EndOfRounds) * prober.Plan;
        bool isSmall = prober.HasFewDimensions, isLast = false;
        int fewest = isSmall ? 2 : 3;
        double share = prober.Plan < Prober.TightPlan ? TightRoundShare : isSmall ? SmallRoundShare : RoundShare;
        while (!isLast && prober.Allow(share, FewestDraws) is >= FewestDraws and var size)
        {
            var round = new Round(prober, Fit.Mixture, size);
            double gain = _rounds.Count == 0 ? 1 : round.Effective / _rounds[^1].Effective;
            _rounds.Add(round);
            double expected = Math.Max(round.Probability, Repeatable.Exp(-Fit.Mixture.LogUnit));
            if (round.UndefinedProbability > DensitySearch.MostUndefined * expected)
            {
                prober.EvaluateStrictly(round.Undefined!);
            }

            bool isSettled = _rounds.Count >= fewest
                && round.Effective > (gain < LeastGain ? StagnantEfficiency : GoodEfficiency) * size;
            bool mustEnd = _rounds.Count == MostRounds || prober.Spent + size > end;
            isLast = isSettled || mustEnd;
            if (round.Hits.Count > 0)
            {
                // In many dimensions a refit would overfit the hits that set the shares, so the last round has none.
                Learn(round);
                bool hasGrown = (isSmall || !isLast) && Fit.Refit(Round.Pool(_rounds), round.Hits);
                isLast &= mustEnd || !hasGrown;
                Fit.Reshare(round.Hits, even: isLast ? FinalEvenShare : EvenShare);
            }
        }

        Hits = Round.Pool(_rounds);
        Mixture = Hits.Count > 0 ? Fit.Mixture : Mixture.Unbiased;
        if (Hits.Count > 0 && isSmall)
        {
            Mixture = Splitting.Improve(Mixture, Hits, _rounds[^1].Effective / _rounds[^1].Size);
        }
    }

    /// <summary>Takes in the traced regions, and runs rounds that fit them and their shares.</summary>
    public void RefineRegions(TracedRegions regions)
    {
        Mixture = regions.Mixture;
        if (!Mixture.Components.OfType<WideComponent>().Any())
        {
            var wide = new WideComponent(1 + (2 * Mixture.LogUnit / prober.Dimensions));
            Mixture =
                new([.. Mixture.Components, wide], [.. Mixture.Shares, WideComponent.DefensiveShare], Mixture.LogUnit);
        }

        bool IsExact(int component) => regions.Finds[component - regions.First.Components.Length].Region.IsFlat;
        bool needsFit = regions.Finds.Exists(find => !find.Region.IsFlat);
        int rounds = needsFit ? MostRegionRounds : 1;

        // The failure modes need a little of what is left, and further rounds must leave the final samples enough.
        int size = prober.Allow(needsFit ? FittingShare : CheckingShare, most: 3 * prober.Left / 4);
        List<Round> own = [];
        while (size > 0 && own.Count < rounds && (own.Count == 0 || prober.Left > prober.Plan / 5))
        {
            own.Add(new(prober, Mixture, size));
            if (own[^1].Hits.Count > 0)
            {
                _rounds.Add(own[^1]);
                Learn(own[^1]);
                Hits = Round.Pool([.. own.Where(round => round.Hits.Count > 0)]);
                Mixture = RegionFit.Improve(Mixture, Hits, IsExact);
            }
        }

        Mixture = Hits.Count > 0 ? Mixture : Mixture.Unbiased;
    }

    private void Learn(Round round)
    {
        double reach = round.Effective < FewestForInterval
            ? double.PositiveInfinity
            : 3 / Math.Sqrt(round.Effective) * Math.Abs(round.Value);
        prober.SetInterim(round.Value, Math.Max(0, round.Value - reach),
            Math.Min(prober.MostPossible, round.Value + reach));
        if (round.Effective >= FewestForScale && round.Probability > Tiny.Probability)
        {
            Fit.Expect(Repeatable.Log(round.Probability));
        }
    }
}
