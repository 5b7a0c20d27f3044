using System.Xml.Linq;
using ScottPlot;

namespace McDsl.Plotting.Tests;

/// <summary>Makes results with known figures, and reads back what a plot draws.</summary>
internal static class Support
{
    public static Estimate Figure(double value, double lower, double upper, EstimateWarnings warnings = 0) => new()
    {
        Value = value,
        Lower = lower,
        Upper = upper,
        StandardError = (upper - lower) / 4,
        Confidence = 0.9,
        Samples = 1000,
        Warnings = warnings,
    };

    /// <summary>A quarter of the probability in the first bin, half in the second, and a quarter above.</summary>
    public static HistogramEstimate Histogram(double start = 0, double width = 1, string output = "Y") => new()
    {
        Output = output,
        Edges = [start, start + width, start + (2 * width)],
        Density = [Figure(0.25 / width, 0.2 / width, 0.375 / width), Figure(0.5 / width, 0.25 / width, 0.6 / width)],
        Below = Figure(0, 0, 0.01),
        Above = Figure(0.25, 0.2, 0.3),
        CdfPoints =
        [
            new(start, Figure(0, 0, 0.01)),
            new(start + width, Figure(0.25, 0.2, 0.375)),
            new(start + (2 * width), Figure(0.75, 0.7, 0.8)),
            new(start + (3 * width), Figure(1, 0.99, 1)),
        ],
    };

    /// <summary>The total indices are 1/2, 1/3 and so on, and the main ones half of that.</summary>
    public static SensitivityEstimate Sensitivity(string[] inputs, string output = "Y", double reach = 0.01) => new()
    {
        Output = output,
        Order = 2,
        Variance = Figure(4, 3, 5),
        Inputs = inputs,
        TotalIndices = [.. inputs.Select((_, i) => Figure(1.0 / (i + 2), (1.0 / (i + 2)) - reach, 0.75))],
        MainIndices = [.. inputs.Select((_, i) => Figure(0.5 / (i + 2), 0, (0.5 / (i + 2)) + reach))],
        Interactions = [new([inputs[0], inputs[^1]], Figure(0.125, 0.1, 0.15))],
    };

    public static string[] Texts(this XContainer svg) =>
        [.. svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value.Trim())];

    public static string[] Texts(this Plot plot, int width = 700, int height = 400) =>
        XDocument.Parse(plot.GetSvgXml(width, height)).Texts();

    /// <summary>All that the picture says, without its line breaks.</summary>
    public static string Words(this Plot plot) => string.Join(' ', plot.Texts());

    public static Tick[] Labelled(this IAxis axis) =>
        [.. axis.TickGenerator.Ticks.Where(tick => tick.Label?.Length > 0)];

    public static Coordinates[] Points(this IScatterSource source) => [.. source.GetScatterPoints()];
}
