using System.Globalization;
using System.Text.Json.Serialization;
using McDsl.Results;

namespace McDsl;

/// <summary>Quantiles of an output and the means of the tails beyond them, each with its error bar.</summary>
public sealed class QuantilesEstimate : IJsonOnDeserialized
{
    /// <summary>The name of the output.</summary>
    public required string Output { get; init; }

    /// <summary>The probabilities, in the order in which they were asked for.</summary>
    public required IReadOnlyList<double> Probabilities { get; init; }

    /// <summary>The quantile at each of <see cref="Probabilities"/>.</summary>
    public required IReadOnlyList<Estimate> Quantiles { get; init; }

    /// <summary>The <see cref="TailMean"/> at each of <see cref="Probabilities"/>.</summary>
    public required IReadOnlyList<Estimate> TailMeans { get; init; }

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => Quantiles[0].Samples;

    /// <summary>The warnings of all the quantiles together. A tail mean may have more.</summary>
    public EstimateWarnings Warnings => Intervals.AllWarnings(Quantiles);

    /// <summary>
    /// The least y with P(Y ≤ y) ≥ p. An end of its interval is infinite if too few samples lie that way.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="p"/> is not one of <see cref="Probabilities"/>.
    /// </exception>
    public Estimate this[double p] => Quantiles[IndexOf(p)];

    /// <summary>
    /// The expected shortfall: the mean of the highest 1 − p of outcomes if p is 0.5 or more, and otherwise of the
    /// lowest p.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="p"/> is not one of <see cref="Probabilities"/>.
    /// </exception>
    public Estimate TailMean(double p) => TailMeans[IndexOf(p)];

    /// <summary>A table with a row for each quantile, and one for each tail mean.</summary>
    public override string ToString()
    {
        var table = new ResultTable($"Quantiles of {Output}", Quantiles[0]);
        table.Heading("", "Estimate", table.IntervalHeading);
        for (int i = 0; i < Probabilities.Count; i++)
        {
            table.Row($"Quantile {Text(Probabilities[i])}", Quantiles[i]);
        }

        for (int i = 0; i < Probabilities.Count; i++)
        {
            table.Row($"Mean {(Probabilities[i] < 0.5 ? "below" : "above")} {Text(Probabilities[i])}", TailMeans[i]);
        }

        return table.ToString();
    }

    /// <summary>A probability, which never reads as 0 or 1.</summary>
    internal static string Text(double p) =>
        p.ToString(p < 1e-4 ? "0.##########e0" : p > 1 - 1e-14 ? "R" : "G15", CultureInfo.InvariantCulture);

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<QuantilesEstimate>(
        Output is not null && Probabilities is { Count: > 0 and var count }
        && Quantiles?.Count == count && TailMeans?.Count == count);

    // A probability that was computed, such as 1 − 0.95, may differ from its literal in the last digits.
    private int IndexOf(double p)
    {
        int nearest = Enumerable.Range(0, Probabilities.Count).MinBy(i => Math.Abs(Probabilities[i] - p));
        return Math.Abs(Probabilities[nearest] - p) <= (1e-9 * Math.Min(p, 1 - p)) + (p * 3e-16)
            ? nearest
            : throw new ArgumentOutOfRangeException(
                nameof(p),
                p,
                $"The quantiles of {Output} are at {string.Join(", ", Probabilities.Select(Text))}."
                    + " For another, add its probability to [Quantiles].");
    }
}
