using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>
/// Pooled memory that starts on a cache line, since a vector that straddles two is slower to load and store. If the
/// garbage collector moves it, only speed suffers.
/// </summary>
internal struct AlignedBuffer
{
    private const int LineBytes = 64;

    private double[]? _array;
    private int _start;
    private int _length;

    public readonly Span<double> Span => _array.AsSpan(_start, _length);

    public readonly double[] Array => _array!;

    public readonly int Start => _start;

    public readonly double this[int index] => _array![_start + index];

    public unsafe void Rent(int length)
    {
        Return();
        _array = BufferPool.Rent(length + (LineBytes / sizeof(double)));
        _start = (int)(-(nint)Unsafe.AsPointer(ref _array[0]) & (LineBytes - 1)) / sizeof(double);
        _length = length;
    }

    public void Return()
    {
        if (_array is not null)
        {
            BufferPool.Return(_array);
        }

        this = default;
    }
}
