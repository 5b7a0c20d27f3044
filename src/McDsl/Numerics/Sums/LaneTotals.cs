using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>A running sum for each of the eight lanes, which are added up in a fixed order.</summary>
[InlineArray(Lanes.Count)]
internal struct LaneTotals
{
    private double _total;

    [MethodImpl(Lanes.Inline)]
    public readonly double Sum()
    {
        Vector128<double> pair = Vector128.LoadUnsafe(in _total) + Vector128.LoadUnsafe(in _total, 4)
            + (Vector128.LoadUnsafe(in _total, 2) + Vector128.LoadUnsafe(in _total, 6));
        return pair[0] + pair[1];
    }
}
