using McDsl.Estimators;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Posteriors;

/// <summary>
/// A mean or a probability under a posterior: the ratio Σwy / Σw, whose error comes from the jackknife. For chains the
/// weights are 1, and each chain is a replicate.
/// </summary>
internal sealed class PosteriorMeanReducer(SamplePlan plan, bool isProbability, bool isFirstRelease = false)
    : SlotReducer(plan, 1)
{
    // A design can put as many samples in the event in every replicate or stratum, though a part of a sample more or
    // less was due. Their spread then misses an error of about one sample, and an interval reaches at least this many.
    private const double LeastReach = 1.5;

    private Frame _frame;

    // The weight of a typical sample in the event or out of it, whichever is less, as a multiple of the mean weight.
    private double _grain;

    public override int PilotSamples => isProbability ? 1 : 2048;

    public override int ScratchColumns => BlockWeights.ScratchColumns + 1;

    public override void Calibrate(Pilot pilot)
    {
        _frame = isProbability ? new(0, 1) : pilot.FrameOf(0);
        _grain = isProbability && !Plan.Structure.IsIndependent && !isFirstRelease ? Grain(pilot) : 0;
    }

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        ReadOnlySpan<double> weights = Weigh(block, values, scratch, summary);
        Span<double> terms = _frame.Measure(values.Output(0), weights, Column(scratch, 0));
        Rows.Multiply(terms, weights, terms);
        Table.Deal(summary, 0, block, terms);
    }

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        Estimate mean = new Jackknife(Table, summary, 0).Of([0], static means => means[0]);
        return Plan.IsConstant || double.IsNaN(mean.Value) ? mean.Affine(_frame.Centre, _frame.Unit)
            : isProbability ? AsProbability(WithGrain(mean) with { Value = Math.Clamp(mean.Value, 0, 1) })
            : mean.Affine(_frame.Centre, _frame.Unit).Warn(mean.StandardError == 0 ? Plan.NoVariation : 0);
    }

    /// <summary>Returns 0 if the pilot has seen only one side.</summary>
    private static double Grain(Pilot pilot)
    {
        Span<double> sums = [0, 0], squares = [0, 0];
        for (int i = 0; i < pilot.Weights.Length; i++)
        {
            int side = pilot.Output(0)[i] == 0 ? 0 : 1;
            sums[side] += pilot.Weights[i];
            squares[side] += pilot.Weights[i] * pilot.Weights[i];
        }

        double typical = Math.Min(squares[0] / sums[0], squares[1] / sums[1]);
        return typical > 0 ? typical * pilot.Weights.Length / (sums[0] + sums[1]) : 0;
    }

    private Estimate WithGrain(Estimate mean) =>
        LeastReach * _grain / mean.Samples is var reach && reach > mean.HalfWidth && mean.Value is > 0 and < 1
            ? mean.Around(mean.Value, reach / Plan.Student(double.PositiveInfinity), reach)
            : mean;

    /// <summary>
    /// The interval is symmetric in the log odds. With few hits or misses it is the exact binomial one, for as many
    /// independent trials as would give the same error; with none, those are the effective samples.
    /// </summary>
    private Estimate AsProbability(Estimate mean)
    {
        double p = mean.Value, trials = p * (1 - p) / mean.StandardError / mean.StandardError;
        bool varies = trials is > 0 and < double.PositiveInfinity;
        trials = varies ? trials : mean.EffectiveSamples;
        if (varies && Math.Min(p, 1 - p) * trials >= Reliability.FewestHits)
        {
            double odds = Repeatable.Exp(mean.HalfWidth / (p * (1 - p)));
            return mean with { Lower = p / (p + ((1 - p) * odds)), Upper = p / (p + ((1 - p) / odds)) };
        }

        (double lower, double upper) = BinomialInterval.Spanning(p * trials, Math.Ceiling(trials), Plan.Confidence);
        (lower, upper) = (Math.Min(lower, mean.Lower), Math.Max(upper, mean.Upper));
        return mean.Warn(EstimateWarnings.FewHits) with
        {
            Lower = Math.Max(0, lower),
            Upper = Math.Min(1, upper),
            StandardError = Math.Min(0.5, varies ? mean.StandardError : (upper - lower) / 4),
        };
    }
}
