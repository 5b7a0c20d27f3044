using McDsl.Designs;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// Says whether the work done in one pass is the start of another. It covers the layout so far, the summary's shape,
/// and real draws from the first and last blocks, so it changes with the design and with the random streams.
/// </summary>
internal static class PassSignature
{
    private const int Rows = 16;

    public static string Of(Design design, Reducer reducer, Worker worker, long firstBlock, long blocks, int leftover)
    {
        using var digest = new Digest();
        SampleStructure structure = design.Structure;
        digest.Add(reducer.SummaryLength, structure.Group, structure.Cells, structure.Replicates, firstBlock);
        digest.Add(reducer.Settings);
        void AddBlock(Block block)
        {
            digest.Add(block.Index, block.FirstSample, block.Count);
            Batch batch = worker.DrawStart(block);
            for (int column = 0; column < batch.Inputs.Columns; column++)
            {
                digest.Add(batch.Column(column)[..Math.Min(Rows, block.Count)]);
            }
        }

        if (blocks > 0)
        {
            AddBlock(design.Layout[0]);
            AddBlock(design.Layout[blocks - 1]);
        }

        if (leftover > 0)
        {
            AddBlock(design.Layout[blocks] with { Count = leftover });
        }

        return digest.Finish();
    }
}
