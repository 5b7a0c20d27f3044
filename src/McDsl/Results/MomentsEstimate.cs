using System.Text.Json.Serialization;
using McDsl.Results;
using static System.FormattableString;

namespace McDsl;

/// <summary>The moments of an output, each with its error bar.</summary>
public sealed class MomentsEstimate : IJsonOnDeserialized
{
    /// <summary>The name of the output.</summary>
    public required string Output { get; init; }

    /// <summary>The expected value.</summary>
    public required Estimate Mean { get; init; }

    /// <summary>The second central moment.</summary>
    public required Estimate Variance { get; init; }

    /// <summary>The root of the variance.</summary>
    public required Estimate StandardDeviation { get; init; }

    /// <summary>The third central moment over the cube of the standard deviation; 0 for a constant output.</summary>
    public required Estimate Skewness { get; init; }

    /// <summary>The excess kurtosis, which is 0 for a normal output; also 0 for a constant one.</summary>
    public required Estimate Kurtosis { get; init; }

    /// <summary>The raw moments, from order 1.</summary>
    public required IReadOnlyList<Estimate> RawMoments { get; init; }

    /// <summary>The central moments, from order 1.</summary>
    public required IReadOnlyList<Estimate> CentralMoments { get; init; }

    /// <summary>The highest order of <see cref="Raw"/> and <see cref="Central"/>.</summary>
    public int Order => RawMoments.Count;

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => Mean.Samples;

    /// <summary>The warnings of all the figures together.</summary>
    public EstimateWarnings Warnings => Intervals.AllWarnings([Kurtosis, .. RawMoments, .. CentralMoments]);

    /// <summary>E[Y^k].</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="k"/> is not from 0 to <see cref="Order"/>.
    /// </exception>
    public Estimate Raw(int k) => Find(RawMoments, k);

    /// <summary>E[(Y − E[Y])^k].</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="k"/> is not from 0 to <see cref="Order"/>.
    /// </exception>
    public Estimate Central(int k) => Find(CentralMoments, k);

    /// <summary>A table of the figures, with the moments beyond the fourth if there are any.</summary>
    public override string ToString()
    {
        var table = new ResultTable($"Moments of {Output}", Mean);
        table.Heading("", "Estimate", table.IntervalHeading);
        foreach ((string name, Estimate figure) in Figures())
        {
            table.Row(name, figure);
        }

        return table.ToString();
    }

    /// <summary>What a table shows.</summary>
    internal IEnumerable<(string Name, Estimate Figure)> Figures()
    {
        yield return ("Mean", Mean);
        yield return ("Variance", Variance);
        yield return ("Standard deviation", StandardDeviation);
        yield return ("Skewness", Skewness);
        yield return ("Excess kurtosis", Kurtosis);
        for (int k = 5; k <= Order; k++)
        {
            yield return (Invariant($"Raw moment {k}"), Raw(k));
            yield return (Invariant($"Central moment {k}"), Central(k));
        }
    }

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<MomentsEstimate>(
        Output is not null && RawMoments is { Count: > 0 } && CentralMoments?.Count == RawMoments.Count);

    private Estimate Find(IReadOnlyList<Estimate> moments, int k) => k == 0 ? CentralMoments[0].Exactly(1)
        : k > 0 && k <= Order ? moments[k - 1]
        : throw new ArgumentOutOfRangeException(
            nameof(k),
            k,
            Invariant($"The moments of {Output} go from order 0 to {Order}. For higher ones, set Order in [Moments]."));
}
