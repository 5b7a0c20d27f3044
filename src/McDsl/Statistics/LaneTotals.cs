using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Statistics;

/// <summary>A running sum for each of the eight lanes, which are added up in a fixed order.</summary>
[InlineArray(Lanes.Count)]
internal struct LaneTotals
{
    private double _total;

    [MethodImpl(Lanes.Inline)]
    public readonly double Sum() =>
        (this[0] + this[4] + (this[2] + this[6])) + (this[1] + this[5] + (this[3] + this[7]));
}
