using McDsl.Designs;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// Keeps the first samples of a run whole, and replays them through the reducer that they calibrate. Its summary is a
/// count, a column of log weights, and a column for each output.
/// </summary>
internal sealed class PilotReducer : Reducer
{
    private readonly PilotedReducer _reducer;
    private readonly BlockLayout _layout;
    private readonly int _outputs;
    private readonly int _capacity;
    private (int Count, double[] Summary) _replayed = (-1, []);

    public PilotReducer(PilotedReducer reducer, int outputs)
    {
        (_reducer, _layout, _outputs) = (reducer, reducer.Plan.Design.Layout, outputs);
        Blocks = _layout.FirstBlockFrom(reducer.PilotSamples);
        _capacity = (int)_layout.SamplesBefore(Blocks);
    }

    public long Blocks { get; }

    public override int SummaryLength => 1 + ((1 + _outputs) * _capacity);

    public override int ScratchColumns => 0;

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        summary[0] = block.Count;
        for (int column = _reducer.Plan.IsWeighted ? 0 : 1; column <= _outputs; column++)
        {
            ColumnOf(values, column)[..block.Count].CopyTo(summary[Start(column)..]);
        }
    }

    public override void Merge(Span<double> summary, ReadOnlySpan<double> following)
    {
        for (int column = 0; column <= _outputs; column++)
        {
            following.Slice(Start(column), (int)following[0]).CopyTo(summary[(Start(column) + (int)summary[0])..]);
        }

        summary[0] += following[0];
    }

    public override Estimate Headline(ReadOnlySpan<double> summary) => _reducer.Headline(Replay(summary));

    public override bool MayStopOn(in Estimate headline) => _reducer.MayStopOn(headline);

    /// <summary>Calibrates the reducer, which no thread is using yet, and returns its summary of the pilot.</summary>
    public double[] Replay(ReadOnlySpan<double> summary)
    {
        int count = (int)summary[0];
        if (count != _replayed.Count)
        {
            _reducer.Calibrate(new Pilot(_reducer.Plan, summary[1..], _capacity, count));
            _replayed = (count, Reduce(summary, count));
        }

        return _replayed.Summary;
    }

    private static Span<double> ColumnOf(BlockValues values, int column) =>
        column == 0 ? values.LogWeights : values.Output(column - 1);

    private int Start(int column) => 1 + (column * _capacity);

    private double[] Reduce(ReadOnlySpan<double> samples, int count)
    {
        var total = new double[_reducer.SummaryLength];
        var values = new BlockValues();
        AlignedBuffer scratch = default, part = default;
        values.Rent(_outputs);
        scratch.Rent(_reducer.ScratchColumns * BlockValues.Stride);
        part.Rent(total.Length);
        for (long index = 0; _layout.SamplesBefore(index) < count; index++)
        {
            Block block = _layout[index];
            block = block with { Count = Math.Min(block.Count, count - (int)block.FirstSample) };
            for (int column = 0; column <= _outputs; column++)
            {
                samples.Slice(Start(column) + (int)block.FirstSample, block.Count).CopyTo(ColumnOf(values, column));
            }

            part.Span.Clear();
            _reducer.Summarize(block, values, scratch.Span, part.Span);
            _reducer.Merge(total, part.Span);
        }

        values.Return();
        scratch.Return();
        part.Return();
        return total;
    }
}
