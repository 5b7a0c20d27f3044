using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>The weight and the mass of each sample of a block. A sample that is skipped has the weight 0.</summary>
internal readonly ref struct BlockWeights
{
    public const int ScratchColumns = 2;

    /// <summary>Weighs a block's whole pairs and strata, and writes their totals.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public BlockWeights(
        SamplePlan plan,
        scoped in Block block,
        BlockValues values,
        Span<double> scratch,
        scoped ref SampleTotals totals)
    {
        int count = block.Count & -plan.Structure.Group;
        Span<double> padded = scratch[..Lanes.RoundUp(count)], weights = padded[..count];
        weights.Fill(1);
        padded[count..].Clear();
        (totals.Evaluations, totals.Count) = (block.Count, count);
        totals.Skipped = plan.Skips ? Skip(values, weights) : 0;
        Masses = Weights = weights;
        if (plan.Weighting == Weighting.Ratios)
        {
            Masses =
                FindMasses(weights, values.LogWeights, scratch.Slice(BlockValues.Stride, count), totals.Skipped > 0);
        }

        if (plan.IsWeighted)
        {
            totals.LogUnit = Exponentiate(padded, values.LogWeights);
        }

        double kept = count - totals.Skipped;
        (totals.Weight, totals.WeightSquares) = plan.IsWeighted ? Sums(weights) : (kept, kept);
        (totals.Mass, totals.MassSquares) = plan.Weighting != Weighting.Ratios ? (totals.Weight, totals.WeightSquares)
            : kept < count ? Sums(Masses) : (count, count);
    }

    public ReadOnlySpan<double> Weights { get; }

    public ReadOnlySpan<double> Masses { get; }

    private static (double Sum, double Squares) Sums(ReadOnlySpan<double> column)
    {
        var sums = PowerSums.Of(column, 0);
        return (sums.First, sums.Second);
    }

    private static int Skip(BlockValues values, Span<double> kept)
    {
        int skipped = 0;
        for (int output = 0; output < values.Outputs; output++)
        {
            ReadOnlySpan<double> column = values.Output(output)[..kept.Length];
            for (int i = RowMasks.AllFinite(column) ? column.Length : 0; i < column.Length; i++)
            {
                if (!double.IsFinite(column[i]) && kept[i] != 0)
                {
                    kept[i] = 0;
                    skipped++;
                }
            }
        }

        return skipped;
    }

    private static Span<double> FindMasses(
        ReadOnlySpan<double> kept, ReadOnlySpan<double> logWeights, Span<double> masses, bool anySkipped)
    {
        masses.Fill(1);
        for (int i = 0; anySkipped && i < kept.Length; i++)
        {
            masses[i] -= kept[i] == 0 ? Repeatable.Exp(logWeights[i]) : 0;
        }

        return masses;
    }

    /// <summary>Replaces each 1 by its weight over the greatest, whose log it returns.</summary>
    private static double Exponentiate(Span<double> kept, ReadOnlySpan<double> logWeights)
    {
        double logUnit = Math.Max(WeightedColumn.GreatestLog(kept, logWeights), double.MinValue);
        WeightedColumn.Apply(kept, logWeights, logUnit);
        return logUnit;
    }
}
