using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>Operations on spans whose length is a multiple of <see cref="Lanes.Granule"/>.</summary>
internal static class Columns
{
    public static void Exp(Span<double> values)
    {
        if (Lanes.Wide)
        {
            Vector512Columns.Exp(values);
        }
        else
        {
            VectorColumns.Exp(values);
        }
    }

    public static void Log(Span<double> values)
    {
        if (Lanes.Wide)
        {
            Vector512Columns.Log(values);
        }
        else
        {
            VectorColumns.Log(values);
        }
    }

    /// <summary>Replaces each x with offset + scale x, rounded once.</summary>
    public static void Affine(Span<double> values, double offset, double scale)
    {
        if (Lanes.Wide)
        {
            Vector512Columns.Affine(values, offset, scale);
        }
        else
        {
            VectorColumns.Affine(values, offset, scale);
        }
    }

    /// <summary>Writes offset + factor × value. It is inlined for short spans, which need only fill vectors.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Line(ReadOnlySpan<double> values, double offset, double factor, Span<double> results)
    {
        for (int row = 0; row < values.Length; row += Vector<double>.Count)
        {
            (Vector.Create(offset) + (Vector.Create(values[row..]) * factor)).CopyTo(results[row..]);
        }
    }
}
