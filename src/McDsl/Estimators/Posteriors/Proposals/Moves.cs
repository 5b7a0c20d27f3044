namespace McDsl.Estimators.Posteriors;

/// <summary>The ways in which a chain proposes its next point. Each leaves the target unchanged by itself.</summary>
internal enum Move
{
    /// <summary>
    /// A fresh draw from the <see cref="Proposal"/>: the independence sampler. It crosses between modes.
    /// </summary>
    Jump,

    /// <summary>An autoregressive step within one term of it: preconditioned Crank-Nicolson.</summary>
    Glide,

    /// <summary>A random-walk step in the shape of the nearest cluster. It serves where the fit is poor.</summary>
    Walk,

    /// <summary>A random-walk step in one coordinate. It serves discrete inputs, and many dimensions.</summary>
    Nudge,
}

/// <summary>What a walk does in place of sampling, for <see cref="Scouting"/>.</summary>
internal enum Errand
{
    None,

    /// <summary>It heads straight for the nearest cluster's mean.</summary>
    Homing,

    /// <summary>Each chain tunes its own step, in <see cref="Population.Reaches"/>.</summary>
    Climbing,
}

/// <summary>What one kind of move achieved. A jump's square is in units of the population's variances.</summary>
internal struct MoveCounts
{
    public const int Length = 3;

    public double Tried;
    public double Accepted;
    public double SquaredJumps;
}

/// <summary>The transition rule of one pass, which no thread changes.</summary>
/// <param name="Power">The target is the inputs' law times this power of the likelihood.</param>
/// <param name="Flatness">A power of that whole product.</param>
/// <param name="Proposal">What resembles that target.</param>
/// <param name="Shares">How often each <see cref="Move"/> is made.</param>
/// <param name="Steps">The typical size of each.</param>
/// <param name="Ranges">One for each coordinate.</param>
internal sealed record Moves(
    double Power, double Flatness, Proposal Proposal, double[] Shares, double[] Steps, ScoreRange[] Ranges)
{
    public const int Kinds = 4;

    public Errand Errand { get; init; }

    public static double[] Only(Move move) => [.. Enum.GetValues<Move>().Select(kind => kind == move ? 1.0 : 0)];
}

/// <summary>
/// A coordinate's standard deviation, and the bounds outside which proposals are refused unseen. So the model never
/// meets a value that is absurd both for the input's law and for the posterior.
/// </summary>
internal readonly record struct ScoreRange(double Deviation, double Least, double Greatest)
{
    /// <summary>The input's law has 1e-12 of its mass beyond this score.</summary>
    public const double Plausible = 7;

    public static ScoreRange Prior => new(1, -Plausible, Plausible);
}
