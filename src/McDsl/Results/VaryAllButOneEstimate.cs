using System.Text.Json.Serialization;
using McDsl.Results;

namespace McDsl;

/// <summary>How much of an output's variance goes when each input in turn is fixed, with error bars.</summary>
public sealed class VaryAllButOneEstimate : IJsonOnDeserialized
{
    private const int LongestBar = 20;

    /// <summary>The name of the output.</summary>
    public required string Output { get; init; }

    /// <summary>The output's variance with no input fixed.</summary>
    public required Estimate Variance { get; init; }

    /// <summary>The model's inputs and groups of inputs, from the greatest reduction to the least.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The <see cref="Reduction"/> of each of <see cref="Inputs"/>.</summary>
    public required IReadOnlyList<Estimate> Reductions { get; init; }

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => Variance.Samples;

    /// <summary>The warnings of all the figures together.</summary>
    public EstimateWarnings Warnings => Intervals.AllWarnings([Variance, .. Reductions]);

    /// <summary>
    /// The share of the variance that goes when an input is fixed at its median, or where <c>[FixedAt]</c> says. It is
    /// negative if the output varies more there than on average.
    /// </summary>
    /// <exception cref="ArgumentException">The name is not in <see cref="Inputs"/>.</exception>
    public Estimate Reduction(string input) => Reductions[NameList.Find(
        Inputs, input, nameof(input), "An array or an [InputGroup] is fixed as a whole, under its own name.")];

    /// <summary>The ranking.</summary>
    public override string ToString()
    {
        var table = new ResultTable($"Variance of {Output} lost by fixing each input", Variance) { EndsInText = true };
        table.Heading("", "Share", table.IntervalHeading, "");
        foreach ((string input, Estimate reduction) in Inputs.Zip(Reductions))
        {
            table.Row(
                reduction.Warnings,
                [input, .. EstimateText.ShareCells(reduction), ResultTable.Bar(reduction.Value, LongestBar)]);
        }

        return table.ToString();
    }

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<VaryAllButOneEstimate>(
        Output is not null && Inputs is not null && Reductions?.Count == Inputs.Count);
}
