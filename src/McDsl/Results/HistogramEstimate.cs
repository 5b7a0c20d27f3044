using System.Text.Json.Serialization;
using McDsl.Results;

namespace McDsl;

/// <summary>The density of an output in bins of equal width, and its distribution function, with error bars.</summary>
public sealed class HistogramEstimate : IJsonOnDeserialized
{
    private const int LongestBar = 40;

    /// <summary>The name of the output.</summary>
    public required string Output { get; init; }

    /// <summary>
    /// One more than there are bins. A bin holds its lower edge, and the last bin its upper edge too.
    /// </summary>
    public required IReadOnlyList<double> Edges { get; init; }

    /// <summary>Each bin's probability over its width.</summary>
    public required IReadOnlyList<Estimate> Density { get; init; }

    /// <summary>The probability of a value below the first edge.</summary>
    public required Estimate Below { get; init; }

    /// <summary>The probability of a value above the last edge.</summary>
    public required Estimate Above { get; init; }

    /// <summary>
    /// The points, in rising order, between which <see cref="Cdf"/> is linear. They do not depend on the bins.
    /// </summary>
    public required IReadOnlyList<CdfPoint> CdfPoints { get; init; }

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => Below.Samples;

    /// <summary>
    /// The warnings of the fullest bin, which include the whole run's. Bins in the tails may have more.
    /// </summary>
    public EstimateWarnings Warnings => Intervals.Envelope(Density).Warnings;

    /// <summary>P(Y ≤ x), for any x, inside the bins or not.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="x"/> is NaN.</exception>
    public Estimate Cdf(double x)
    {
        if (!double.IsFinite(x))
        {
            return double.IsNaN(x)
                ? throw new ArgumentOutOfRangeException(nameof(x), x, "The distribution function needs a number.")
                : Below.Exactly(x > 0 ? 1 : 0) with { Warnings = EstimateWarnings.None };
        }

        int low = 0, high = CdfPoints.Count - 1;
        if (x <= CdfPoints[low].X || x >= CdfPoints[high].X)
        {
            return CdfPoints[x >= CdfPoints[high].X ? high : low].Probability;
        }

        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = CdfPoints[middle].X <= x ? (middle, high) : (low, middle);
        }

        (CdfPoint from, CdfPoint to) = (CdfPoints[low], CdfPoints[high]);
        return CdfPoint.Blend(from.Probability, to.Probability, (x - from.X) / (to.X - from.X));
    }

    /// <summary>A row with a bar for each bin, from the first that has samples to the last.</summary>
    public override string ToString()
    {
        var table = new ResultTable($"Histogram of {Output}", Below) { EndsInText = true };
        table.Heading("", "Density", table.IntervalHeading, "");
        int[] filled = [.. Enumerable.Range(0, Density.Count).Where(bin => Density[bin].Value > 0).DefaultIfEmpty()];
        string[] edges = [.. Enumerable.Range(0, Edges.Count).Select(edge => EdgeText(edge))];
        int width = edges.Max(edge => edge.Length);

        // All bins get the digits of the fullest, so that they line up.
        (EstimateWarnings warnings, Estimate fullest) = (Warnings, Density.MaxBy(bin => bin.Value));
        string Text(double density) => EstimateText.Round(density, fullest.HalfWidth);
        for (int bin = filled[0]; bin <= filled[^1]; bin++)
        {
            Estimate density = Density[bin];
            table.Row(
                warnings,
                $"{edges[bin].PadLeft(width)} to {edges[bin + 1].PadLeft(width)}",
                Text(density.Value),
                $"{Text(density.Lower)} to {Text(density.Upper)}",
                ResultTable.Bar(density.Value / fullest.Value, LongestBar));
        }

        foreach ((string side, Estimate mass) in Outside())
        {
            table.Row(warnings, [$"Probability {side}", .. EstimateText.Cells(mass)]);
        }

        return table.ToString();
    }

    /// <summary>The probabilities beyond the bins, where there are any.</summary>
    internal IEnumerable<(string Side, Estimate Mass)> Outside() =>
        new (string, Estimate Mass)[] { ($"below {EdgeText(0)}", Below), ($"above {EdgeText(^1)}", Above) }
            .Where(side => side.Mass.Value > 0);

    internal string EdgeText(Index edge) => EstimateText.Round(Edges[edge], Edges[1] - Edges[0]);

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<HistogramEstimate>(
        Output is not null && Density is { Count: > 0 } && Edges?.Count == Density.Count + 1
        && CdfPoints is { Count: > 0 });
}
