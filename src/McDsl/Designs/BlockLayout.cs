using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// Cuts a run into blocks. A run is a list of stages, a stage is some series of equal length, and a series is cut into
/// blocks of up to <see cref="Block.MostSamples"/>. What a series means is up to the <see cref="Design"/>.
/// </summary>
internal sealed class BlockLayout
{
    private readonly List<Stage> _stages = [];

    public long Blocks { get; private set; }

    public long Samples { get; private set; }

    public Block this[long index]
    {
        [MethodImpl(Lanes.EachBlock)]
        get
        {
            int number = StageOf(index);
            ref readonly Stage stage = ref CollectionsMarshal.AsSpan(_stages)[number];
            long inStage = index - stage.FirstBlock;
            (long series, long step) = stage.TakesTurns
                ? (inStage % stage.Series, inStage / stage.Series)
                : Math.DivRem(inStage, stage.BlocksPerSeries);
            long offset = step * Block.MostSamples;
            int count =
                (int)(stage.BlocksPerSeries == 1 ? stage.Length : Math.Min(Block.MostSamples, stage.Length - offset));
            long before = stage.TakesTurns ? (offset * stage.Series) + (series * count)
                : (series * stage.Length) + offset;
            return new(index, stage.FirstSample + before, count, number, series, offset);
        }
    }

    public void Clear()
    {
        _stages.Clear();
        (Blocks, Samples) = (0, 0);
    }

    /// <summary>Adds a stage. Its series come one after another, or take turns with a block each.</summary>
    public void Add(long series, long length, bool takesTurns = false)
    {
        if (series > 0 && length > 0)
        {
            long blocksPerSeries = ((length - 1) / Block.MostSamples) + 1;
            _stages.Add(new(Blocks, Samples, series, length, blocksPerSeries, takesTurns));
            Blocks += series * blocksPerSeries;
            Samples += series * length;
        }
    }

    /// <summary>Adds a stage in which each series is one block however long.</summary>
    public void AddWhole(long series, int length)
    {
        _stages.Add(new(Blocks, Samples, series, length, BlocksPerSeries: 1, TakesTurns: false));
        (Blocks, Samples) = (Blocks + series, Samples + (series * length));
    }

    public long SeriesLength(int stage) => _stages[stage].Length;

    public long SamplesBefore(long block) => block < Blocks ? this[block].FirstSample : Samples;

    /// <summary>
    /// The fewest blocks, in whole series or whole stages, that hold a number of samples; or all there are.
    /// </summary>
    public long BlocksHolding(long samples, bool wholeStages)
    {
        foreach (ref readonly Stage stage in CollectionsMarshal.AsSpan(_stages))
        {
            long needed = ((Math.Max(1, samples - stage.FirstSample) - 1) / stage.Length) + 1;
            if (needed <= stage.Series)
            {
                return stage.FirstBlock + ((wholeStages ? stage.Series : needed) * stage.BlocksPerSeries);
            }
        }

        return Blocks;
    }

    /// <summary>The first block with at least some samples before it, or the number of blocks.</summary>
    public long FirstBlockFrom(long samples)
    {
        long low = 0, high = Blocks;
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = SamplesBefore(middle) < samples ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(Lanes.EachBlock)]
    private int StageOf(long block)
    {
        int stage = _stages.Count - 1;
        while (_stages[stage].FirstBlock > block)
        {
            stage--;
        }

        return stage;
    }

    private readonly record struct Stage(
        long FirstBlock, long FirstSample, long Series, long Length, long BlocksPerSeries, bool TakesTurns);
}
