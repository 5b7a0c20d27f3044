using System.Buffers;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Model;

/// <summary>
/// Keeps each column's random stream from one batch of a block to the next. A stream's state is as large as a column,
/// so of very many it keeps one word each, and finds the rest again by stepping from the block's seed up to that word.
/// </summary>
internal sealed class ColumnStreams
{
    /// <summary>64 MB of states.</summary>
    private const int MostWhole = 1 << 18;

    private RandomStream[] _states = [];
    private ulong[]? _firstWords;

    // With only the first words kept: the one whole state, and its column.
    private RandomStream _current;
    private int _currentColumn;

    public static long BytesFor(int columns) =>
        (long)columns * (columns <= MostWhole ? Unsafe.SizeOf<RandomStream>() : sizeof(ulong));

    public void Rent(int columns)
    {
        if (columns <= MostWhole)
        {
            _states = ArrayPool<RandomStream>.Shared.Rent(columns);
        }
        else
        {
            (_firstWords, _currentColumn) = (ArrayPool<ulong>.Shared.Rent(columns), 0);
        }
    }

    public void Return()
    {
        ArrayPool<RandomStream>.Shared.Return(_states);
        ArrayPool<ulong>.Shared.Return(_firstWords ?? []);
        (_states, _firstWords) = ([], null);
    }

    [MethodImpl(Lanes.Inline)]
    public ref RandomStream Of(Input input, int element, long block, bool isFirstBatch)
    {
        if (_firstWords is not null)
        {
            return ref Rebuild(input, element, block, isFirstBatch);
        }

        ref RandomStream stream = ref _states[input.FirstColumn + element];
        if (isFirstBatch)
        {
            stream.Seed(input.KeyOf(element), block);
        }

        return ref stream;
    }

    [MethodImpl(Lanes.Cold)]
    private ref RandomStream Rebuild(Input input, int element, long block, bool isFirstBatch)
    {
        _firstWords![_currentColumn] = _current[0];
        _currentColumn = input.FirstColumn + element;
        _current.Seed(input.KeyOf(element), block);
        if (!isFirstBatch)
        {
            _current.AdvanceTo(_firstWords[_currentColumn]);
        }

        return ref _current;
    }
}
