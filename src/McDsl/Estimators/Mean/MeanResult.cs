using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>Turns a mean's summary into an <see cref="Estimate"/>: its interval, and the reasons to doubt it.</summary>
internal static class MeanResult
{
    // A spread below this share of the values is rounding.
    private const double Rounding = 1e-14;

    /// <summary>The exponent of the output's unit.</summary>
    public static int UnitOf(MeanSummary summary) => summary.Totals.Hits == 0 ? 0 : (int)summary.Exponents[0];

    public static Estimate From(MeanPlan plan, MeanSummary summary)
    {
        ref MeanSummary.Head totals = ref summary.Totals;
        SampleMoments terms = totals.Terms;
        MeanFit fit = MeanFit.Of(plan, summary);
        int unit = UnitOf(summary);
        double value = terms.Count == 0 ? double.NaN : Math.ScaleB(fit.Value, unit);
        double reach = Math.ScaleB(Reach(plan, summary, fit), unit);
        double squares = terms.Squares + (terms.Count * terms.Mean * terms.Mean);
        double effective = !plan.IsWeighted ? totals.Evaluations - totals.Skipped
            : totals.Hits == 0 ? 0 : Math.Min(terms.Count, summary.Magnitudes[0] * summary.Magnitudes[0] / squares);
        var estimate = new Estimate
        {
            Value = value,
            StandardError = plan.IsConstant ? 0 : Math.ScaleB(Math.Sqrt(fit.Variance), unit),
            Lower = value - reach,
            Upper = value + reach,
            Confidence = plan.Confidence,
            Samples = (long)totals.Evaluations,
            EffectiveSamples = effective,
            VarianceReduction = plan.IsPlain ? 1 : VarianceReduction(plan, summary, fit),
            Warnings = (plan.IsConstant ? 0 : Doubts(plan, summary, effective))
                | (plan.MissesSupport ? EstimateWarnings.MissingSupport : 0)
                | (totals.Skipped > 0 ? EstimateWarnings.SkippedSamples : 0)
                | (fit.ContradictsControl ? EstimateWarnings.ControlMismatch : 0)
                | (Intervals.LeavesRange(fit.Value, value) ? EstimateWarnings.OutOfRange : 0),
        };

        // A plain count's interval is exact, whatever the samples have missed.
        if (plan.BlindSpots is { } blindSpots && !(plan.IsProbability && plan.IsPlain))
        {
            var shape = TermShape.Of(terms, unit);
            estimate = blindSpots.Allow(
                estimate,
                new(0, Frame.Identity) { IsEvent = plan.IsProbability },
                Math.ScaleB(Math.Sqrt(fit.OutputVariance), unit),
                shape.Deviation / Math.Sqrt(terms.Count),
                shape);
        }

        return plan.IsProbability && !plan.IsConstant ? AsProbability(plan, totals, estimate)
            : double.IsNaN(value) ? estimate.Unknown()
            : estimate;
    }

    private static double Reach(MeanPlan plan, MeanSummary summary, MeanFit fit)
    {
        if (plan.IsConstant || double.IsInfinity(fit.Variance))
        {
            return plan.IsConstant ? 0 : double.PositiveInfinity;
        }

        double widening = Reliability.Widening(fit.SquaredSkewness, fit.Freedom + 1);
        double reach = StudentT.UpperQuantile((1 - plan.Confidence) / 2, fit.Freedom)
            * widening * Math.Sqrt(fit.Variance);
        SampleMoments terms = summary.Totals.Terms;
        if (plan.Structure.IsIndependent
            || Math.Sqrt(fit.OutputVariance) > Rounding * summary.Magnitudes[0] / terms.Count)
        {
            return reach;
        }

        // A design can hide a step in the output from every replicate or stratum. As with no hits, a few
        // samples could still have fallen on its other side.
        return reach + (Reliability.MostUnseen(plan.Confidence) * 2 * Math.Sqrt(terms.Variance) / terms.Count);
    }

    private static Estimate AsProbability(MeanPlan plan, in MeanSummary.Head totals, Estimate estimate)
    {
        double trials = totals.Terms.Count, fewer = Math.Min(totals.Hits, trials - totals.Hits);
        (double value, double lower, double upper) = (estimate.Value, estimate.Lower, estimate.Upper);
        if (trials == 0 || (plan.IsBiased && totals.Hits == 0))
        {
            // The event may lie wherever the biasing density seldom goes.
            return estimate with { Value = 0, Lower = 0, Upper = 1, StandardError = 0.5 };
        }

        if (plan.IsPlain || (!plan.IsBiased && fewer < Reliability.FewestHits))
        {
            value = totals.Hits / trials;
            (lower, upper) = BinomialInterval.Of(totals.Hits, trials, plan.Confidence, plan.Structure.Paired);
        }

        // With no hits or no misses the usual standard error is 0, which would claim certainty.
        double error = fewer == 0 && !plan.IsBiased
            ? (upper - lower) / (2 * StandardNormal.UpperQuantile((1 - plan.Confidence) / 2))
            : estimate.StandardError;
        return estimate with
        {
            Value = Math.Clamp(value, 0, 1),
            Lower = Math.Clamp(lower, 0, 1),
            Upper = Math.Clamp(upper, double.Epsilon, 1),
            StandardError = Math.Min(error, 0.5),
        };
    }

    private static double VarianceReduction(MeanPlan plan, MeanSummary summary, MeanFit fit)
    {
        SampleMoments terms = summary.Totals.Terms;
        double plain = plan.IsBiased
            ? Math.ScaleB(summary.Totals.PlainSquares / terms.Count, -UnitOf(summary)) - (terms.Mean * terms.Mean)
            : terms.Variance;
        double reduction = plain / (summary.Totals.Evaluations * fit.Variance);
        return reduction > 0 ? Math.Min(reduction, double.MaxValue) : 1;
    }

    private static EstimateWarnings Doubts(MeanPlan plan, MeanSummary summary, double effectiveSamples)
    {
        ref MeanSummary.Head totals = ref summary.Totals;
        SampleMoments terms = totals.Terms;
        bool isCount = plan.IsProbability && !plan.IsBiased;
        double hits = isCount ? Math.Min(totals.Hits, terms.Count - totals.Hits) : totals.Hits;
        bool fewHits = hits < Reliability.FewestHits && (isCount || hits < terms.Count);
        EstimateWarnings doubts = (fewHits ? EstimateWarnings.FewHits : 0)
            | (totals.Units < Reliability.FewestUnits ? EstimateWarnings.FewSamples : 0);
        if (isCount || doubts.Has(EstimateWarnings.FewSamples))
        {
            return doubts;
        }

        if (terms.Squares == 0)
        {
            return doubts | (plan.IsProbability && fewHits ? 0 : EstimateWarnings.NoVariation);
        }

        bool varies = Math.Sqrt(terms.Variance) > Rounding * Math.Abs(terms.Mean);

        // A target selects the runs that have missed the tail, and replicates leave little else in the variance.
        double mostConcentration = Reliability.MostConcentration
            / (plan.HasErrorTarget && !plan.IsPlain ? 4 : plan.Structure.Replicates > 0 ? 2 : 1);
        bool dominated = varies
            && (terms.Lopsidedness > Reliability.MostLopsidedness || terms.ExcessConcentration > mostConcentration);
        if (plan.IsBiased && (dominated || effectiveSamples < Math.Min(Reliability.FewestHits, hits / 2)))
        {
            return doubts | EstimateWarnings.DegenerateWeights;
        }

        return doubts | (dominated && !fewHits ? EstimateWarnings.HeavyTail : 0);
    }
}
