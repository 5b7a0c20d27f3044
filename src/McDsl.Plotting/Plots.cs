using McDsl.Plotting.Charts;

namespace McDsl.Plotting;

/// <summary>
/// Turns results into ScottPlot plots, to restyle or to save with <c>SavePng</c> or <c>SaveSvg</c>. A result's warnings
/// are printed under its plot.
/// </summary>
public static class Plots
{
    /// <summary>Draws the density as bars, with each bin's interval.</summary>
    public static Plot Plot(this HistogramEstimate histogram)
    {
        ArgumentNullException.ThrowIfNull(histogram);
        return DistributionCharts.Density(histogram);
    }

    /// <summary>Draws the distribution function, with a band for its interval at each value.</summary>
    public static Plot PlotCdf(this HistogramEstimate histogram)
    {
        ArgumentNullException.ThrowIfNull(histogram);
        return DistributionCharts.Cumulative(histogram);
    }

    /// <summary>Draws the total and main indices of the 20 largest inputs as bars, with their intervals.</summary>
    public static Plot Plot(this SensitivityEstimate sensitivity) => sensitivity.Plot(ShareChart.UsualRows);

    /// <summary>Draws the total and main indices as bars, with their intervals.</summary>
    /// <param name="sensitivity">The result.</param>
    /// <param name="mostInputs">How many of the largest inputs to show. A note covers the rest.</param>
    public static Plot Plot(this SensitivityEstimate sensitivity, int mostInputs)
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        ArgumentOutOfRangeException.ThrowIfLessThan(mostInputs, 1);
        return ShareChart.Of(sensitivity, mostInputs);
    }

    /// <summary>Draws the 20 largest reductions of the variance as bars, with their intervals.</summary>
    public static Plot Plot(this VaryAllButOneEstimate reductions) => reductions.Plot(ShareChart.UsualRows);

    /// <summary>Draws the reductions of the variance as bars, with their intervals.</summary>
    /// <param name="reductions">The result.</param>
    /// <param name="mostInputs">How many of the largest reductions to show. A note covers the rest.</param>
    public static Plot Plot(this VaryAllButOneEstimate reductions, int mostInputs)
    {
        ArgumentNullException.ThrowIfNull(reductions);
        ArgumentOutOfRangeException.ThrowIfLessThan(mostInputs, 1);
        return ShareChart.Of(reductions, mostInputs);
    }

    /// <summary>Draws two columns against each other. Where samples have weights, the light ones are faint.</summary>
    /// <param name="samples">The result of <c>DrawSamples</c>.</param>
    /// <param name="x">The input or output along the bottom.</param>
    /// <param name="y">The input or output up the side.</param>
    /// <param name="failure">A <see langword="bool"/> column. The samples for which it is true are marked.</param>
    /// <param name="mostPoints">
    /// The number to which the failures, and the others, are each thinned at random. Failures that are at most 1 % of
    /// the samples are all drawn, and so is one from any cluster that thinning would lose.
    /// </param>
    /// <exception cref="ArgumentException">A name is unknown, or <paramref name="failure"/> is not a bool.</exception>
    public static Plot PlotScatter(
        this SampleSet samples, string x, string y, string? failure = null, int mostPoints = 4000)
    {
        ArgumentNullException.ThrowIfNull(samples);
        ArgumentOutOfRangeException.ThrowIfLessThan(mostPoints, 1);
        return ScatterChart.Of(samples, x, y, failure, mostPoints);
    }
}
