namespace McDsl.Designs;

/// <summary>How the user asked for the points to be chosen. Each input holds its own strata.</summary>
/// <param name="Kind">The kind of replicated design, if any.</param>
/// <param name="Replicates">Their number, or 0 for the design's own choice.</param>
/// <param name="Paired">Whether the samples come in antithetic pairs.</param>
internal readonly record struct SamplingMethod(ReplicateKind Kind, int Replicates, bool Paired)
{
    /// <summary>Whether the kernel's last output is a log likelihood.</summary>
    public bool IsPosterior { get; init; }

    public int SamplesPerUnit => Paired ? 2 : 1;
}

/// <summary>The designs whose error bar comes from independent replicates.</summary>
internal enum ReplicateKind
{
    None,
    LatinHypercube,
    QuasiRandom,
    MomentMatching,
    Metropolis,
}
