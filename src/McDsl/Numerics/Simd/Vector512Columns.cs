using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Runtime;

namespace McDsl.Numerics;

/// <summary>The loops of <see cref="Columns"/>.</summary>
internal static class Vector512Columns
{
    [MethodImpl(Lanes.Hot)]
    public static void Exp(Span<double> values)
    {
        foreach (ref Vector512<double> vector in MemoryMarshal.Cast<double, Vector512<double>>(values))
        {
            vector = Vector512Math.Exp(vector);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Log(Span<double> values)
    {
        foreach (ref Vector512<double> vector in MemoryMarshal.Cast<double, Vector512<double>>(values))
        {
            vector = Vector512Math.Log(vector);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Affine(Span<double> values, double offset, double scale)
    {
        Vector512<double> offsets = Vector512.Create(offset), scales = Vector512.Create(scale);
        foreach (ref Vector512<double> vector in MemoryMarshal.Cast<double, Vector512<double>>(values))
        {
            vector = Vector512.FusedMultiplyAdd(vector, scales, offsets);
        }
    }
}
