using McDsl.Numerics;

namespace McDsl.Model;

/// <summary>The shape of a <see cref="Batch"/>, and so the memory that each thread of a run needs.</summary>
internal readonly struct BatchSize
{
    private const int FewestRows = 2 * Lanes.Granule;
    private const int CacheDoubles = 16 * 1024;

    /// <summary>No cache holds more columns than this, so spacing them out would only take memory.</summary>
    private const int MostSpacedColumns = 1 << 18;

    private readonly InputSet _inputs;

    public BatchSize(InputSet inputs, int carriedColumns)
    {
        _inputs = inputs;
        int before = carriedColumns - Batch.ScratchColumn;
        int fitting = CacheDoubles / Math.Max(1, inputs.Columns + carriedColumns);
        Rows = Math.Clamp(1 << BitOperations.Log2((uint)fitting), FewestRows, Block.MostSamples);

        // The extra cache line keeps the columns from all falling into one set of the cache.
        Stride = Rows + (inputs.Columns <= MostSpacedColumns ? Lanes.Count : 0);
        Origin = before * Stride;
        Length = (before + inputs.Columns + inputs.SpareColumns + 1) * Stride;
    }

    public int Rows { get; }

    public int Stride { get; }

    /// <summary>Where the first input's column begins.</summary>
    public int Origin { get; }

    /// <summary>The doubles in all the columns.</summary>
    public int Length { get; }

    /// <summary>As many as leave half of the memory to the rest of the program, but at least one.</summary>
    public int MostThreads => (int)Math.Clamp(MemoryLimit.Fits(Bytes) / 2, 1, int.MaxValue);

    /// <summary>The columns, their streams, and the arrays in which a model is handed one sample.</summary>
    private long Bytes => (((long)Length + _inputs.Columns) * sizeof(double)) + ColumnStreams.BytesFor(_inputs.Columns);

    /// <exception cref="ArgumentException">Even one thread would need more than there is.</exception>
    public void RequireMemory() => MemoryLimit.Require(_inputs, "each thread", Bytes);
}
