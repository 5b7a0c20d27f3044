using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Execution;

/// <summary>
/// Merges the summaries of consecutive blocks along a binary tree fixed by block index, holding one node for each
/// level. Any aligned range of 2^k blocks is a node, so it can be computed anywhere and the bits stay the same.
/// </summary>
internal sealed class SummaryTree
{
    private Reducer _reducer = null!;
    private double[] _nodes = [];
    private int _length;
    private int _depth;

    /// <summary>The number of blocks merged so far. Its set bits are the sizes of the nodes held.</summary>
    public long Blocks { get; private set; }

    /// <summary>The only node, once a power of two of blocks is in.</summary>
    public ReadOnlySpan<double> Root => Node(0);

    /// <summary>Every node that is held, from the largest.</summary>
    public ReadOnlySpan<double> Nodes => _nodes.AsSpan(0, _depth * _length);

    public void Restore(long blocks, double[] nodes) =>
        (Blocks, _nodes, _depth) = (blocks, nodes, BitOperations.PopCount((ulong)blocks));

    public void Reset(Reducer reducer) => (_reducer, _length, _depth, Blocks) = (reducer, reducer.SummaryLength, 0, 0);

    /// <summary>Starts an empty tree after some blocks, which all have one summary.</summary>
    public void Skip(long blocks, ReadOnlySpan<double> summary)
    {
        for (; Blocks < blocks; summary = [])
        {
            summary.CopyTo(Next());
            Commit(1L << BitOperations.Log2((ulong)(blocks - Blocks)));
        }
    }

    /// <summary>An empty summary to write the next node into, before <see cref="Commit"/>.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public Span<double> Next()
    {
        if (_nodes.Length < (_depth + 1) * _length)
        {
            // Room for any run's depth at once where that is cheap, so that longer runs allocate no more.
            Array.Resize(ref _nodes, Math.Max(_depth + 1, Math.Min(64, (1 << 16) / _length)) * _length);
        }

        Span<double> next = Node(_depth);
        next.Clear();
        return next;
    }

    /// <summary>Adds the node just written. Its size is a power of two that divides <see cref="Blocks"/>.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public void Commit(long blocks)
    {
        _depth++;
        Blocks += blocks;
        for (long size = blocks; (Blocks & size) == 0; size *= 2)
        {
            _depth--;
            _reducer.Merge(Node(_depth - 1), Node(_depth));
        }
    }

    /// <summary>Writes the summary of all blocks so far.</summary>
    public void Total(Span<double> total)
    {
        total.Clear();
        for (int i = 0; i < _depth; i++)
        {
            _reducer.Merge(total, Node(i));
        }
    }

    private Span<double> Node(int index) => _nodes.AsSpan(index * _length, _length);
}
