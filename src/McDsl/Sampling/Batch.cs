using System.Buffers;
using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Sampling;

/// <summary>
/// One thread's buffer of inputs: a column for each, holding as many rows of a block as fit the cache. How a block is
/// cut into batches changes no draw.
/// </summary>
internal sealed class Batch
{
    // Columns that are not inputs lie before the first input, where generated code finds them at fixed places.
    public const int ActiveColumn = -1;
    public const int ScratchColumn = -2;
    public const int FirstCarriedColumn = -3;

    private const int FewestRows = 2 * Lanes.Granule;
    private const int CacheDoubles = 16 * 1024;

    private AlignedBuffer _buffer;
    private RandomStream[] _streams = [];
    private Array?[] _arrays = [];
    private int _origin;

    public InputSet Inputs { get; private set; } = null!;

    /// <summary>The most rows that it holds: a power of two.</summary>
    public int Capacity { get; private set; }

    public int Stride { get; private set; }

    public Block Block { get; private set; }

    /// <summary>The place of its first row in the block.</summary>
    public int Start { get; private set; }

    /// <summary>The rows in use, padding included.</summary>
    public int Rows { get; private set; }

    /// <summary>For a design that may take long to draw a batch.</summary>
    public CancellationToken Cancellation { get; set; }

    public MatchedSeries Matched { get; } = new();

    /// <summary>The array that the columns lie in.</summary>
    public double[] Memory => _buffer.Array;

    /// <summary>Where in <see cref="Memory"/> each declared input begins, or -1 if it is not drawn.</summary>
    public int[] ColumnStarts { get; private set; } = [];

    public ref double Origin => ref _buffer.Span[_origin];

    public void Rent(InputSet inputs, int carriedColumns)
    {
        Inputs = inputs;
        int before = carriedColumns - ScratchColumn;
        int fitting = CacheDoubles / Math.Max(1, inputs.Columns + carriedColumns);
        Capacity = Math.Clamp(1 << BitOperations.Log2((uint)fitting), FewestRows, Block.MostSamples);

        // The extra cache line keeps the columns from all falling into one set of the cache.
        Stride = Capacity + Lanes.Count;
        _origin = before * Stride;
        _buffer.Rent((before + inputs.Columns + inputs.SpareColumns + 1) * Stride);
        _streams = ArrayPool<RandomStream>.Shared.Rent(inputs.Columns);
        (Block, Start, Rows) = (default, 0, 0);
        if (ColumnStarts.Length != inputs.Count)
        {
            (ColumnStarts, _arrays) = (new int[inputs.Count], new Array?[inputs.Count]);
        }

        for (int i = 0; i < inputs.Count; i++)
        {
            ColumnStarts[i] = inputs[i].IsDrawn ? _buffer.Start + _origin + (inputs[i].FirstColumn * Stride) : -1;
        }
    }

    public void Return()
    {
        _buffer.Return();
        Matched.Release();
        ArrayPool<RandomStream>.Shared.Return(_streams);
        _streams = [];
    }

    /// <summary>
    /// Moves on by one batch toward a sample, unless it holds that already. If so, it must be drawn anew.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    public bool StepToward(in Block block, int sample)
    {
        bool onTheWay = Rows > 0 && block.Index == Block.Index && sample >= Start;
        if (onTheWay && sample < Start + Rows)
        {
            return false;
        }

        (Block, Start) = (block, onTheWay ? Start + Rows : 0);
        Rows = Math.Min(Capacity, Lanes.RoundUpToPairs(block.Count - Start));
        return true;
    }

    /// <summary>Makes the next step start its block again.</summary>
    public void Forget() => Block = Block with { Index = -1 };

    public Span<double> Column(int column) => _buffer.Span.Slice(_origin + (column * Stride), Rows);

    public double At(int column, int row) => _buffer[_origin + (column * Stride) + row];

    /// <summary>A column's random numbers, which go on from batch to batch within the block.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public ref RandomStream StreamOf(Input input, int element)
    {
        ref RandomStream stream = ref _streams[input.FirstColumn + element];
        if (Start == 0)
        {
            stream.Seed(input.KeyOf(element), Block.Index);
        }

        return ref stream;
    }

    /// <summary>This thread's array for handing an array input to the model's own method.</summary>
    public T[] ArrayFor<T>(int input)
    {
        if (_arrays[input] is not T[] array || array.Length != Inputs[input].Count)
        {
            _arrays[input] = array = new T[Inputs[input].Count];
        }

        return array;
    }
}
