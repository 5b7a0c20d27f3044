using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Model;

/// <summary>Tests on the rows of a column. They round nothing, so the rare ones run at the portable width.</summary>
internal static class RowMasks
{
    /// <summary>
    /// Sets the mask for the rows in a range whose log weight is above a floor, and clears the rest of their vectors.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void MarkActive(Span<double> mask, int from, int to, ReadOnlySpan<double> logWeights, double floor)
    {
        int first = from & -Lanes.Count, end = (to + Lanes.Count - 1) & -Lanes.Count;

        // Not Span.Fill, which starts at the JIT's first tier and there costs as much as a cheap model.
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(mask[first..end]);
        foreach (ref Vector<double> vector in logWeights.IsEmpty ? vectors : [])
        {
            vector = Vector<double>.AllBitsSet;
        }

        for (int row = first; row < end && !logWeights.IsEmpty; row += Vector<double>.Count)
        {
            (~Vector.LessThanOrEqual<double>(Vector.Create(logWeights[row..]), new(floor))).CopyTo(mask[row..]);
        }

        mask[first..from].Clear();
        mask[to..end].Clear();
    }

    public static bool AllFinite(ReadOnlySpan<double> values) =>
        Lanes.Wide ? Vector512Sums.AllFinite(values) : VectorSums.AllFinite(values);

    [MethodImpl(Lanes.Hot)]
    public static void ZeroExcluded(Span<double> values, ReadOnlySpan<double> logWeights)
    {
        int row = 0;
        for (; row <= values.Length - Vector<double>.Count; row += Vector<double>.Count)
        {
            Vector<double> excluded = Vector.IsNegativeInfinity(Vector.Create(logWeights[row..]));
            Vector.AndNot(Vector.Create<double>(values[row..]), excluded).CopyTo(values[row..]);
        }

        for (; row < values.Length; row++)
        {
            values[row] = logWeights[row] == double.NegativeInfinity ? 0 : values[row];
        }
    }

    /// <summary>The first row whose log weight is NaN or +∞, or -1.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int FindUnusableWeight(ReadOnlySpan<double> logWeights)
    {
        int row = 0;
        while (row <= logWeights.Length - Vector<double>.Count
            && Vector.LessThanAll(Vector.Create(logWeights[row..]), Vector.Create(double.PositiveInfinity)))
        {
            row += Vector<double>.Count;
        }

        while (row < logWeights.Length && logWeights[row] < double.PositiveInfinity)
        {
            row++;
        }

        return row < logWeights.Length ? row : -1;
    }
}
