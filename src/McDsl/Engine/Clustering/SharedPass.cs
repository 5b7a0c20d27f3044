using McDsl.Checkpoints;
using McDsl.Engine;
using McDsl.Sampling;
using static System.FormattableString;

namespace McDsl.Clustering;

/// <summary>A pass as a scheduler has set it up, which the client and a silo must have done alike.</summary>
internal sealed record SharedPass(
    Design Design, Reducer Reducer, long FirstBlock, Crew Crew, SummaryTree Tree, Window Window, int Threads)
{
    public BlockLayout Layout => Design.Layout;

    public bool MaySlice => Design.MaySliceBlocks;

    /// <summary>Draws nothing past the first block, since a run with an error target may never get there.</summary>
    public string Sign() => Invariant($"{Layout.Blocks} {Layout.Samples} ")
        + PassSignature.Of(Design, Reducer, Crew.Lead, FirstBlock, Math.Min(Layout.Blocks, FirstBlock + 1), 0);
}
