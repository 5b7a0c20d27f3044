using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. Reads and writes the elements of a <see cref="LaneArray"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Vector512Arrays
{
    /// <summary>The same element in every lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<T> Get<T>(LaneArray array, long index) =>
        Vector512.LoadUnsafe(ref array.At(index)).As<double, T>();

    /// <summary>Each active lane's own element.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Vector512<T> Get<T>(LaneArray array, Vector512<long> indices, Vector512<double> active)
    {
        Vector512<double> values = default;
        for (int lane = 0; lane < Vector512<double>.Count; lane++)
        {
            if (Vector512Lanes.IsSet(active, lane))
            {
                Vector512Lanes.Lane(ref values, lane) = Unsafe.Add(ref array.At(indices[lane]), lane);
            }
        }

        return values.As<double, T>();
    }

    /// <summary>Sets the same element in every active lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Set<T>(LaneArray array, long index, Vector512<T> values, Vector512<double> active)
    {
        ref double element = ref array.At(index);
        Vector512<double> old = Vector512.LoadUnsafe(ref element);
        Vector512.ConditionalSelect(active, values.As<T, double>(), old).StoreUnsafe(ref element);
    }

    /// <summary>Sets each active lane's own element.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Set<T>(LaneArray array, Vector512<long> indices, Vector512<T> values, Vector512<double> active)
    {
        for (int lane = 0; lane < Vector512<double>.Count; lane++)
        {
            if (Vector512Lanes.IsSet(active, lane))
            {
                Unsafe.Add(ref array.At(indices[lane]), lane) = values.As<T, double>()[lane];
            }
        }
    }
}
