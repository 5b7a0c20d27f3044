using McDsl.Checkpoints;

namespace McDsl.Engine;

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
            (string signature, byte[] summary) = (Sign(_tree.Blocks, 0), PackedDoubles.Pack(Summary));
            journal.EndPass(
                new(signature, _tree.Blocks, HasEnded, (int)estimate.Warnings, _target.Doubts, summary),
                inTime: !estimate.Warnings.Has(EstimateWarnings.TimeLimitReached));
            _isUnsaved = true;
            return estimate;
        }
        catch (Exception exception) when (exception is not CheckpointException)
        {
            SaveProgress(journal);
            throw;
        }
    }

    private Estimate Replay(Journal journal, EndedPass ended)
    {
        bool endsAlike = journal.HasSameStopping || (ended.HasEnded
            ? ended.Blocks == _layout.Blocks
            : ended.Blocks == _pass.EndBlock && ended.Blocks < _layout.Blocks);
        if (!endsAlike || ended.Blocks > _layout.Blocks || ended.Signature != Sign(ended.Blocks, 0))
        {
            throw journal.Mismatch();
        }

        return Adopt(new(ended.HasEnded, ended.Warnings, ended.Doubts, PackedDoubles.Unpack(ended.Summary)));
    }

    private void Restore(Journal journal, OpenPass open)
    {
        long end = Math.Min(_layout.Blocks, _pass.EndBlock ?? long.MaxValue);
        bool fits = open.Leftover == 0
            ? open.Blocks <= end
            : open.Blocks < end && open.Leftover <= _layout[open.Blocks].Count;
        if (!fits || open.Signature != Sign(open.Blocks, open.Leftover))
        {
            throw journal.Mismatch();
        }

        _tree.Restore(open.Blocks, PackedDoubles.Unpack(open.Nodes));
        _window.Open(_layout, _tree);
        _window.Restore(open.Leftover, PackedDoubles.Unpack(open.Values));
        long done = _layout.SamplesBefore(open.Blocks) + open.Leftover;
        _target.Doubts = open.Doubts;
        _nextTest = journal.HasSameStopping ? open.NextTest
            : _run.Options.HasErrorTarget ? Math.Max(ErrorTarget.FirstTest, done)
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
        PackedDoubles.Pack(nodes),
        leftover,
        PackedDoubles.Pack(_window.ValuesOf(blocks, leftover)),
        _nextTest,
        _target.Doubts);

    private string Sign(long blocks, int leftover) =>
        PassSignature.Of(_design, _reducer, _crew.Lead, _pass.FirstBlock, blocks, leftover);
}
