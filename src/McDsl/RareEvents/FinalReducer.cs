using McDsl.Estimators;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// A mean's reducer for the samples after a search. It counts the search's evaluations, and holds the result against
/// what the search saw. Its summary starts with the samples where the model is undefined: their weight, and the
/// heaviest one's weight, block and row. The mean's follows.
/// </summary>
internal sealed class FinalReducer(MeanReducer mean, SearchOutcome search, Estimate interim)
    : Reducer, IRareEventReducer
{
    private const int HeadLength = 4;

    // As shares of the estimate: what the heaviest draws, and what the density may miss, can be with no warning.
    // Lower values warn more runs that are right, and higher ones let more miss silently. Tuned.
    private const double MostOfOneDraw = 0.02;
    private const double MostUnreached = 0.05;

    // With fewer, and degenerate weights, the interval also reaches up to what subset simulation gave.
    private const double FewestEffective = 100;

    // These give the defensive component about 80 draws in which to hit a region that was missed.
    private const int FewestToStopOn = 2048;

    public double RoughProbability => search.Probability;

    public override int SummaryLength => HeadLength + mean.SummaryLength;

    public override int ScratchColumns => mean.ScratchColumns;

    public override int SkippableOutputs => 1;

    public override bool ForgivesFailures => mean.Plan.IsBiased;

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        Span<double> outputs = values.Output(0)[..block.Count];
        if (!ForgivesFailures || (mean.Plan.Skips && !mean.Plan.IsProbability) || RowMasks.AllFinite(outputs))
        {
            mean.Summarize(block, values, scratch, summary[HeadLength..]);
            return;
        }

        var defined = new BlockValues();
        defined.Rent(1);
        values.LogWeights.CopyTo(defined.LogWeights);
        for (int i = 0; i < outputs.Length; i++)
        {
            defined.Output(0)[i] = double.IsFinite(outputs[i]) ? outputs[i] : 0;
            if (!double.IsFinite(outputs[i]) && Repeatable.Exp(values.LogWeights[i]) is var weight)
            {
                AddUndefined(summary, [weight, weight, block.Index, i]);
            }
        }

        mean.Summarize(block, defined, scratch, summary[HeadLength..]);
        defined.Return();
    }

    public override void Merge(Span<double> summary, ReadOnlySpan<double> following)
    {
        AddUndefined(summary, following);
        mean.Merge(summary[HeadLength..], following[HeadLength..]);
    }

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        Estimate estimate = mean.Headline(summary[HeadLength..]);
        long own = estimate.Samples;
        if (own == 0 || !double.IsFinite(estimate.HalfWidth))
        {
            return interim with { Samples = search.Spent + own };
        }

        estimate = estimate with
        {
            Samples = search.Spent + own,
            VarianceReduction = estimate.VarianceReduction * own / (search.Spent + own),
        };
        return mean.Plan.IsBiased
            ? AllowForMissed(ClearWeightWarning(AllowForUndefined(estimate, summary[0] / own), summary[HeadLength..]))
            : !search.HasHits && estimate.Warnings.Has(EstimateWarnings.FewHits) ? Stalled(estimate)
            : estimate;
    }

    public override bool MayStopOn(in Estimate headline)
    {
        // A count's exact interval holds however few the hits are, so it can meet an absolute target.
        bool isCount = mean.Plan.IsProbability && !mean.Plan.IsBiased;
        EstimateWarnings harmless = isCount ? EstimateWarnings.FewHits | EstimateWarnings.SearchStalled : 0;
        return headline.Samples >= search.Spent + FewestToStopOn
            && base.MayStopOn(headline with { Warnings = headline.Warnings & ~harmless });
    }

    /// <summary>The heaviest sample at which the model is undefined, if those matter beside the event.</summary>
    public (long Block, int Row)? Fault(ReadOnlySpan<double> summary, in Estimate estimate)
    {
        double hits = mean.Plan.IsProbability ? Math.Max(estimate.Value, search.Probability) : search.Probability;
        return summary[0] > DensitySearch.MostUndefined * hits * (estimate.Samples - search.Spent)
            ? ((long)summary[2], (int)summary[3])
            : null;
    }

    private static void AddUndefined(Span<double> summary, ReadOnlySpan<double> following)
    {
        summary[0] += following[0];
        if (following[1] > summary[1])
        {
            following[1..HeadLength].CopyTo(summary[1..]);
        }
    }

    private static Estimate Stalled(in Estimate estimate) =>
        estimate with { Warnings = estimate.Warnings | EstimateWarnings.SearchStalled };

    /// <summary>Undefined samples count as 0, and the interval reaches up to their all being typical hits.</summary>
    private Estimate AllowForUndefined(in Estimate estimate, double probability) => estimate with
    {
        Upper = Raised(estimate, probability),
        Warnings = estimate.Warnings
            | (ContributionOf(probability, estimate) > estimate.StandardError ? EstimateWarnings.SkippedSamples : 0),
    };

    /// <summary>What a region would add to the estimate if its samples were typical hits.</summary>
    private double ContributionOf(double probability, in Estimate estimate) =>
        mean.Plan.IsProbability || !(search.Probability > 0)
            ? probability
            : probability / search.Probability * Math.Abs(estimate.Value);

    private double Raised(in Estimate estimate, double probability) => Math.Min(
        estimate.Upper + ContributionOf(probability, estimate), mean.Plan.IsProbability ? 1 : double.PositiveInfinity);

    /// <summary>
    /// A good density leaves so little variance that one draw of the defensive component can make up much of it. The
    /// replicates' interval allows for that, so it is a fault only if the heaviest draws are also much of the estimate.
    /// </summary>
    private Estimate ClearWeightWarning(in Estimate estimate, ReadOnlySpan<double> summary)
    {
        SampleMoments terms = new MeanSummary(mean.Plan, summary).Totals.Terms;
        return Math.Sqrt(Math.Sqrt(terms.Fourths)) < MostOfOneDraw * Math.Abs(terms.Mean) * terms.Count
            ? estimate with { Warnings = estimate.Warnings & ~EstimateWarnings.DegenerateWeights }
            : estimate;
    }

    /// <summary>
    /// A density that misses a region of the event gives too little, with no sign of it in its own samples.
    /// </summary>
    private Estimate AllowForMissed(Estimate estimate)
    {
        double found = mean.Plan.IsProbability ? estimate.Upper : 2 * search.Probability;
        double open = search.Unfinished, unreached = search.Unreached + search.Unlisted;
        double missed = (unreached > MostUnreached * found ? unreached : 0) + (open > found ? open : 0);
        bool isStalled = missed > 0;
        bool isWeak = estimate.EffectiveSamples < FewestEffective
            && estimate.Warnings.Has(EstimateWarnings.DegenerateWeights);
        if (!isStalled && !isWeak)
        {
            // Known cuts leave so little error that even a minor one which is missing would show.
            return estimate with { Upper = Raised(estimate, search.Unlisted) };
        }

        // The levels' own estimate is rough, but misses nothing that their chains have reached.
        double most = Math.Max(found, search.MostLikely) + missed;
        double upper = mean.Plan.IsProbability ? Math.Min(1, most) : estimate.Upper * most / found;
        estimate = estimate with { Upper = upper >= estimate.Upper ? upper : double.PositiveInfinity };
        return isStalled ? Stalled(estimate) : estimate;
    }
}
