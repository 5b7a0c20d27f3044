using System.Buffers;
using System.Runtime.InteropServices;

namespace McDsl.Numerics;

/// <summary>
/// Lends arrays of doubles. The shared pool rounds a length up to a power of two, and holds on to what it gets back, so
/// a large array is made to measure and kept only until the garbage collector wants the room.
/// </summary>
internal static class BufferPool
{
    /// <summary>64 MB.</summary>
    private const int LongestShared = 1 << 23;

    private static readonly List<WeakGCHandle<double[]>> Large = [];

    public static double[] Rent(int length) => length <= LongestShared
        ? ArrayPool<double>.Shared.Rent(length)
        : TakeLarge(length) ?? GC.AllocateUninitializedArray<double>(length);

    public static void Return(double[] array)
    {
        if (array.Length <= LongestShared)
        {
            ArrayPool<double>.Shared.Return(array);
            return;
        }

        lock (Large)
        {
            Large.Add(new(array));
        }
    }

    private static double[]? TakeLarge(int length)
    {
        lock (Large)
        {
            for (int i = Large.Count - 1; i >= 0; i--)
            {
                if (!Large[i].TryGetTarget(out double[]? array) || array.Length >= length)
                {
                    Large[i].Dispose();
                    Large.RemoveAt(i);
                    if (array is not null)
                    {
                        return array;
                    }
                }
            }

            return null;
        }
    }
}
