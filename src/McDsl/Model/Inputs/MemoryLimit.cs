using static System.FormattableString;

namespace McDsl.Model;

/// <summary>Refuses a run whose inputs would take more memory than the process may have.</summary>
internal static class MemoryLimit
{
    /// <summary>Asking for the limit allocates, so a need below this goes by the first answer.</summary>
    private const long SmallNeed = 64 << 20;

    /// <summary>With fewer values in a sample, a lack of memory has some other cause.</summary>
    private const int FewestSuspectColumns = 1000;

    private static readonly long AtStart = Now;

    /// <summary>The heap's hard limit, which a container sets, or else the machine's memory.</summary>
    private static long Now => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>How many times a need fits in the limit.</summary>
    public static double Fits(double bytes) => (bytes < SmallNeed ? AtStart : Now) / bytes;

    /// <param name="inputs">Arranged.</param>
    /// <param name="user">What needs the memory, such as "each thread".</param>
    /// <param name="bytes">The least that it needs.</param>
    /// <exception cref="ArgumentException">That is more than the limit.</exception>
    public static void Require(InputSet inputs, string user, double bytes)
    {
        if (Fits(bytes) < 1)
        {
            throw Refuse(inputs, $"{user} needs {Describe(bytes)}", null);
        }
    }

    /// <summary>Reads as "at least 1,088 MB of memory. The limit of this process is 500 MB".</summary>
    public static string Describe(double bytes) =>
        Invariant($"at least {bytes / 1e6:N0} MB of memory. The limit of this process is {Now / 1e6:N0} MB");

    /// <summary>Whether the number of values in a sample is the likely reason that memory ran out.</summary>
    public static bool Explains(InputSet inputs) => inputs.Columns >= FewestSuspectColumns;

    /// <summary>The error for a need that was within the limit, but not within what was free.</summary>
    public static ArgumentException RanOut(InputSet inputs, OutOfMemoryException cause) => Refuse(
        inputs,
        Invariant($"the run needs more memory than is free. The limit of this process is {Now / 1e6:N0} MB"),
        cause);

    private static ArgumentException Refuse(InputSet inputs, string need, OutOfMemoryException? cause)
    {
        Input? longest = inputs.Drawn.ToArray().MaxBy(input => input.Count);
        string count = longest is { IsArray: true } ? Invariant($" ({longest.Name} has Count = {longest.Count})") : "";
        return new(
            Invariant($"A sample has {inputs.Columns} random values{count}, for which {need}.")
                + " Use a smaller Count, or give the process more memory.",
            longest?.Name,
            cause);
    }
}
