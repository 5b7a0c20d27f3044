using System.Collections.Concurrent;
using McDsl.Sampling;
using McDsl.Simd;

namespace McDsl.Estimators.Posteriors;

/// <summary>
/// Keeps every draw of every chain. It fills by a side effect, so it serves no checkpoint and no cluster.
/// </summary>
internal sealed class PathStore
{
    private readonly ConcurrentQueue<(int Chain, long FirstSample, Population States)> _stretches = [];

    /// <summary>Takes successive states of a chain, from the block that begins at some sample.</summary>
    public void Add(int chain, long firstSample, Population states) => _stretches.Enqueue((chain, firstSample, states));

    /// <summary>
    /// The draws of the blocks that the run counted, chain after chain, without those that it skipped.
    /// </summary>
    /// <returns>A column for each input and each of the first outputs, and each row's chain.</returns>
    public (double[][] Columns, int[] Chains) Finish(ScoreMap map, InputSet inputs, int outputs, long samples)
    {
        var stretches = _stretches.Where(stretch => stretch.FirstSample < samples)
            .OrderBy(stretch => (stretch.Chain, stretch.FirstSample))
            .Select(stretch => (stretch.Chain, States: stretch.States.Finite()))
            .ToList();
        _stretches.Clear();
        int[] chains = [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Chain, stretch.States.Count))];
        double[][] columns = [.. Enumerable.Range(0, inputs.Columns + outputs).Select(_ => new double[chains.Length])];
        var batch = new Batch();
        batch.Rent(inputs, 0);
        for (int i = 0, row = 0; i < stretches.Count; row += stretches[i++].States.Count)
        {
            Write(stretches[i].States, map, batch, columns, row);
        }

        batch.Return();
        return (columns, chains);
    }

    private static void Write(Population states, ScoreMap map, Batch batch, double[][] columns, int row)
    {
        for (int first = 0; first < states.Count; first += 2 * Lanes.Granule)
        {
            Population points = states.Blank(Math.Min(2 * Lanes.Granule, states.Count - first));
            points.Copy(states, first, 0, points.Count);
            map.Load(points, batch, default(Block) with { Count = points.Count });
            for (int column = 0; column < columns.Length; column++)
            {
                Span<double> values = column < states.Dimensions ? batch.Column(column) : points[column];
                values[..points.Count].CopyTo(columns[column].AsSpan(row + first));
            }
        }
    }
}
