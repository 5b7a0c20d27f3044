using McDsl.Plotting.Layout;

namespace McDsl.Plotting.Charts;

/// <summary>Draws shares of a variance as bars with their intervals, a row for each input.</summary>
internal static class ShareChart
{
    public const int UsualRows = 20;

    private const double RowThickness = 0.76;

    public static Plot Of(SensitivityEstimate result, int mostInputs) => Draw(
        new($"Sensitivity of {result.Output}", "Share of the variance", ""),
        result.Variance with { Warnings = result.Warnings },
        result.Inputs,
        mostInputs,
        ("Total, with interactions", result.TotalIndices, Chart.Palette[4]),
        ("Main, alone", result.MainIndices, Chart.Palette[5]));

    public static Plot Of(VaryAllButOneEstimate result, int mostInputs) => Draw(
        new($"Variance of {result.Output} lost by fixing each input", "Share of the variance", ""),
        result.Variance with { Warnings = result.Warnings },
        result.Inputs,
        mostInputs,
        ("", result.Reductions, Chart.Palette[5]));

    private static Plot Draw(
        Chart chart,
        Estimate run,
        IReadOnlyList<string> inputs,
        int mostInputs,
        params (string Name, IReadOnlyList<Estimate> Shares, Color Color)[] series)
    {
        // A large negative reduction matters too, though it comes last in the ranking.
        int[] bySize =
            [.. Enumerable.Range(0, inputs.Count).OrderByDescending(i => Math.Abs(series[0].Shares[i].Value))];
        int[] rows = [.. bySize.Take(mostInputs).Order()];
        Estimate[] shown = [.. series.SelectMany(one => rows.Select(input => one.Shares[input]))];
        (double low, double high) = Chart.Around(shown
            .SelectMany(share => new[] { share.Value, Math.Max(share.Lower, -0.25), Math.Min(share.Upper, 1.25) })
            .Concat([0, 0.01]));
        chart.SetLimits((low, high), (0.4 - Math.Max(rows.Length, 1), 0.6));
        chart.Plot.Axes.Left.TickGenerator = new NameTicks([.. rows.Select(input => inputs[input])]);
        chart.Plot.Grid.YAxisStyle.IsVisible = false;
        chart.Warn(run.Warnings);
        chart.Note($"From {EstimateText.Count(run.Samples, "sample")}. Whiskers show the {EstimateText.Level(run)}s.");

        double thickness = RowThickness / series.Length;
        foreach ((int place, (string name, IReadOnlyList<Estimate> shares, Color color)) in series.Index())
        {
            double offset = (RowThickness / 2) - (thickness * (place + 0.5));
            (double Position, Estimate Share)[] bars = [.. rows.Select((input, row) => (offset - row, shares[input]))];
            chart.Plot.Add.Bars(bars.Where(bar => double.IsFinite(bar.Share.Value)).Select(bar => new Bar
            {
                Position = bar.Position,
                Value = bar.Share.Value,
                Size = thickness,
                Orientation = Orientation.Horizontal,
                FillColor = color,
                LineWidth = 0,
            }).ToList()).LegendText = name;
            chart.Whiskers(bars, Orientation.Horizontal);
        }

        if (bySize.Length > rows.Length)
        {
            string greatest = Wording.Value(series[0].Shares[bySize[rows.Length]]);
            string rest = EstimateText.Count(bySize.Length - rows.Length, "more input");
            chart.Note($"Not shown: {rest}, the largest at {greatest}.");
        }

        if (shown.Any(share => !double.IsFinite(share.Value)))
        {
            chart.Note("A share with no bar and no whisker could not be estimated.");
        }

        return chart.Plot;
    }
}
