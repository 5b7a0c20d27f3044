namespace McDsl.Posteriors;

/// <summary>The ways in which a chain proposes its next point. Each leaves the target unchanged by itself.</summary>
internal enum Move
{
    /// <summary>
    /// A fresh draw from the <see cref="Proposal"/>: the independence sampler. It crosses between modes.
    /// </summary>
    Independent,

    /// <summary>An autoregressive step within one term of it: preconditioned Crank-Nicolson.</summary>
    CrankNicolson,

    /// <summary>A random-walk step in the shape of the nearest cluster. It serves where the fit is poor.</summary>
    RandomWalk,

    /// <summary>A random-walk step in one coordinate. It serves discrete inputs, and many dimensions.</summary>
    OneCoordinate,
}

/// <summary>What a stage uses the chains for.</summary>
internal enum StagePurpose
{
    Sampling,

    /// <summary>Each is evaluated where it stands, for a <see cref="ModeSearch"/>.</summary>
    Evaluation,

    /// <summary>For <see cref="FirstModeSearch"/>, a walk heads straight for the nearest cluster's mean.</summary>
    Contraction,

    /// <summary>
    /// For <see cref="FirstModeSearch"/>, each tunes its own step, in <see cref="Population.StepSizes"/>.
    /// </summary>
    HillClimbing,
}

/// <summary>What one kind of move achieved. A jump's square is in units of the population's variances.</summary>
internal struct MoveCounts
{
    public const int Length = 3;

    public double Tried;
    public double Accepted;
    public double SquaredJumps;
}
