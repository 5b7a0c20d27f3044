using ScottPlot.Plottables;

namespace McDsl.Plotting.Charts;

/// <summary>Draws an output's density and its distribution function.</summary>
internal static class DistributionCharts
{
    // With more bins, whiskers and the gaps between bars merge into a smear.
    private const int MostSeparateBins = 80;

    public static Plot Density(HistogramEstimate histogram)
    {
        (IReadOnlyList<double> edges, IReadOnlyList<Estimate> density) = (histogram.Edges, histogram.Density);
        Chart chart = Start(histogram, "Distribution", "Probability density");
        int[] bins = [.. Shown(histogram).Where(bin => double.IsFinite(density[bin].Value))];
        double tallest = bins.Select(bin => density[bin].Value).DefaultIfEmpty().Max();
        double top = bins.Select(bin => density[bin].Upper).Where(upper => upper <= 3 * tallest).Append(tallest).Max();
        chart.SetLimits(Extent(histogram), (0, top > 0 ? 1.06 * top : 1));

        bool separate = bins.Length <= MostSeparateBins;
        double Middle(int bin) => (edges[bin] / 2) + (edges[bin + 1] / 2);
        chart.Plot.Add.Bars(bins.Select(bin => new Bar
        {
            Position = Middle(bin),
            Size = edges[bin + 1] - edges[bin],
            Value = density[bin].Value,
            FillStyle = new() { Color = Chart.Palette[5], AntiAlias = false },
            LineStyle = new() { Color = Colors.White, Width = separate ? 1 : 0 },
        }).ToList());
        if (separate)
        {
            chart.Whiskers(bins.Select(bin => (Middle(bin), density[bin])), Orientation.Vertical);
        }
        else
        {
            chart.Band(
                bins.SelectMany(bin => new[] { (edges[bin], density[bin]), (edges[bin + 1], density[bin]) }),
                Chart.Ink.WithAlpha(0.3));
        }

        string marks = separate ? "Whiskers show" : "The grey band shows";
        chart.Note($"{Source(histogram)} {marks} each bin's {EstimateText.Level(histogram.Below)}.");
        if (histogram.Outside().Select(side => $"{Wording.Value(side.Mass)} {side.Side}").ToArray() is [_, ..] masses)
        {
            chart.Note($"Not shown: a probability of {string.Join(", and of ", masses)}.");
        }

        return chart.Plot;
    }

    public static Plot Cumulative(HistogramEstimate histogram)
    {
        Chart chart = Start(histogram, "Cumulative distribution", "Cumulative probability");
        (double Low, double High) limits = histogram.Density.Any(bin => bin.Value > 0)
            ? Extent(histogram)
            : Chart.Around(histogram.CdfPoints.Select(point => point.X));
        chart.SetLimits(limits, (-0.02, 1.02));

        // The line goes on well past the limits, for a user who widens them.
        (double first, double last) = (Chart.Near(double.MinValue, limits), Chart.Near(double.MaxValue, limits));
        (double X, Estimate Y)[] points =
        [
            .. histogram.CdfPoints.Where(point => point.X > first && point.X < last)
                .Select(point => (point.X, Y: point.Probability))
                .Prepend((X: first, Y: histogram.Cdf(first)))
                .Append((X: last, Y: histogram.Cdf(last)))
                .Where(point => double.IsFinite(point.Y.Value)),
        ];
        chart.Band(points, Chart.Palette[0].WithAlpha(0.25));
        Scatter line = chart.Plot.Add.ScatterLine(
            points.Select(point => new Coordinates(point.X, point.Y.Value)).ToArray(), Chart.Palette[0]);
        line.LineWidth = 1.5f;

        bool isThin = points.All(point => point.Y.Upper - point.Y.Lower < 0.01);
        chart.Note($"{Source(histogram)} The band{(isThin ? ", about as thin as the line," : "")} shows the "
            + $"{EstimateText.Level(histogram.Below)} at each value.");
        return chart.Plot;
    }

    /// <summary>All the bins, unless most are empty: then those that have samples, and one more on each side.</summary>
    public static IEnumerable<int> Shown(HistogramEstimate histogram)
    {
        int count = histogram.Density.Count;
        int[] filled = [.. Enumerable.Range(0, count).Where(bin => histogram.Density[bin].Value > 0)];
        return filled.Length == 0 || filled[^1] - filled[0] >= count / 2
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, count).Where(bin => bin >= filled[0] - 1 && bin <= filled[^1] + 1);
    }

    private static (double Low, double High) Extent(HistogramEstimate histogram) =>
        Chart.Around([histogram.Edges[Shown(histogram).First()], histogram.Edges[Shown(histogram).Last() + 1]], 0.02);

    private static string Source(HistogramEstimate histogram) =>
        $"From {EstimateText.Count(histogram.Samples, "sample")}.";

    private static Chart Start(HistogramEstimate histogram, string kind, string yLabel)
    {
        var chart = new Chart($"{kind} of {histogram.Output}", histogram.Output, yLabel);
        chart.Warn(histogram.Warnings);
        return chart;
    }
}
