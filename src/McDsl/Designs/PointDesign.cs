using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// A design that places points in the unit cube, which the inputs' quantile functions turn into values.
/// </summary>
internal abstract class PointDesign : Design
{
    [MethodImpl(Lanes.EachBlock)]
    protected sealed override void Draw(Batch batch, Input input, int element, Span<double> column)
    {
        if (!Places(input))
        {
            base.Draw(batch, input, element, column);
            return;
        }

        int shift = Structure.Paired ? 1 : 0;
        Place(batch, input, element, (batch.Block.Offset + batch.Start) >> shift, column[..(column.Length >> shift)]);
        if (Structure.Paired)
        {
            Pairs.Mirror(column);
        }

        input.Source.Invert(column);
    }

    /// <summary>Whether it places this input's points, rather than draw them independently.</summary>
    protected virtual bool Places(Input input) => true;

    /// <summary>Writes one coordinate, as signed tails, for some consecutive units of the batch's series.</summary>
    protected abstract void Place(Batch batch, Input input, int element, long firstUnit, Span<double> points);
}
