using System.Text.Json.Serialization;
using McDsl.Results;

namespace McDsl;

/// <summary>The covariances and correlations among some outputs and inputs, each with its error bar.</summary>
public sealed class CovarianceEstimate : IJsonOnDeserialized
{
    /// <summary>The output that has the attribute, and then what the attribute names.</summary>
    public required IReadOnlyList<string> Names { get; init; }

    /// <summary>The covariance matrix, in the order of <see cref="Names"/>.</summary>
    public required IReadOnlyList<IReadOnlyList<Estimate>> Covariances { get; init; }

    /// <summary>The correlation matrix, in the order of <see cref="Names"/>.</summary>
    public required IReadOnlyList<IReadOnlyList<Estimate>> Correlations { get; init; }

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => Covariances[0][0].Samples;

    /// <summary>The warnings of all the figures together.</summary>
    public EstimateWarnings Warnings => Intervals.AllWarnings(Covariances.Concat(Correlations).SelectMany(row => row));

    /// <summary>The covariance of two quantities, or the variance of one that is named twice.</summary>
    /// <exception cref="ArgumentException">A name is not in <see cref="Names"/>.</exception>
    public Estimate Covariance(string a, string b) => Covariances[Find(a, nameof(a))][Find(b, nameof(b))];

    /// <summary>Pearson's correlation. It is 0, with a warning, if either quantity is constant.</summary>
    /// <exception cref="ArgumentException">A name is not in <see cref="Names"/>.</exception>
    public Estimate Correlation(string a, string b) => Correlations[Find(a, nameof(a))][Find(b, nameof(b))];

    /// <summary>A table with a row for each pair, and for each quantity's variance.</summary>
    public override string ToString()
    {
        var table = new ResultTable($"Covariances of {Names[0]}", Covariances[0][0]);
        table.Heading("", "Covariance", table.IntervalHeading, "Correlation", table.IntervalHeading);
        for (int i = 0; i < Names.Count; i++)
        {
            table.Row($"{Names[i]}, {Names[i]}", Covariances[i][i]);
            for (int j = i + 1; j < Names.Count; j++)
            {
                table.Row($"{Names[i]}, {Names[j]}", Covariances[i][j], Correlations[i][j]);
            }
        }

        return table.ToString();
    }

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<CovarianceEstimate>(
        Names is { Count: > 0 and var count } && Covariances?.Count == count && Correlations?.Count == count
        && Covariances.Concat(Correlations).All(row => row?.Count == count));

    private int Find(string name, string parameter) =>
        NameList.Find(Names, name, parameter, "Name others in [Covariance].");
}
