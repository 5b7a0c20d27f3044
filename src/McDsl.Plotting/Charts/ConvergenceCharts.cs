using McDsl.Plotting.Layout;
using ScottPlot.Plottables;

namespace McDsl.Plotting.Charts;

/// <summary>Draws estimates, or their errors, against the logarithm of the number of samples.</summary>
internal static class ConvergenceCharts
{
    // Shapes tell the methods apart without colour. Five shapes and seven colours make 35 pairs.
    private static readonly (MarkerShape Filled, MarkerShape Open)[] Shapes =
    [
        (MarkerShape.FilledCircle, MarkerShape.OpenCircle),
        (MarkerShape.FilledSquare, MarkerShape.OpenSquare),
        (MarkerShape.FilledTriangleUp, MarkerShape.OpenTriangleUp),
        (MarkerShape.FilledDiamond, MarkerShape.OpenDiamond),
        (MarkerShape.FilledTriangleDown, MarkerShape.OpenTriangleDown),
    ];

    public static Plot Estimates(Convergence study, double? exact)
    {
        Chart chart = Start(study, "Convergence", "Estimate");

        // A short run that saw almost nothing may have an interval that would flatten all the others.
        IEnumerable<Estimate> sound = study.Estimates.Values.SelectMany(runs =>
            runs.Where(run => run.Warnings == 0).DefaultIfEmpty(runs[^1]));
        (double, double) limits = Chart.Around(sound.SelectMany(run => new[] { run.Lower, run.Upper })
            .Concat(Runs(study).Select(run => run.Value))
            .Append(exact ?? double.NaN));
        chart.SetLimits(Chart.Around(Runs(study).Select(X), 0.03), limits);
        chart.Note($"Bands show the {EstimateText.Level(Runs(study).First())}s.{Hollow(study)}");
        foreach ((int method, IReadOnlyList<Estimate> runs) in study.Estimates.Values.Index())
        {
            chart.Band(runs.Select(run => (X(run), run)), ColorOf(method).WithAlpha(0.18));
            if (runs.Count == 1)
            {
                chart.Whiskers([(X(runs[0]), runs[0])], Orientation.Vertical).Color = ColorOf(method);
            }
        }

        AddLines(chart, study, run => run.Value);
        if (exact is { } value)
        {
            HorizontalLine line = chart.Plot.Add.HorizontalLine(value, 1, Chart.Ink, LinePattern.DenselyDashed);
            line.LegendText = "Exact";
        }

        return chart.Plot;
    }

    public static Plot Errors(Convergence study)
    {
        Chart chart = Start(study, "Error", $"Half-width of the {EstimateText.Level(Runs(study).First())}");
        chart.Plot.Axes.Left.TickGenerator = new NumberTicks(isLogarithmic: true);
        static double Y(Estimate run) => Math.Log10(run.HalfWidth);
        (double Low, double High) across = Chart.Around(Runs(study).Select(X), 0.03);
        chart.SetLimits(across, Chart.Around(Runs(study).Select(Y), 0.06));
        AddLines(chart, study, Y);

        if (study.Estimates.Values.First().Where(run => double.IsFinite(Y(run))).ToArray() is [.., Estimate last])
        {
            // A little above the first method, so as to hide none of it.
            double lift = 0.03 * chart.Plot.Axes.Left.Range.Span;
            Coordinates Guide(double x) => new(x, Y(last) + lift - ((x - X(last)) / 2));
            Scatter guide = chart.Plot.Add.ScatterLine(new[] { Guide(across.Low), Guide(across.High) }, Chart.Ink);
            (guide.LinePattern, guide.LegendText) = (LinePattern.DenselyDashed, "1/√n");
        }

        bool omits = Runs(study).Any(run => !double.IsFinite(Y(run)));
        chart.Note($"Lower is better.{(omits ? " Not shown: errors that are 0 or infinite." : "")}{Hollow(study)}");
        return chart.Plot;
    }

    private static Chart Start(Convergence study, string title, string yLabel)
    {
        var chart = new Chart(title, "Model evaluations", yLabel);
        chart.Plot.Axes.Bottom.TickGenerator = new NumberTicks(isLogarithmic: true);
        chart.Warn(Intervals.AllWarnings(study.Estimates.Values.Select(runs => runs[^1])));
        string[] doubtful = [.. study.Estimates.Keys.Where(name => study.Estimates[name][^1].Warnings != 0)];
        if (doubtful.Length > 0 && study.Estimates.Count > 1)
        {
            chart.Note($"Warnings are from the last run of: {string.Join(", ", doubtful)}.");
        }

        return chart;
    }

    private static void AddLines(Chart chart, Convergence study, Func<Estimate, double> y)
    {
        foreach ((int method, (string name, IReadOnlyList<Estimate> runs)) in study.Estimates.Index())
        {
            Coordinates[] Points(IEnumerable<Estimate> some) =>
                [.. some.Select(run => new Coordinates(X(run), y(run))).Where(point => double.IsFinite(point.Y))];
            (MarkerShape filled, MarkerShape open) = Shapes[method % Shapes.Length];
            Scatter line = chart.Plot.Add.Scatter(Points(runs), ColorOf(method));
            (line.LegendText, line.LineWidth, line.MarkerShape, line.MarkerSize) = (name, 1.5f, filled, 6);
            if (Points(runs.Where(run => run.Warnings != 0)) is [_, ..] doubtful)
            {
                chart.Plot.Add.Markers(doubtful, filled, 7, Colors.White);
                chart.Plot.Add.Markers(doubtful, open, 7, ColorOf(method));
            }
        }
    }

    private static string Hollow(Convergence study) =>
        Runs(study).Any(run => run.Warnings != 0) ? " A hollow mark is a run with a warning." : "";

    private static IEnumerable<Estimate> Runs(Convergence study) => study.Estimates.Values.SelectMany(runs => runs);

    private static double X(Estimate run) => Math.Log10(Math.Max(1, run.Samples));

    private static Color ColorOf(int method) => Chart.Palette[method % Chart.Palette.Length];
}
