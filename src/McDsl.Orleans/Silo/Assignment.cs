using System.Numerics;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>
/// A work item on a silo. It is cut into a piece for each thread, so that the client's cost does not grow with a silo's
/// cores. A thread that finds no piece left goes on to the next item.
/// </summary>
internal sealed class Assignment(WorkItem item)
{
    private readonly Lock _gate = new();
    private double[][] _results = [];
    private Exception? _fault;
    private TimeSpan _cost;
    private EstimateWarnings _notices;
    private volatile int _failedPiece = int.MaxValue;
    private volatile bool _isDropped;
    private int _taken;
    private int _finished;

    /// <summary>Whether the client no longer wants it.</summary>
    public bool IsDropped => _isDropped;

    public Answer? Answer { get; set; }

    public void Drop() => _isDropped = true;

    public bool TryTake(int threads, out int piece)
    {
        if (_taken == 0)
        {
            long most = item.IsSlice ? threads : BitOperations.RoundUpToPowerOf2((uint)threads);
            _results = new double[Math.Min(item.Units, most)][];
        }

        piece = _taken++;
        return piece < _results.Length && !_isDropped;
    }

    public void Compute(int piece, Worker worker, SharedPass pass)
    {
        worker.IsQuick = !item.IsSlice;
        if (!item.IsSlice)
        {
            ComputeNode(piece, worker, pass);
        }
        else if (IsWanted(piece))
        {
            (Block block, int from, int to) = (pass.Layout[item.Block], StartOf(piece), StartOf(piece + 1));
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)to, (uint)Math.Min(block.Count, Block.MostSamples));
            ArgumentOutOfRangeException.ThrowIfNegative(from);
            worker.Evaluate(block, from, to);
            _results[piece] = worker.Values.Export(to - from, from);
        }
    }

    public void Fail(int piece, Exception fault)
    {
        lock (_gate)
        {
            if (piece < _failedPiece)
            {
                (_failedPiece, _fault) = (piece, fault);
            }
        }
    }

    /// <summary>Counts a piece as done, whatever came of it. The last one gets the answer.</summary>
    public Answer? Finish(TimeSpan cost, Worker worker, Reducer reducer)
    {
        lock (_gate)
        {
            _cost += cost;
            _notices |= worker.TakeNotices();
            if (++_finished < _results.Length || _isDropped)
            {
                return null;
            }
        }

        double[] values = _fault is not null ? []
            : _results is [var only] ? only
            : item.IsSlice ? JoinColumns()
            : Merge(worker.Tree, reducer);
        return new(item.Id, values, _cost.TotalSeconds, _fault is null ? null : Fault.Of(_fault), (int)_notices);
    }

    private bool IsWanted(int piece) => !_isDropped && piece < _failedPiece;

    private int StartOf(int piece) => item.From + (int)(item.Units * piece / _results.Length);

    private void ComputeNode(int piece, Worker worker, SharedPass pass)
    {
        (SummaryTree tree, long blocks) = (worker.Tree, item.Blocks / _results.Length);
        for (tree.Reset(pass.Reducer); tree.Blocks < blocks; tree.Commit(1))
        {
            if (!IsWanted(piece))
            {
                return;
            }

            worker.TryReduce(pass.Layout[item.Block + (piece * blocks) + tree.Blocks], clock: null, tree.Next());
        }

        _results[piece] = tree.Root.ToArray();
    }

    private double[] Merge(SummaryTree tree, Reducer reducer)
    {
        tree.Reset(reducer);
        foreach (double[] node in _results)
        {
            node.CopyTo(tree.Next());
            tree.Commit(1);
        }

        return tree.Root.ToArray();
    }

    private double[] JoinColumns()
    {
        var joined = new double[_results.Sum(columns => columns.Length)];
        for (int piece = 0; piece < _results.Length; piece++)
        {
            int count = StartOf(piece + 1) - StartOf(piece), start = StartOf(piece) - item.From;
            for (int column = 0; column < _results[piece].Length / count; column++)
            {
                _results[piece].AsSpan(column * count, count).CopyTo(joined.AsSpan((column * (int)item.Units) + start));
            }
        }

        return joined;
    }
}
