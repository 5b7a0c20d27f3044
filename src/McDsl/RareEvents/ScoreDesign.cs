using McDsl.Designs;
using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>
/// A design that chooses normal scores, from which the inputs follow. Its layout starts with blocks that stand for the
/// evaluations already made, so that progress and the samples' numbers go on from those.
/// </summary>
internal abstract class ScoreDesign : Design
{
    /// <summary>The first block of its own.</summary>
    public long FirstBlock { get; private set; }

    public sealed override void Fill(Batch batch, BlockValues values)
    {
        for (int row = 0; row < batch.Rows; row += Grid.MostRows)
        {
            Place(Grid.Of(batch, row), batch.Block, batch.Start + row, values.LogWeights[(batch.Start + row)..]);
        }

        base.Fill(batch, values);
    }

    /// <summary>Writes the scores and the log weights of a block's samples from one on.</summary>
    protected abstract void Place(in Grid points, in Block block, int first, Span<double> logWeights);

    protected void StartAfter(long samples)
    {
        Layout.Clear();
        Layout.Add(1, samples);
        FirstBlock = Layout.Blocks;
    }

    protected sealed override void Draw(Batch batch, Input input, int element, Span<double> column)
    {
        if (input.Source.HasQuantile)
        {
            input.Source.FromNormals(column);
            return;
        }

        // No score leads to a value of this law, so it is drawn as it is.
        input.Source.Draw(ref batch.StreamOf(input, element, batch.Block.FirstSample), column);
    }
}
