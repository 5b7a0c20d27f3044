using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// Draws again from a column what its design drew independently: samples, antithetic pairs or whole replicates. A
/// stratum has two units, and taking one of them twice gives the right variance (Rao and Wu, 1988).
/// </summary>
internal sealed class Resampler
{
    private const int Chunk = 256;

    private readonly ReadOnlyMemory<double> _column;
    private readonly StreamKey _key;

    // Where each unit begins in the column, which is sorted by unit; null if a unit is a sample.
    private readonly int[]? _starts;

    public Resampler(ReadOnlyMemory<double> column, SampleOrigin origin)
    {
        // No input can have a space in its name.
        (_column, _key, IsStratified) =
            (column, StreamKey.Of(origin.Seed, "the bootstrap"), origin.Structure.Cells > 0);
        (Units, Capacity) = (column.Length, column.Length);
        if (origin.Units is { } units)
        {
            (_column, _starts) = SortByUnit(column.Span, units.AsSpan(0, column.Length));
            _starts = IsStratified ? _starts : [.. _starts.Distinct()];
            Units = _starts.Length - 1;
            Capacity = checked(Units * Enumerable.Range(0, Units).Max(unit => _starts[unit + 1] - _starts[unit]));
        }
    }

    /// <summary>The number of independent units. In strata it is even, and some may have lost their samples.</summary>
    public int Units { get; }

    /// <summary>The most values that a resample can have.</summary>
    public int Capacity { get; }

    public bool IsStratified { get; }

    /// <summary>Writes a resample. Columns of one set of samples get the same rows for the same number.</summary>
    [MethodImpl(Lanes.Hot)]
    public Span<double> Draw(int number, Span<double> buffer)
    {
        RandomStream stream = default;
        stream.Seed(_key, number);
        Span<ulong> bits = stackalloc ulong[Chunk];
        ReadOnlySpan<double> column = _column.Span;
        int filled = 0;
        for (int first = 0; first < Units; first += Chunk)
        {
            stream.NextBits(bits);
            int count = Math.Min(Chunk, Units - first);
            if (_starts is not { } starts)
            {
                for (int i = 0; i < count; i++)
                {
                    buffer[filled++] = column[Below(bits[i], column.Length)];
                }

                continue;
            }

            for (int i = 0; i < count; i++)
            {
                int unit = IsStratified ? ((first + i) & -2) + (int)(bits[i & -2] >> 63) : Below(bits[i], Units);
                for (int row = starts[unit]; row < starts[unit + 1]; row++)
                {
                    buffer[filled++] = column[row];
                }
            }
        }

        return buffer[..filled];
    }

    /// <summary>Writes the column without one of some equal shares of its units.</summary>
    public Span<double> Without(int share, int shares, Span<double> buffer)
    {
        int Start(long part) => (int)(part * Units / shares) is var unit && _starts is null ? unit : _starts[unit];
        (int from, int to) = (Start(share), Start(share + 1));
        _column.Span[..from].CopyTo(buffer);
        _column.Span[to..].CopyTo(buffer[from..]);
        return buffer[..(_column.Length - (to - from))];
    }

    [MethodImpl(Lanes.Inline)]
    private static int Below(ulong bits, int count) => (int)Math.BigMul(bits, (ulong)count, out _);

    private static (double[] Sorted, int[] Starts) SortByUnit(ReadOnlySpan<double> column, ReadOnlySpan<int> units)
    {
        int last = 0;
        foreach (int unit in units)
        {
            last = Math.Max(last, unit | 1);
        }

        var starts = new int[last + 2];
        foreach (int unit in units)
        {
            starts[unit + 1]++;
        }

        for (int unit = 0; unit <= last; unit++)
        {
            starts[unit + 1] += starts[unit];
        }

        (double[] sorted, int[] next) = (new double[column.Length], [.. starts]);
        for (int i = 0; i < column.Length; i++)
        {
            sorted[next[units[i]]++] = column[i];
        }

        return (sorted, starts);
    }
}
