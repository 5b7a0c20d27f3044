using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// Counts the edges below each value. The edges form a search tree whose nodes are a vector wide, and a whole column
/// goes down one level at a time, so no branch depends on a value.
/// </summary>
internal sealed class CellFinder
{
    private readonly List<double[]> _levels = [];

    /// <param name="edges">In rising order.</param>
    public CellFinder(ReadOnlySpan<double> edges)
    {
        int width = Lanes.Wide ? Vector512<double>.Count : Vector<double>.Count;
        for (int step = 1; step <= edges.Length; step *= width)
        {
            // Each key is the last edge under a child. The last key of a level is infinite, so no search runs off it.
            var keys = new double[((edges.Length / step / width) + 1) * width];
            for (int i = 0; i < keys.Length; i++)
            {
                keys[i] = (i + 1) * step <= edges.Length ? edges[((i + 1) * step) - 1] : double.PositiveInfinity;
            }

            _levels.Insert(0, keys);
        }
    }

    /// <summary>NaN falls in the first cell.</summary>
    public void Find(ReadOnlySpan<double> values, Span<int> cells)
    {
        cells = cells[..values.Length];
        cells.Clear();
        foreach (double[] keys in _levels)
        {
            Descend(keys, values, cells);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Descend(double[] keys, ReadOnlySpan<double> values, Span<int> nodes)
    {
        ref double first = ref MemoryMarshal.GetArrayDataReference(keys);
        for (int i = 0; i < values.Length; i++)
        {
            if (Lanes.Wide)
            {
                int start = nodes[i] * Vector512<double>.Count;
                Vector512<double> below =
                    Vector512.LessThan(Vector512.LoadUnsafe(ref first, (uint)start), Vector512.Create(values[i]));
                nodes[i] = start + BitOperations.PopCount(below.ExtractMostSignificantBits());
            }
            else
            {
                int start = nodes[i] * Vector<double>.Count;
                Vector<long> below =
                    Vector.LessThan(Vector.LoadUnsafe(ref first, (uint)start), Vector.Create(values[i]));
                nodes[i] = start + Vector.CountWhereAllBitsSet(below);
            }
        }
    }
}
