using System.Text.Json.Serialization;
using McDsl.Results;

namespace McDsl;

/// <summary>A Monte Carlo result with its error bar.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly partial record struct Estimate : IJsonOnDeserialized
{
    /// <summary>The estimate itself.</summary>
    public double Value { get; init; }

    /// <summary>The standard deviation that <see cref="Value"/> would show over runs with other seeds.</summary>
    public double StandardError { get; init; }

    /// <summary>The lower end of the confidence interval.</summary>
    public double Lower { get; init; }

    /// <summary>The upper end of the confidence interval.</summary>
    public double Upper { get; init; }

    /// <summary>How often such an interval holds the true value, such as 0.95.</summary>
    [JsonRequired]
    public double Confidence { get; init; }

    /// <summary>The number of model evaluations made.</summary>
    [JsonRequired]
    public long Samples { get; init; }

    /// <summary>
    /// The number of samples that count. With weights it is (Σ|t|)² / Σt² over the terms t = weight × output, which is
    /// small when a few terms dominate. Without, it is the number of samples not skipped. For Markov chains it is the
    /// number of independent draws that would give the output's mean the same error.
    /// </summary>
    public double EffectiveSamples { get; init; }

    /// <summary>
    /// How many times as many evaluations plain sampling would need for the same error, as estimated from this run. It
    /// is 1 for plain sampling, and below 1 where a method did harm. With a method, only means, probabilities and
    /// integrals estimate it; other figures have 0.
    /// </summary>
    public double VarianceReduction { get; init; }

    /// <summary>Reasons to doubt this result.</summary>
    public EstimateWarnings Warnings { get; init; }

    /// <summary>How far the interval reaches from the value, on its longer side.</summary>
    internal double HalfWidth => Math.Max(Upper - Value, Value - Lower);

    /// <summary>Rounds to the digits that the error supports, and spells out each warning.</summary>
    public override string ToString() => EstimateText.Describe(this);

    // A writer may leave out the figures that are 0, so those cannot be required. But a 0 must fit the others.
    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<Estimate>(
        !(Value == 0 && (Lower > 0 || Upper < 0)) && !(Upper == 0 && Lower > 0) && !(Lower == 0 && Upper < 0),
        "its Value, Lower or Upper is missing");
}
