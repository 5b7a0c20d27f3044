using McDsl.Execution;

namespace McDsl;

/// <summary>
/// How long and how precisely to run. The default makes 100,000 evaluations on all cores with seed 0.
/// </summary>
public readonly record struct RunOptions
{
    /// <summary>
    /// The most model evaluations that the run may make: by default 100,000, or 10^9 with an error target. Plain
    /// sampling with no target makes exactly this many; a design may round down.
    /// </summary>
    public long? Samples { get; init; }

    /// <summary>Selects the random numbers. The same seed gives the same result at any thread count.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use, the caller's included. The default is one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Stop once the interval reaches no further than this from the estimate.</summary>
    public double? AbsoluteError { get; init; }

    /// <summary>Stop once the interval reaches no further than this fraction of the estimate: 0.05 is 5 %.</summary>
    public double? RelativeError { get; init; }

    /// <summary>How often the interval should hold the true value. The default is 0.95.</summary>
    public double? Confidence { get; init; }

    /// <summary>
    /// Stop after this long, with the samples so far. A call of the model's own code is not interrupted, but a
    /// translated loop that will not end is, with a <see cref="SampleException"/>.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told of the running estimate up to 20 times a second and at the end, from the calling thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>What to do when an output is NaN or infinite.</summary>
    public NonFinite OnNonFinite { get; init; }

    /// <summary>
    /// A file that the run saves itself to every few seconds, and when it ends or is cancelled. The same call resumes
    /// from it, and gives the same bits as an unbroken run.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>
    /// Silos that evaluate the model in place of this process, with the same bits as a local run. They use their own
    /// numbers of threads, whatever <see cref="Threads"/> is.
    /// </summary>
    public Cluster? Cluster { get; init; }

    /// <summary>On a silo, what the client's options and checkpoint have decided.</summary>
    internal Resumption? ClientResumption { get; init; }

    internal bool MayStopEarly => ClientResumption?.MayStopEarly ?? (HasErrorTarget || HasTimeLimit);

    internal bool HasErrorTarget => AbsoluteError is not null || RelativeError is not null;

    internal bool HasTimeLimit => TimeLimit is { } limit && limit != Timeout.InfiniteTimeSpan;

    // Capped at a count that no run reaches, so that sums of counts cannot overflow.
    internal long Budget => Math.Min(Samples ?? (HasErrorTarget ? 1_000_000_000 : 100_000), 1L << 60);

    internal double Level => Confidence ?? 0.95;

    internal void Validate()
    {
        Require(Samples is null or > 0, nameof(Samples), Samples, "at least 1");
        Require(Threads is null or > 0, nameof(Threads), Threads, "at least 1");
        Require(
            AbsoluteError is null or (> 0 and <= double.MaxValue), nameof(AbsoluteError), AbsoluteError, "positive");
        Require(
            RelativeError is null or (> 0 and <= double.MaxValue), nameof(RelativeError), RelativeError, "positive");
        Require(Confidence is null or (> 0 and < 1), nameof(Confidence), Confidence, "between 0 and 1, such as 0.95");
        Require(!HasTimeLimit || TimeLimit >= TimeSpan.Zero, nameof(TimeLimit), TimeLimit, "zero or more");
        Require(
            Checkpoint is null || !string.IsNullOrWhiteSpace(Checkpoint), nameof(Checkpoint), "blank", "a file's path");
        Require(OnNonFinite is NonFinite.Throw or NonFinite.Skip, nameof(OnNonFinite), OnNonFinite, "Throw or Skip");
    }

    private static ArgumentException Refuse(string option, object? value, string requirement) =>
        new(FormattableString.Invariant($"RunOptions.{option} must be {requirement}, but it is {value}."), option);

    private static void Require<T>(bool holds, string option, T value, string requirement)
    {
        if (!holds)
        {
            throw Refuse(option, value, requirement);
        }
    }
}
