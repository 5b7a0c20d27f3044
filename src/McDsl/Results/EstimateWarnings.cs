namespace McDsl;

/// <summary>Reasons to doubt an <see cref="Estimate"/> or its interval.</summary>
[Flags]
public enum EstimateWarnings
{
    /// <summary>All is well.</summary>
    None = 0,

    /// <summary>Fewer than 30 samples: the interval is right only for an output that is close to normal.</summary>
    FewSamples = 1 << 0,

    /// <summary>The event, its complement, or a non-zero output came up too seldom to pin the value down.</summary>
    FewHits = 1 << 1,

    /// <summary>Every sample gave the same value, so the run says nothing of values that it did not meet.</summary>
    NoVariation = 1 << 2,

    /// <summary>A few extreme samples make up the variance, so the interval may be too narrow.</summary>
    HeavyTail = 1 << 3,

    /// <summary>A few samples carry most of the weight: the biasing density fits the problem badly.</summary>
    DegenerateWeights = 1 << 4,

    /// <summary>
    /// The biasing density never draws some values that the input can take, and the estimate omits them.
    /// </summary>
    MissingSupport = 1 << 5,

    /// <summary>Samples whose output was NaN or infinite were left out.</summary>
    SkippedSamples = 1 << 6,

    /// <summary>The search for a biasing density did not reach the event, or may have missed a part of it.</summary>
    SearchStalled = 1 << 16,

    /// <summary>
    /// The Markov chains disagree with each other or with their own past, so they have not converged.
    /// </summary>
    ChainsDisagree = 1 << 17,

    /// <summary>The run ended before it met its error target.</summary>
    TargetNotMet = 1 << 7,

    /// <summary>The time limit ended the run, so the same seed may give another result next time.</summary>
    TimeLimitReached = 1 << 8,

    /// <summary>A control variate's samples contradict its stated mean. If that is wrong, so is the estimate.</summary>
    ControlMismatch = 1 << 9,

    /// <summary>A comparison in the model met a NaN that the model did not test for, and took it as C# does.</summary>
    ComparedNaN = 1 << 10,

    /// <summary>Integer arithmetic in the model wrapped round, outside an explicit <c>unchecked</c>.</summary>
    IntegerOverflow = 1 << 11,

    /// <summary>Rare values of the inputs may change the figure, and the run drew them too seldom to show how.</summary>
    RareInputs = 1 << 12,

    /// <summary>The figure, or some of an input's values, is beyond the range of a <see cref="double"/>.</summary>
    OutOfRange = 1 << 13,

    /// <summary><see cref="RunOptions.RelativeError"/> is 1 or more, which was probably meant as a percentage.</summary>
    LooseTarget = 1 << 14,

    /// <summary>The run's last save failed, so its checkpoint lacks some or all of its work.</summary>
    CheckpointNotSaved = 1 << 15,

    /// <summary>The posterior has separate modes, and the chains may have missed or misweighed some.</summary>
    SeparateModes = 1 << 18,
}
