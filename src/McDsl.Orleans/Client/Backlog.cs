using System.Numerics;
using McDsl.Designs;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>
/// Cuts a pass into parts, and adds their answers to its tree in order. So the first failure that it meets is the first
/// of the run, and how the pass was cut leaves no trace in the result.
/// </summary>
internal sealed class Backlog
{
    // While the first part is late, these limit what piles up behind it: 128 MB of answers.
    private const long MostValues = 1 << 24;
    private const int MostParts = 1 << 16;

    private readonly Queue<Part> _parts = [];
    private readonly SharedPass _pass;
    private readonly Call _call;
    private long _block;
    private int _sample;
    private long _end;
    private long _endOfNodes;
    private long _values;
    private bool _hasFailed;

    public Backlog(SharedPass pass, Call call, long firstId)
    {
        (_pass, _call, NextId) = (pass, call, firstId);
        (_block, _sample) = HasWholeBlock ? (pass.Tree.Blocks + 1, 0) : (pass.Tree.Blocks, pass.Window.Leftover);
    }

    public long NextId { get; private set; }

    public bool CanCut => _block < _end && !_hasFailed && _values < MostValues && _parts.Count < MostParts;

    public long UncutSamples => _pass.Layout.SamplesBefore(_end) - _pass.Layout.SamplesBefore(_block) - _sample;

    /// <summary>Those that still matter, the earliest first.</summary>
    public IEnumerable<Part> Unanswered =>
        _parts.TakeWhile(part => part.Answer?.Fault is null).Where(part => part.Answer is null);

    // As the checkpoint of a finished run has.
    private bool HasWholeBlock =>
        _pass.Window.Leftover > 0 && _pass.Window.Leftover == _pass.Layout[_pass.Tree.Blocks].Count;

    public void Aim(long end, bool keepsLast) => (_end, _endOfNodes) = (end, keepsLast ? end - 1 : end);

    /// <param name="samples">The most that the part should have.</param>
    /// <param name="longestBlock">The most samples that one thread should take at once.</param>
    public Part Cut(long samples, double longestBlock)
    {
        BlockLayout layout = _pass.Layout;
        Block first = layout[_block];
        WorkItem item;
        if (_pass.Design.MaySliceBlocks
            && (_sample > 0 || _block >= _endOfNodes || first.Count > Math.Min(samples, longestBlock)))
        {
            item = new(NextId++, _block, 0, _sample, (int)Math.Min(first.Count, _sample + samples));
            (_block, _sample, samples) = item.To == first.Count
                ? (_block + 1, 0, item.Units)
                : (_block, item.To, item.Units);
        }
        else
        {
            int levels = BitOperations.Log2((ulong)(_endOfNodes - _block));
            long blocks = 1L << Math.Min(levels, BitOperations.TrailingZeroCount(_block));
            while (blocks > 1 && layout.SamplesBefore(_block + blocks) - first.FirstSample > samples)
            {
                blocks /= 2;
            }

            item = new(NextId++, _block, blocks, 0, 0);
            samples = layout.SamplesBefore(_block += blocks) - first.FirstSample;
        }

        var part = new Part(item, samples);
        _parts.Enqueue(part);
        return part;
    }

    public void Accept(Part part, Answer answer)
    {
        part.Answer = answer;
        _values += answer.Values.Length;
        _hasFailed |= answer.Fault is not null;
    }

    /// <summary>
    /// Takes in the answers that are next in order and before a block. Returns whether there were any.
    /// </summary>
    public bool Commit(long end)
    {
        bool any = HasWholeBlock;
        if (any)
        {
            _pass.Window.Append(0, []);
        }

        for (; _parts.TryPeek(out Part? part) && part.Answer is { } answer && part.Item.Block < end; any = true)
        {
            ThrowIfFailed(answer);
            _call.Notice((EstimateWarnings)answer.Notices);
            if (part.Item.IsSlice)
            {
                _pass.Window.Append((int)part.Samples, answer.Values);
            }
            else
            {
                answer.Values.CopyTo(_pass.Tree.Next());
                _pass.Tree.Commit(part.Item.Blocks);
            }

            _values -= answer.Values.Length;
            _parts.Dequeue();
        }

        return any;
    }

    /// <summary>
    /// Returns whether the next part in order, if there is one, is answered, and throws if it failed. It adds nothing.
    /// </summary>
    public bool HasVerdict()
    {
        Answer? answer = _parts.TryPeek(out Part? part) ? part.Answer : null;
        ThrowIfFailed(answer);
        return part is null || answer is not null;
    }

    private void ThrowIfFailed(Answer? answer)
    {
        if (answer?.Fault is { } fault)
        {
            throw fault.Rebuild(_call.Plan.Model.GetType());
        }
    }
}
