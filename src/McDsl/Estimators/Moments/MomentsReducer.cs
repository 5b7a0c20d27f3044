using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>Sums the powers of an output's deviations. Feature k is the power k + 1.</summary>
internal sealed class MomentsReducer(SamplePlan plan, int order) : SlotReducer(plan, Math.Max(FewestPowers, order))
{
    // Skewness and kurtosis come with any order.
    private const int FewestPowers = 4;

    private Frame _frame;

    public override int PilotSamples => Plan.IsWeighted ? 2048 : 64;

    public override int ScratchColumns => BlockWeights.ScratchColumns + 2;

    public override void Calibrate(Pilot pilot) => _frame = pilot.FrameOf(0);

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        ReadOnlySpan<double> weights = Weigh(block, values, scratch, summary);
        Span<double> deviations = _frame.Measure(values.Output(0), weights, Column(scratch, 0));
        Span<double> terms = Column(scratch, 1)[..deviations.Length];
        for (int feature = 0; feature < Table.Features; feature++)
        {
            Rows.Multiply(feature == 0 ? weights : terms, deviations, terms);
            Table.Deal(summary, feature, block, terms);
        }
    }

    public override Estimate Headline(ReadOnlySpan<double> summary) => Fit(summary, 0).Headline();

    public MomentsEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output) =>
        Fit(summary, ending).Result(output, order);

    private MomentsFit Fit(ReadOnlySpan<double> summary, EstimateWarnings ending) =>
        new(Plan, new Jackknife(Table, summary, ending), _frame);
}
