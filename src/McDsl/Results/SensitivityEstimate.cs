using System.Text.Json.Serialization;
using McDsl.Results;
using static System.FormattableString;

namespace McDsl;

/// <summary>Sobol indices: the shares of an output's variance that its inputs cause, each with its error bar.</summary>
public sealed class SensitivityEstimate : IJsonOnDeserialized
{
    private const double Important = 0.1;
    private const double Negligible = 0.01;
    private const int LongestBar = 20;
    private const int MostInteractionsShown = 10;

    // With any of these, an input that seems idle may be the one that matters.
    private const EstimateWarnings Unfounded = EstimateWarnings.NoVariation | EstimateWarnings.FewSamples
        | EstimateWarnings.RareInputs | EstimateWarnings.HeavyTail;

    /// <summary>The name of the output.</summary>
    public required string Output { get; init; }

    /// <summary>The most inputs that <see cref="Interaction"/> takes.</summary>
    public required int Order { get; init; }

    /// <summary>The output's variance, of which each index is a share.</summary>
    public required Estimate Variance { get; init; }

    /// <summary>The model's inputs and groups of inputs, from the greatest total index to the least.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The main index of each of <see cref="Inputs"/>.</summary>
    public required IReadOnlyList<Estimate> MainIndices { get; init; }

    /// <summary>The total index of each of <see cref="Inputs"/>.</summary>
    public required IReadOnlyList<Estimate> TotalIndices { get; init; }

    /// <summary>The interactions among the inputs that the output reads, from the greatest to the least.</summary>
    public required IReadOnlyList<InteractionIndex> Interactions { get; init; }

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => Variance.Samples;

    /// <summary>The warnings of the variance and of the main and total indices together.</summary>
    public EstimateWarnings Warnings => Intervals.AllWarnings([Variance, .. MainIndices, .. TotalIndices]);

    /// <summary>The share of the variance that would go, on average, if this input were known.</summary>
    /// <exception cref="ArgumentException">The name is not in <see cref="Inputs"/>.</exception>
    public Estimate Main(string input) => MainIndices[Find(input, nameof(input))];

    /// <summary>The share of the variance that would be left, on average, if all other inputs were known.</summary>
    /// <exception cref="ArgumentException">The name is not in <see cref="Inputs"/>.</exception>
    public Estimate Total(string input) => TotalIndices[Find(input, nameof(input))];

    /// <summary>The share of the variance that these inputs cause together, and no fewer of them do.</summary>
    /// <exception cref="ArgumentException">
    /// A name is unknown or repeated, or there are more than <see cref="Order"/>.
    /// </exception>
    public Estimate Interaction(params string[] inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        int[] places = [.. inputs.Select(input => Find(input, nameof(inputs)))];
        if (places.Length == 0 || places.Length > Order || places.Distinct().Count() < places.Length)
        {
            throw new ArgumentException(
                Invariant($"An interaction has from 1 to {Order} different inputs, but it was given")
                    + $" [{string.Join(", ", inputs)}]. For more, raise Order in [Sensitivity].",
                nameof(inputs));
        }

        // One that is not listed has an input that the output never reads, and such inputs come last.
        return places.Length == 1 ? MainIndices[places[0]] : Interactions
            .Where(found => found.Inputs.Count == inputs.Length && inputs.All(found.Inputs.Contains))
            .Select(found => found.Index)
            .FirstOrDefault(TotalIndices[^1]);
    }

    /// <summary>
    /// The ranking. It says to work on an input whose total index is surely above 0.1, and that one surely below 0.01
    /// can be fixed. The greatest interactions that are surely above 0.001 follow.
    /// </summary>
    public override string ToString()
    {
        var table = new ResultTable($"Sensitivity of {Output}", Variance) { EndsInText = true };
        table.Heading("", "Main", table.IntervalHeading, "Total", table.IntervalHeading, "");
        for (int i = 0; i < Inputs.Count; i++)
        {
            (Estimate main, Estimate total) = (MainIndices[i], TotalIndices[i]);
            string remark = $"{ResultTable.Bar(total.Value, LongestBar)} {Advice(total)}".Trim();
            table.Row(
                main.Warnings | total.Warnings,
                [Inputs[i], .. EstimateText.ShareCells(main), .. EstimateText.ShareCells(total), remark]);
        }

        foreach ((IReadOnlyList<string> inputs, Estimate index) in
            Interactions.Where(interaction => interaction.Index.Lower > Negligible / 10).Take(MostInteractionsShown))
        {
            table.Row(index.Warnings, [string.Join(" x ", inputs), .. EstimateText.ShareCells(index)]);
        }

        return table.ToString();
    }

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<SensitivityEstimate>(
        Output is not null && Inputs is { Count: var count } && MainIndices?.Count == count
        && TotalIndices?.Count == count && Interactions?.All(one => one.Inputs is not null) == true);

    private static string Advice(in Estimate total) =>
        (total.Warnings & Unfounded) != 0 ? ""
        : total.Lower > Important ? "work on this"
        : total.Upper < Negligible ? "can be fixed"
        : "";

    private int Find(string input, string parameter) =>
        NameList.Find(Inputs, input, parameter, "An array or an [InputGroup] has one index, under its own name.");
}
