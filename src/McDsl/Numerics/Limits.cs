namespace McDsl;

/// <summary>
/// The bounds on what a model may ask for. The generator compiles this file too, so a constant is refused at compile
/// time by the same figure as a member's value is at run time.
/// </summary>
internal static class Limits
{
    /// <summary>The least positive double with full precision. Arithmetic on smaller ones is slow.</summary>
    public const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>
    /// The probability that a law may have beyond the range of a double. Less is one draw in the billion that an error
    /// target allows.
    /// </summary>
    public const double MostMassBeyondRange = 1e-9;

    /// <summary>The random values in one sample.</summary>
    public const int MostElements = 1 << 22;

    /// <summary>In a grid of strata.</summary>
    public const int MostCells = 1 << 28;

    public const int MostReplicates = 4096;

    public const int MostChains = 1024;

    /// <summary>As many as Joe and Kuo give direction numbers for.</summary>
    public const int MostSobolDimensions = 21201;

    public const int HighestMoment = 32;

    public const int MostQuantiles = 256;

    public const int MostBins = 2000;

    /// <summary>The inputs in one interaction.</summary>
    public const int HighestInteraction = 10;

    /// <summary>The samples in one block. The random streams depend on it.</summary>
    public const int MostBlockSamples = 1024;

    /// <summary>The evaluations at each point of a study of sensitivity, which must fit one block.</summary>
    public const int MostVariants = MostBlockSamples;
}
