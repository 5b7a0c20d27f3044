using System.Text.Json.Serialization;

namespace McDsl;

/// <summary>How far a run has come.</summary>
public readonly record struct RunProgress
{
    /// <summary>The estimate from the samples so far.</summary>
    [JsonRequired]
    public Estimate Estimate { get; init; }

    /// <summary>
    /// The share of the run that is done, from 0 to 1, toward whichever of the sample count, the error target and the
    /// time limit will end it. It never falls.
    /// </summary>
    public double Fraction { get; init; }

    /// <summary>The time since the run began.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>The time left at the pace so far.</summary>
    public TimeSpan Remaining { get; init; }

    /// <summary>Reads as "40 %, 1.5 s left: " and the estimate.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{100 * Fraction:F0} %, {Remaining.TotalSeconds:F1} s left: {Estimate}");
}
