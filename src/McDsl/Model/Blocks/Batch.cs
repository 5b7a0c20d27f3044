using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Model;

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

    private readonly ColumnStreams _streams = new();
    private AlignedBuffer _buffer;
    private Array?[] _arrays = [];
    private IDesignState? _designState;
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

    /// <summary>The array that the columns lie in.</summary>
    public double[] Memory => _buffer.Array;

    /// <summary>Where in <see cref="Memory"/> each declared input begins, or -1 if it is not drawn.</summary>
    public int[] ColumnStarts { get; private set; } = [];

    public ref double Origin => ref _buffer.Span[_origin];

    public void Rent(InputSet inputs, int carriedColumns)
    {
        Inputs = inputs;
        var size = new BatchSize(inputs, carriedColumns);
        (Capacity, Stride, _origin) = (size.Rows, size.Stride, size.Origin);
        size.RequireMemory();
        try
        {
            _buffer.Rent(size.Length);
            _streams.Rent(inputs.Columns);
        }
        catch (OutOfMemoryException cause) when (MemoryLimit.Explains(inputs))
        {
            throw MemoryLimit.RanOut(inputs, cause);
        }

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
        _designState?.Release();
        _streams.Return();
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

    /// <summary>What a design keeps on this thread from batch to batch.</summary>
    public T StateOf<T>()
        where T : class, IDesignState, new() => _designState as T ?? (T)(_designState = new T());

    /// <summary>Makes the next step start its block again.</summary>
    public void Forget() => Block = Block with { Index = -1 };

    public Span<double> Column(int column) => _buffer.Span.Slice(_origin + (column * Stride), Rows);

    public double At(int column, int row) => _buffer[_origin + (column * Stride) + row];

    /// <summary>
    /// A column's random numbers, which go on from batch to batch within the block. The reference holds until the next
    /// call, and must not be seeded again.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    public ref RandomStream StreamOf(Input input, int element) => ref StreamOf(input, element, Block.Index);

    /// <summary>The same, with another number than its index to stand for the block.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref RandomStream StreamOf(Input input, int element, long block) =>
        ref _streams.Of(input, element, block, isFirstBatch: Start == 0);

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
