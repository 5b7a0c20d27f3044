using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Execution;

/// <summary>
/// Shares out the blocks of a cheap model. Threads take whole nodes of the <see cref="SummaryTree"/>, large ones first
/// and small ones last, so that they finish together.
/// </summary>
internal sealed class BlockRound(WorkerPool pool, RunClock clock) : IPoolJob
{
    private readonly List<Node> _nodes = new(256);
    private BlockLayout _layout = null!;
    private Reducer _reducer = null!;
    private double[] _summaries = [];
    private bool[] _finished = [];
    private int _taken;

    /// <summary>Adds blocks to a tree until it has <paramref name="end"/> of them or time is up.</summary>
    public void Run(BlockLayout layout, Reducer reducer, SummaryTree tree, long end, int threads)
    {
        (_layout, _reducer, _taken) = (layout, reducer, 0);
        if (threads == 1)
        {
            AddBlocks(pool.Lead, tree, tree.Blocks, end);
            return;
        }

        Divide(tree.Blocks, end, threads);
        pool.Perform(this, Math.Min(threads, _nodes.Count));
        for (int i = 0; i < _nodes.Count && _finished[i]; i++)
        {
            Summary(i).CopyTo(tree.Next());
            tree.Commit(_nodes[i].Blocks);
        }
    }

    public void Work(Worker worker, int rank)
    {
        for (int i; (i = Interlocked.Increment(ref _taken) - 1) < _nodes.Count;)
        {
            (long first, long blocks) = _nodes[i];
            worker.Tree.Reset(_reducer);
            try
            {
                AddBlocks(worker, worker.Tree, first, first + blocks);
            }
            catch (Exception exception)
            {
                pool.Fail(_layout.SamplesBefore(first), exception);
            }

            if (worker.Tree.Blocks < blocks)
            {
                return;
            }

            worker.Tree.Root.CopyTo(Summary(i));
            _finished[i] = true;
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    private void AddBlocks(Worker worker, SummaryTree tree, long first, long end)
    {
        worker.IsQuick = true;
        for (long index = first; index < end && (index == 0 || !clock.IsOutOfTime); index++)
        {
            Block block = _layout[index];
            if (block.FirstSample > pool.FailedAt || !worker.TryReduce(block, index == 0 ? null : clock, tree.Next()))
            {
                return;
            }

            tree.Commit(1);
        }
    }

    private void Divide(long first, long end, int threads)
    {
        _nodes.Clear();
        long smallest = Math.Max(1, (end - first) / (64L * threads));
        while (first < end)
        {
            long share = Math.Min(end - first, Math.Max(smallest, (end - first) / (4L * threads)));
            long blocks = 1L << Math.Min(BitOperations.Log2((ulong)share), BitOperations.TrailingZeroCount(first));
            _nodes.Add(new(first, blocks));
            first += blocks;
        }

        // Short summaries get room for any later round at once.
        int length = Math.Max(_nodes.Count, Math.Min(_nodes.Capacity, (1 << 16) / _reducer.SummaryLength));
        length *= _reducer.SummaryLength;
        if (_finished.Length < _nodes.Capacity || _summaries.Length < length)
        {
            (_finished, _summaries) = (new bool[_nodes.Capacity], new double[length]);
        }

        Array.Clear(_finished);
    }

    private Span<double> Summary(int node) => _summaries.AsSpan(node * _reducer.SummaryLength, _reducer.SummaryLength);

    private readonly record struct Node(long First, long Blocks);
}
