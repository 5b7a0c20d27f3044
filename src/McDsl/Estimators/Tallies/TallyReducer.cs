using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// Sorts an output's samples into the cells of a grid, so that memory does not grow with their number.
/// </summary>
internal abstract class TallyReducer(SamplePlan plan) : PilotedReducer(plan)
{
    public sealed override int SummaryLength => Grid.Length;

    public sealed override ReadOnlySpan<double> Settings => Grid.Anchors;

    public sealed override int ScratchColumns => BlockWeights.ScratchColumns + 1;

    protected TallyGrid Grid { get; set; } = null!;

    [MethodImpl(Lanes.EachBlock)]
    public sealed override void Summarize(
        in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        ref SampleTotals totals = ref SampleTotals.Of(summary);
        var weighed = new BlockWeights(Plan, block, values, scratch, ref totals);
        ReadOnlySpan<double> outputs = values.Output(0)[..weighed.Weights.Length];
        Span<int> cells = MemoryMarshal.Cast<double, int>(Column(scratch, 0))[..outputs.Length];
        Grid.Finder.Find(outputs, cells);
        Grid.Open(summary);
        if (Plan.IsWeighted || totals.Skipped > 0)
        {
            AddWeighted(outputs, weighed.Weights, cells, summary);
        }
        else
        {
            AddPlain(outputs, cells, summary);
            Grid.Column(summary, CellField.Count).CopyTo(Grid.Column(summary, CellField.Weight));
            Grid.Column(summary, CellField.Count).CopyTo(Grid.Column(summary, CellField.Squares));
            Grid.Column(summary, CellField.Moment).CopyTo(Grid.Column(summary, CellField.SquaresMoment));
        }

        if (Plan.Structure.Replicates > 0)
        {
            AddToReplicate((int)(block.Series % Plan.Structure.Replicates % Grid.Slots), summary);
        }
        else if (Grid.Slots > 0)
        {
            DealGroups(block.FirstSample, outputs, weighed, cells, summary);
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    public sealed override void Merge(Span<double> summary, ReadOnlySpan<double> following)
    {
        if (SampleTotals.Of(summary).Evaluations == 0)
        {
            following.CopyTo(summary);
        }
        else if (SampleTotals.Of(following).Evaluations > 0)
        {
            (SampleTotals.Factors weights, SampleTotals.Factors masses) =
                SampleTotals.Of(summary).Add(SampleTotals.Of(following), Plan.Weighting);
            int first = Grid.Start(CellField.Weight), second = Grid.Start(CellField.Squares);
            int slots = Grid.SlotWeights(0);
            Rows.Least(Grid.Column(summary, CellField.Least), following[Grid.Start(CellField.Least)..]);
            Rows.Greatest(Grid.Column(summary, CellField.Greatest), following[Grid.Start(CellField.Greatest)..]);
            Rows.Add(Grid.Column(summary, CellField.Count), following[Grid.Start(CellField.Count)..]);
            weights.Combine(summary[first..second], following[first..]);
            weights.Squared.Combine(summary[second..Grid.SlotMasses], following[second..]);
            masses.Combine(summary[Grid.SlotMasses..slots], following[Grid.SlotMasses..]);
            weights.Combine(summary[slots..], following[slots..]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddPlain(ReadOnlySpan<double> values, ReadOnlySpan<int> cells, Span<double> summary)
    {
        ref double least = ref summary[Grid.Start(CellField.Least)];
        ref double greatest = ref summary[Grid.Start(CellField.Greatest)];
        ref double count = ref summary[Grid.Start(CellField.Count)], moment = ref summary[Grid.Start(CellField.Moment)];
        ref double second = ref summary[Grid.Start(CellField.SquaresSecondMoment)];
        (double[] anchors, double factor) = (Grid.Anchors, 1 / Grid.Unit);
        for (int i = 0; i < values.Length; i++)
        {
            // Adding 0 turns −0 into 0, of which processors differ as to the lesser.
            int cell = cells[i];
            double value = values[i] + 0.0, d = (value - anchors[cell]) * factor;
            Unsafe.Add(ref least, cell) = double.MinNative(Unsafe.Add(ref least, cell), value);
            Unsafe.Add(ref greatest, cell) = double.MaxNative(Unsafe.Add(ref greatest, cell), value);
            Unsafe.Add(ref count, cell) += 1;
            Unsafe.Add(ref moment, cell) += d;
            Unsafe.Add(ref second, cell) += d * d;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddWeighted(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, ReadOnlySpan<int> cells, Span<double> summary)
    {
        (double[] anchors, double factor, nint stride) = (Grid.Anchors, 1 / Grid.Unit, Grid.Cells);
        ref double table = ref summary[Grid.Start(CellField.Least)];
        for (int i = 0; i < values.Length; i++)
        {
            double w = weights[i], value = values[i] + 0.0, wd = w * ((value - anchors[cells[i]]) * factor);
            if (w != 0)
            {
                ref double least = ref Unsafe.Add(ref table, cells[i]), greatest = ref Unsafe.Add(ref least, stride);
                least = double.MinNative(least, value);
                greatest = double.MaxNative(greatest, value);
                Unsafe.Add(ref least, (int)CellField.Count * stride) += 1;
                Unsafe.Add(ref least, (int)CellField.Weight * stride) += w;
                Unsafe.Add(ref least, (int)CellField.Moment * stride) += wd;
                Unsafe.Add(ref least, (int)CellField.Squares * stride) += w * w;
                Unsafe.Add(ref least, (int)CellField.SquaresMoment * stride) += w * wd;
                Unsafe.Add(ref least, (int)CellField.SquaresSecondMoment * stride) += wd * wd;
            }
        }
    }

    private void AddToReplicate(int slot, Span<double> summary)
    {
        summary[Grid.SlotMasses + slot] = SampleTotals.Of(summary).Mass;
        Grid.Column(summary, CellField.Weight).CopyTo(summary[Grid.SlotWeights(slot)..]);
        if (Grid.KeepsSlotMoments)
        {
            Grid.Column(summary, CellField.Moment).CopyTo(summary[Grid.SlotMoments(slot)..]);
        }
    }

    /// <summary>Deals pairs or strata to the slots in turn. The second half of a stratum is subtracted.</summary>
    [MethodImpl(Lanes.Hot)]
    private void DealGroups(
        long firstSample,
        ReadOnlySpan<double> values,
        in BlockWeights weighed,
        ReadOnlySpan<int> cells,
        Span<double> summary)
    {
        int group = Plan.Structure.Group, added = Plan.Structure.Cells > 0 ? group / 2 : group;
        (double[] anchors, double factor, bool keepsMoments) = (Grid.Anchors, 1 / Grid.Unit, Grid.KeepsSlotMoments);
        int slots = Grid.Slots, slot = (int)(firstSample / group % slots), stride = Grid.Cells;
        (int masses, int table) = (Grid.SlotMasses, Grid.SlotWeights(0));
        for (int first = 0; first < values.Length; first += group, slot = slot + 1 == slots ? 0 : slot + 1)
        {
            for (int i = first; i < first + group; i++)
            {
                double sign = i - first < added ? 1 : -1, w = sign * weighed.Weights[i];
                int place = table + (slot * stride) + cells[i];
                summary[masses + slot] += sign * weighed.Masses[i];
                summary[place] += w;
                if (keepsMoments && w != 0)
                {
                    summary[place + (slots * stride)] += w * ((values[i] - anchors[cells[i]]) * factor);
                }
            }
        }
    }
}
