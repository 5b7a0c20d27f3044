using System.Collections.Concurrent;
using McDsl.Model;

namespace McDsl.Posteriors;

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
        for (int i = 0, row = 0; i < stretches.Count; row += stretches[i++].States.Count)
        {
            Population values = map.Inputs(stretches[i].States);
            for (int column = 0; column < columns.Length; column++)
            {
                values[column].CopyTo(columns[column].AsSpan(row));
            }
        }

        return (columns, chains);
    }
}
