using System.Diagnostics;
using McDsl.Designs;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// Shares out a few blocks of an expensive model, down to single samples. Each thread draws the block for itself, which
/// costs little beside the model, and copies its outputs to one place. Blocks are summarised only when whole, so the
/// bits are those that a <see cref="BlockRound"/> would give.
/// </summary>
internal sealed class Window(WorkerPool pool, RunClock clock, Pace pace, Action afterSlice) : IPoolJob
{
    private readonly List<BlockValues> _values = [];
    private readonly Lock _gate = new();
    private BlockLayout _layout = null!;
    private SummaryTree _tree = null!;
    private long[] _working = [];
    private long _firstBlock;
    private long _endBlock;
    private long _nextBlock;
    private int _nextSample;
    private int _rented;
    private bool _onlyOneSlice;

    /// <summary>
    /// The samples that are finished, with none missing before them, in the block after the tree's last.
    /// </summary>
    public int Leftover { get; private set; }

    public void Open(BlockLayout layout, SummaryTree tree)
    {
        (_layout, _tree, Leftover) = (layout, tree, 0);
        (_firstBlock, _endBlock, _nextBlock, _nextSample) = (tree.Blocks, tree.Blocks, tree.Blocks, 0);
    }

    /// <summary>Evaluates the smallest slice on the caller's thread, to learn the model's pace.</summary>
    public void Probe()
    {
        _onlyOneSlice = true;
        Run(_firstBlock + 1, 1);
    }

    /// <summary>Adds blocks to the tree until it has <paramref name="end"/> of them or time is up.</summary>
    public void Run(long end, int threads)
    {
        Reach(end);
        if (_working.Length < threads)
        {
            _working = new long[threads];
        }

        Array.Fill(_working, long.MaxValue);
        pool.Perform(this, threads);
        _onlyOneSlice = false;
        Collect();
    }

    public void Close()
    {
        for (; _rented > 0; _rented--)
        {
            _values[_rented - 1].Return();
        }

        (Leftover, _onlyOneSlice) = (0, false);
    }

    /// <summary>The columns of a block's first samples, one after another.</summary>
    public double[] ValuesOf(long block, int count) => count == 0 ? [] : ValuesOf(block).Export(count);

    /// <summary>Takes back the finished samples of the block after the tree's last.</summary>
    public void Restore(int count, ReadOnlySpan<double> columns)
    {
        if (count > 0)
        {
            Reach(_firstBlock + 1);
            ValuesOf(_firstBlock).Import(0, count, columns);
            (_nextBlock, _nextSample) = count == _layout[_firstBlock].Count
                ? (_firstBlock + 1, 0)
                : (_firstBlock, count);
            Leftover = count;
        }
    }

    /// <summary>
    /// Takes the next samples from another process. If that makes their block whole, it joins the tree.
    /// </summary>
    public void Append(int count, ReadOnlySpan<double> columns)
    {
        if (Leftover == 0)
        {
            Open(_layout, _tree);
            Reach(_firstBlock + 1);
        }

        ValuesOf(_firstBlock).Import(Leftover, count, columns);
        Leftover += count;
        if (Leftover == _layout[_firstBlock].Count)
        {
            SummarizeLeftover(_tree.Next());
            _tree.Commit(1);
            Leftover = 0;
        }
    }

    public void SummarizeLeftover(Span<double> summary) =>
        pool.Lead.Summarize(_layout[_tree.Blocks] with { Count = Leftover }, ValuesOf(_tree.Blocks), summary);

    public void Work(Worker worker, int rank)
    {
        worker.IsQuick = false;
        while (TryTake(rank, out Block block, out int from, out int to))
        {
            long started = Stopwatch.GetTimestamp();
            try
            {
                worker.Evaluate(block, from, to);
            }
            catch (Exception exception)
            {
                pool.Fail(block.FirstSample + from, exception);
                return;
            }

            worker.Values.CopyTo(ValuesOf(block.Index), from, to);
            Volatile.Write(ref _working[rank], long.MaxValue);
            if (rank == 0)
            {
                pace.Record(to - from, Stopwatch.GetTimestamp() - started);
                Collect();
                afterSlice();
                if (_onlyOneSlice)
                {
                    return;
                }
            }
        }
    }

    private void Reach(long end)
    {
        for (_endBlock = end; _rented < end - _firstBlock; _rented++)
        {
            if (_rented == _values.Count)
            {
                _values.Add(new BlockValues());
            }

            _values[_rented].Rent(pool.Lead.Values.Outputs);
        }
    }

    private bool TryTake(int rank, out Block block, out int from, out int to)
    {
        lock (_gate)
        {
            // Even a time limit of zero gets one slice, so that there is something to report.
            bool hasBegun = _nextBlock > 0 || _nextSample > 0;
            if (_nextBlock == _endBlock || pool.FailedAt < long.MaxValue || (hasBegun && clock.IsOutOfTime))
            {
                (block, from, to) = (default, 0, 0);
                return false;
            }

            (block, from) = (_layout[_nextBlock], _nextSample);
            to = Math.Min(block.Count, from + pace.SliceSamples);
            (_nextBlock, _nextSample) = to == block.Count ? (_nextBlock + 1, 0) : (_nextBlock, to);
            _working[rank] = block.FirstSample + from;
            return true;
        }
    }

    /// <summary>Moves the blocks that are whole into the tree.</summary>
    private void Collect()
    {
        long finished;
        lock (_gate)
        {
            finished = _layout.SamplesBefore(_nextBlock) + _nextSample;
            for (int rank = 0; rank < _working.Length; rank++)
            {
                finished = Math.Min(finished, Volatile.Read(ref _working[rank]));
            }
        }

        for (Leftover = 0; _tree.Blocks < _endBlock; _tree.Commit(1))
        {
            Block block = _layout[_tree.Blocks];
            if (finished < block.FirstSample + block.Count)
            {
                Leftover = (int)(finished - block.FirstSample);
                return;
            }

            pool.Lead.Summarize(block, ValuesOf(block.Index), _tree.Next());
        }
    }

    private BlockValues ValuesOf(long block) => _values[(int)(block - _firstBlock)];
}
