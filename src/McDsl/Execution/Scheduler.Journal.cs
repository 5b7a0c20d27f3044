namespace McDsl.Execution;

// Answers passes from a journal, and records them in it.
internal sealed partial class Scheduler
{
    private double[]? _replayed;

    // The state before a design's last block joined the tree, with that block's values: a longer run goes on from it.
    private OpenPass? _beforeLastBlock;

    private Estimate ExecuteRecorded(Journal journal)
    {
        (EndedPass? ended, OpenPass? open) = journal.BeginPass();
        if (ended is not null)
        {
            return Replay(journal, ended);
        }

        _beforeLastBlock = null;
        if (open is not null)
        {
            Restore(journal, open);
        }

        try
        {
            Estimate estimate = ExecuteLive(isResumed: open is not null);
            journal.Record(_beforeLastBlock ?? Capture(_tree.Blocks, _tree.Nodes, _window.Leftover));
            (string signature, byte[] summary) = (Sign(_tree.Blocks, 0), Packing.Pack(Summary));
            journal.EndPass(
                new(signature, _tree.Blocks, HasEnded, (int)estimate.Warnings, _target.Doubts, summary), estimate);
            _isUnsaved = true;
            return estimate;
        }
        catch (Exception exception) when (exception is not CheckpointException)
        {
            SaveProgress(journal);

            // Whoever cancels a run expects to go on later. A failure of the model matters more than one to save.
            if (exception is OperationCanceledException && journal.SaveFault is { } fault)
            {
                throw fault;
            }

            throw;
        }
    }

    private Estimate Replay(Journal journal, EndedPass ended)
    {
        bool endsAlike = journal.HasSameStopping || (ended.HasEnded
            ? ended.Blocks == _layout.Blocks
            : ended.Blocks == _pass.EndBlock && ended.Blocks < _layout.Blocks);
        bool fits = endsAlike && ended.Blocks >= 0 && ended.Blocks <= _layout.Blocks;
        if (!fits || ended.Signature != Sign(ended.Blocks, 0))
        {
            throw journal.Mismatch();
        }

        double[] summary = journal.Unpack(ended.Summary, _reducer.SummaryLength, "summary");
        return Adopt(new(ended.HasEnded, ended.Warnings, ended.Doubts, summary));
    }

    private void Restore(Journal journal, OpenPass open)
    {
        long end = Math.Min(_layout.Blocks, _pass.EndBlock ?? long.MaxValue);
        bool fits = open is { Blocks: >= 0, Leftover: >= 0 } && (open.Leftover == 0
            ? open.Blocks <= end
            : open.Blocks < end && open.Leftover <= _layout[open.Blocks].Count);
        if (!fits || open.Signature != Sign(open.Blocks, open.Leftover))
        {
            throw journal.Mismatch();
        }

        int nodes = BitOperations.PopCount((ulong)open.Blocks), columns = _pool.Lead.Values.Export(1).Length;
        _tree.Restore(open.Blocks, journal.Unpack(open.Nodes, nodes * _reducer.SummaryLength, "nodes"));
        _window.Open(_layout, _tree);
        _window.Restore(open.Leftover, journal.Unpack(open.Values, columns * open.Leftover, "values"));
        long done = _layout.SamplesBefore(open.Blocks) + open.Leftover;
        _target.Doubts = open.Doubts;
        _nextTest = journal.HasSameStopping ? open.NextTest
            : _call.Plan.Options.HasErrorTarget ? Math.Max(ErrorTarget.FirstTest, done)
            : _layout.Samples;
    }

    /// <summary>Takes the design's last block through the window, which keeps its values.</summary>
    private bool AdvanceOverLastBlock()
    {
        long last = _layout.Blocks - 1;
        if (!AdvanceTo(last))
        {
            return false;
        }

        double[] nodes = _tree.Nodes.ToArray();
        bool inTime = AdvanceTo(_layout.Blocks, keepsValues: true);
        _beforeLastBlock = inTime ? Capture(last, nodes, _layout[last].Count) : null;
        return inTime;
    }

    private void SaveProgress(Journal journal)
    {
        // A failure may leave the last block in the tree, and then the state before it is the one to keep.
        if (_beforeLastBlock is not null || _tree.Blocks < _layout.Blocks)
        {
            journal.Record(_beforeLastBlock ?? Capture(_tree.Blocks, _tree.Nodes, _window.Leftover));
        }

        journal.Save();
        _isUnsaved = false;
    }

    private OpenPass Capture(long blocks, ReadOnlySpan<double> nodes, int leftover) => new(
        Sign(blocks, leftover),
        blocks,
        Packing.Pack(nodes),
        leftover,
        Packing.Pack(_window.ValuesOf(blocks, leftover)),
        _nextTest,
        _target.Doubts);

    private string Sign(long blocks, int leftover) =>
        PassSignature.Of(_design, _reducer, _pool.Lead, _pass.FirstBlock, blocks, leftover);
}
