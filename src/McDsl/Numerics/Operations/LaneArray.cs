using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. Stands for an array that a model makes, with a vector for each element. A kernel keeps one
/// for each place that makes an array, so that none is allocated for a sample.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LaneArray
{
    private const int Longest = 1 << 24;

    private double[] _lanes = [];

    /// <summary>The number of elements.</summary>
    public int Length { get; private set; }

    /// <summary>Starts again as an array of zeros.</summary>
    public LaneArray Reset(long length)
    {
        if ((ulong)length > Longest)
        {
            ScalarFallback.Throw();
        }

        Length = (int)length;
        if (_lanes.Length < Length * Lanes.Count)
        {
            _lanes = new double[Length * Lanes.Count];
        }

        _lanes.AsSpan(0, Length * Lanes.Count).Clear();
        return this;
    }

    /// <summary>An element's first lane.</summary>
    [MethodImpl(Lanes.Inline)]
    internal ref double At(long index)
    {
        if ((ulong)index >= (ulong)Length)
        {
            ScalarFallback.Throw();
        }

        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_lanes), (nint)index * Lanes.Count);
    }
}
