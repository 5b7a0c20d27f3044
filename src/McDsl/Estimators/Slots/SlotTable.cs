using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// The layout of a summary for smooth functions of means. Each feature, such as a power of the output, has a row of
/// sums. Samples are dealt in turn to the row's slots, so neighbouring slots hold the two halves of antithetic pairs
/// and of strata. Under a replicated design the row goes on with a sum for each replicate.
/// </summary>
internal sealed class SlotTable
{
    /// <summary>The row of the samples' masses.</summary>
    public const int Mass = -1;

    private const int MostReplicates = 128;

    private readonly SamplePlan _plan;

    public SlotTable(SamplePlan plan, int features)
    {
        (_plan, Features) = (plan, features);
        Replicates = Math.Min(plan.Structure.Replicates, MostReplicates);

        // A standard error from 256 slots is good to 4 %, and merging them costs little beside filling them.
        Slots = Replicates > 0 ? 64 : features <= 64 ? 256 : 128;
    }

    public SamplePlan Plan => _plan;

    public int Features { get; }

    public int Slots { get; }

    public int Replicates { get; }

    public int Length => Start(Features);

    public int Start(int feature) => SampleTotals.Length + ((1 + feature) * (Slots + Replicates));

    public ReadOnlySpan<double> Row(ReadOnlySpan<double> summary, int feature) =>
        summary.Slice(Start(feature), Slots + Replicates);

    /// <summary>Writes a feature's terms for one block into a row that is empty.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public void Deal(Span<double> summary, int feature, in Block block, ReadOnlySpan<double> terms)
    {
        Span<double> row = summary.Slice(Start(feature), Slots + Replicates);

        // Sobol points repeat a pattern from block to block, which a fixed order would keep in the slots.
        int slot = (int)((Replicates > 0 ? StreamKey.Mix((ulong)block.Index) : (ulong)block.FirstSample) % (uint)Slots);
        for (int length; !terms.IsEmpty; terms = terms[length..], slot = 0)
        {
            length = Math.Min(terms.Length, Slots - slot);
            Rows.Add(row.Slice(slot, length), terms);
        }

        if (Replicates > 0)
        {
            row[Slots + (int)(block.Series % _plan.Structure.Replicates % Replicates)] =
                PowerSums.Of(row[..Slots], 0).First;
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    public void Merge(Span<double> summary, ReadOnlySpan<double> following)
    {
        if (SampleTotals.Of(summary).Evaluations == 0)
        {
            following.CopyTo(summary);
        }
        else if (SampleTotals.Of(following).Evaluations > 0)
        {
            (SampleTotals.Factors weights, SampleTotals.Factors masses) =
                SampleTotals.Of(summary).Add(SampleTotals.Of(following), _plan.Weighting);
            masses.Combine(summary[Start(Mass)..Start(0)], following[Start(Mass)..]);
            weights.Combine(summary[Start(0)..], following[Start(0)..]);
        }
    }
}
