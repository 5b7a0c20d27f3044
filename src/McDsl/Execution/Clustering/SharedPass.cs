using McDsl.Designs;
using static System.FormattableString;

namespace McDsl.Execution;

/// <summary>A pass as a scheduler has set it up, which the client and a silo must have done alike.</summary>
internal sealed record SharedPass(
    Design Design, Reducer Reducer, long FirstBlock, WorkerPool Pool, SummaryTree Tree, Window Window, int Threads)
{
    public BlockLayout Layout => Design.Layout;

    /// <summary>Draws nothing past the first block, since a run with an error target may never get there.</summary>
    public string Sign() => Invariant($"{Layout.Blocks} {Layout.Samples} ")
        + PassSignature.Of(Design, Reducer, Pool.Lead, FirstBlock, Math.Min(Layout.Blocks, FirstBlock + 1), 0);
}
