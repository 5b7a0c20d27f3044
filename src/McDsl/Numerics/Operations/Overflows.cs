using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. Whether integer arithmetic wraps round.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Overflows
{
    /// <summary>Whether an exact result is beyond the range of an <see langword="int"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool OfInt(long exact) => exact != (int)exact;

    /// <summary>Whether a + b wraps.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool OfSum(long a, long b) => ((a ^ (a + b)) & (b ^ (a + b))) < 0;

    /// <summary>Whether a − b wraps.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool OfDifference(long a, long b) => ((a ^ b) & (a ^ (a - b))) < 0;

    /// <summary>Whether a × b wraps.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool OfProduct(long a, long b) => Math.BigMul(a, b, out long low) != low >> 63;
}
