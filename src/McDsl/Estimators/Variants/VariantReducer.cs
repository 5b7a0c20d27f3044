using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// Sums features of the points of a <see cref="VariantDesign"/>. Its samples are whole points, and a point is skipped
/// if any of its variants is.
/// </summary>
internal abstract class VariantReducer(SamplePlan plan, InputGroups groups, int features)
    : SlotReducer(plan, features)
{
    private readonly int _variants = ((VariantDesign)plan.Design).Variants;
    private Frame _frame;

    public sealed override int PilotSamples => 64;

    public sealed override int ScratchColumns => BlockWeights.ScratchColumns + 3;

    protected InputGroups Groups => groups;

    public sealed override void Calibrate(Pilot pilot) => _frame = pilot.FrameOf(0);

    [MethodImpl(Lanes.EachBlock)]
    public sealed override void Summarize(
        in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        int points = block.Count / _variants, skipped = 0;
        ReadOnlySpan<double> outputs = values.Output(0)[..(points * _variants)];
        Span<double> kept = scratch[..points], deviations = Column(scratch, 0);
        kept.Fill(1);
        for (int point = Plan.Skips && !RowMasks.AllFinite(outputs) ? 0 : points; point < points; point++)
        {
            kept[point] = RowMasks.AllFinite(outputs.Slice(point * _variants, _variants)) ? 1 : 0;
            skipped += 1 - (int)kept[point];
        }

        ref SampleTotals totals = ref SampleTotals.Of(summary);
        (totals.Evaluations, totals.Count, totals.Skipped) = (block.Count, points, skipped);
        totals.Weight = totals.WeightSquares = totals.Mass = totals.MassSquares = points - skipped;
        Table.Deal(summary, SlotTable.Mass, block, kept);
        for (int variant = 0; variant < _variants; variant++)
        {
            Span<double> column = deviations.Slice(variant * points, points);
            Gather(outputs, variant, _variants, column);
            _frame.Measure(column, kept, column);
        }

        Deal(block, new(deviations, points), Column(scratch, 1)[..points], Column(scratch, 2)[..points], summary);
    }

    /// <summary>A constant output has nothing more to show, unless some input could change it.</summary>
    public sealed override bool MayStopOn(in Estimate headline) => Plan.IsConstant || base.MayStopOn(headline);

    /// <summary>From the means of the deviations and of their squares.</summary>
    protected static double Variance(ReadOnlySpan<double> means) => means[1] - (means[0] * means[0]);

    /// <summary>
    /// Deals each feature to the table, with two columns to work in. Features 0 and 1 give the variance.
    /// </summary>
    protected abstract void Deal(
        in Block block, Deviations deviations, Span<double> terms, Span<double> spare, Span<double> summary);

    /// <summary>The share of the variance that a group is seen to cause, without an error bar.</summary>
    protected abstract double ShareOf(Jackknife jackknife, int group);

    protected static bool IsFlat(Jackknife jackknife) => jackknife.ValueOf([0, 1], Variance) <= 0;

    /// <summary>Every figure is a share of the output's variance, and so has its warnings.</summary>
    protected Shares Fit(ReadOnlySpan<double> summary, EstimateWarnings ending)
    {
        var jackknife = new Jackknife(Table, summary, ending);
        if (IsFlat(jackknife))
        {
            Estimate none = jackknife.Blank.Warn(EstimateWarnings.NoVariation);
            return new(new Jackknife(Table, summary, none.Warnings), none, Unseen: 0);
        }

        Frame centred = jackknife.Centred(_frame, 0);
        Estimate variance = jackknife.Of([0, 1], Variance, Skew.Ignored, new Integrand(0, centred, Power: 2));
        double added = variance.HalfWidth - jackknife.Of([0, 1], Variance).HalfWidth;
        double unseen = added > 0 ? added / variance.Value : 0;
        for (int group = 0; group < Groups.Read.Count && Plan.BlindSpots is { } blindSpots; group++)
        {
            double hidden = Groups.InputsOf(group).Max(input => blindSpots.HiddenShare(input, variance.Samples));
            unseen += hidden > 0 ? hidden * Math.Abs(ShareOf(jackknife, group)) : 0;
        }

        return new(
            new Jackknife(Table, summary, variance.Warnings),
            variance.OnLogScale().Affine(0, _frame.Unit * _frame.Unit),
            unseen);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Gather(ReadOnlySpan<double> outputs, int variant, int variants, Span<double> column)
    {
        for (int point = 0; point < column.Length; point++, variant += variants)
        {
            column[point] = outputs[variant];
        }
    }

    /// <summary>What the shares of a variance are estimated from.</summary>
    /// <param name="Jackknife">With the variance's warnings.</param>
    /// <param name="Variance">Of the output.</param>
    /// <param name="Unseen">The share of it that the samples may have missed, which could be any input's.</param>
    protected readonly record struct Shares(Jackknife Jackknife, Estimate Variance, double Unseen)
    {
        public Estimate Of(ReadOnlySpan<int> features, Statistic statistic) =>
            Jackknife.Of(features, statistic, Skew.Followed).Lengthen(Unseen, Unseen);
    }

    /// <summary>The output's deviations at a block's points, a column for each variant.</summary>
    protected readonly ref struct Deviations(ReadOnlySpan<double> all, int points)
    {
        private readonly ReadOnlySpan<double> _all = all;

        public ReadOnlySpan<double> this[int variant] => _all.Slice(variant * points, points);
    }
}
