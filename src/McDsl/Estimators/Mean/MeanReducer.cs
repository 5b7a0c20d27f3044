using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>Summarises blocks for a mean, a probability or an integral, under any design.</summary>
internal sealed class MeanReducer : Reducer
{
    public MeanPlan Plan { get; } = new();

    public override int SummaryLength => MeanSummary.LengthFor(Plan);

    public override int ScratchColumns => Plan.Columns + 2;

    // Leaving out a control's sample would change the mean that it is known to have.
    public override int SkippableOutputs => 1;

    [MethodImpl(Lanes.EachBlock)]
    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        var result = new MeanSummary(Plan, summary);
        result.Totals.Evaluations = block.Count;
        int count = block.Count & -Plan.Structure.Group;
        int copied = Plan.AveragesOutputsAsTheyAre ? 0 : 1 + Plan.Controls.Count;
        for (int output = 0; output < copied; output++)
        {
            values.Output(output)[..count].CopyTo(Column(scratch, output));
        }

        if (Plan.Skips)
        {
            result.Totals.Skipped = Skip(scratch, ref count);
        }

        for (int column = 0; column < Plan.Columns; column++)
        {
            MeasureTerms(column, count, values, scratch, result);
        }

        int units = Plan.Structure.Paired ? count / 2 : count;
        result.Totals.Units = units;
        if (Plan.Structure.Replicates > 0)
        {
            result.Replicate(block.Series)[0] = units;
            result.Means.CopyTo(result.Replicate(block.Series)[1..]);
        }

        MeasureSpread(count, scratch, result);
    }

    [MethodImpl(Lanes.EachBlock)]
    public override void Merge(Span<double> summary, ReadOnlySpan<double> following) =>
        new MeanSummary(Plan, summary).Add(new MeanSummary(Plan, following));

    public override Estimate Headline(ReadOnlySpan<double> summary) =>
        MeanResult.From(Plan, new MeanSummary(Plan, summary));

    public override bool MayStopOn(in Estimate headline)
    {
        // The exact interval of a count holds however few the hits are, and so it can meet an absolute target.
        bool isExact = Plan.IsProbability && Plan.IsPlain;
        EstimateWarnings harmless = EstimateWarnings.ControlMismatch | (isExact ? EstimateWarnings.FewHits : 0);
        EstimateWarnings warnings = Plan.BlindSpots?.WorthWaitingFor(headline) ?? headline.Warnings;
        return base.MayStopOn(headline with { Warnings = warnings & ~harmless });
    }

    private static Span<double> Column(Span<double> scratch, int column) =>
        scratch.Slice(column * BlockValues.Stride, Block.MostSamples);

    /// <summary>
    /// Deals with outputs that are not finite, as <see cref="MeanPlan.HasSkipColumn"/> says, and counts them.
    /// </summary>
    private int Skip(Span<double> scratch, ref int count)
    {
        Span<double> outputs = Column(scratch, 0)[..count], marks = Column(scratch, 1 + Plan.Controls.Count);
        marks[..count].Clear();
        if (RowMasks.AllFinite(outputs))
        {
            return 0;
        }

        bool drops = Plan.IsPlain && !Plan.IsIntegral;
        int skipped = 0;
        for (int i = 0; i < outputs.Length; i++)
        {
            if (!double.IsFinite(outputs[i]))
            {
                (outputs[i], marks[i]) = (0, 1);
                skipped++;
            }
            else if (drops)
            {
                outputs[i - skipped] = outputs[i];
            }
        }

        count -= drops ? skipped : 0;
        return skipped;
    }

    [MethodImpl(Lanes.EachBlock)]
    private void MeasureTerms(int column, int count, BlockValues values, Span<double> scratch, MeanSummary result)
    {
        Span<double> terms = Column(scratch, column), unbiased = Column(scratch, Plan.Columns);
        int exponent = column == 0 && Plan.IsIntegral && !Plan.IsBiased
            ? Terms.Weigh(terms, count, values.LogVolumes)
            : 0;
        int unbiasedExponent = 0;
        if (Plan.IsBiased)
        {
            ReadOnlySpan<double> logWeights = values.LogWeights;
            if (column == 0 && !Plan.IsProbability)
            {
                terms[..count].CopyTo(unbiased);
            }

            if (column == 0 && Plan.IsIntegral)
            {
                unbiasedExponent = Terms.Weigh(unbiased, count, values.LogVolumes);
                logWeights = AddLogs(values, count, Column(scratch, Plan.Columns + 1));
            }

            exponent = Terms.Weigh(terms, count, logWeights);
        }

        ReadOnlySpan<double> source = Plan.AveragesOutputsAsTheyAre ? values.Output(0) : terms;
        SampleMoments moments = Terms.Measure(source[..count], terms, ref exponent, out PowerSums sums);
        (result.Exponents[column], result.Magnitudes[column], result.Means[column]) =
            (exponent, sums.Magnitudes, moments.Mean);
        if (column == 0)
        {
            (result.Totals.Terms, result.Totals.Hits) = (moments, sums.NonZero);
            result.Totals.PlainSquares = Plan.IsBiased && !Plan.IsProbability
                ? Math.ScaleB(PowerSums.Products(terms[..count], 0, unbiased, 0), unbiasedExponent)
                : sums.Magnitudes;
        }
    }

    private static Span<double> AddLogs(BlockValues values, int count, Span<double> sums)
    {
        ReadOnlySpan<double> logWeights = values.LogWeights, logVolumes = values.LogVolumes;
        for (int i = 0; i < count; i++)
        {
            sums[i] = logWeights[i] + logVolumes[i];
        }

        return sums;
    }

    /// <summary>
    /// Fills in the sums of products, from units or from the differences of units that share a stratum.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    private void MeasureSpread(int count, Span<double> scratch, MeanSummary result)
    {
        SampleStructure structure = Plan.Structure;
        int columns = Plan.Columns, length = count / structure.Group;
        for (int column = 0; column < columns; column++)
        {
            if (structure.Paired)
            {
                Pairs.Fold(Column(scratch, column)[..count], 1, 0.5);
            }

            if (structure.Cells > 0)
            {
                Pairs.Fold(Column(scratch, column)[..(2 * length)], -1, Math.Sqrt(0.5));
            }
        }

        if (structure.Group > 1)
        {
            result.Totals.Deviations = SampleMoments.Of(Column(scratch, 0)[..length], out _);
        }

        for (int i = 0; i < columns; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                (double iCentre, double jCentre) = structure.Cells > 0 ? (0, 0) : (result.Means[i], result.Means[j]);
                result.Products[(i * columns) + j] = result.Products[(j * columns) + i] = i == 0 && structure.Group == 1
                    ? result.Totals.Terms.Squares
                    : PowerSums.Products(Column(scratch, i)[..length], iCentre, Column(scratch, j), jCentre);
            }
        }
    }
}
