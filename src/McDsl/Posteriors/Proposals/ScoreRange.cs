namespace McDsl.Posteriors;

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
