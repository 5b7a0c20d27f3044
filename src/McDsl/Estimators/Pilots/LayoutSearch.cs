using McDsl.Sampling;

namespace McDsl.Estimators;

/// <summary>Finds where a pass ends.</summary>
internal static class LayoutSearch
{
    /// <summary>The first block with at least some samples before it, or the number of blocks.</summary>
    public static long FirstBlockFrom(this BlockLayout layout, long samples)
    {
        long low = 0, high = layout.Blocks;
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = layout.SamplesBefore(middle) < samples ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
