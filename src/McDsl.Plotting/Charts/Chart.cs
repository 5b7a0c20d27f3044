using McDsl.Plotting.Layout;
using ScottPlot.AxisPanels;
using ScottPlot.Plottables;

namespace McDsl.Plotting.Charts;

/// <summary>A plot in the house style, with the parts that several charts share.</summary>
internal sealed class Chart
{
    private readonly Footnotes _footnotes;

    public Chart(string title, string xLabel, string yLabel)
    {
        Typefaces.EnsureRegistered();
        string font = Typefaces.DefaultName;
        Lettering lettering = Lettering.Install(Plot);
        Plot.Legend = new TopLegend(Plot, lettering) { FontName = font, FontSize = 13 };
        Plot.Axes.AddPanel(_footnotes = new(Plot, lettering) { Edge = Edge.Bottom });
        Plot.Axes.Color(Ink);
        Plot.Axes.FrameColor(Color.FromHex("#999999"));
        Plot.Grid.MajorLineColor = Color.FromHex("#EBEBEB");
        Plot.Axes.Title.FullFigureCenter = true;
        Plot.Axes.Title.Label.OffsetX = NumberTicks.Overhang / 2;
        Plot.Axes.Bottom.TickLabelStyle.OffsetY = 2;
        Plot.Axes.Right.MinimumSize = NumberTicks.Overhang;
        Plot.Axes.Top.MinimumSize = Plot.Axes.Top.MaximumSize = 8;
        Style(Plot.Axes.Title.Label, title, 17);
        foreach (IAxis axis in new IAxis[] { Plot.Axes.Bottom, Plot.Axes.Left })
        {
            Style(axis.Label, axis.Edge == Edge.Bottom ? xLabel : yLabel, 14);
            Style(axis.TickLabelStyle, "", 13);
            axis.TickGenerator = new NumberTicks();
            var panel = (AxisBase)axis;
            (panel.PaddingBetweenTickAndAxisLabels, panel.PaddingOutsideAxisLabels) = (new(9, 4), new(4, 1));
            panel.EmptyLabelPadding = new(12, 5);
        }

        void Style(LabelStyle label, string text, float size) =>
            (label.Text, label.FontName, label.FontSize, label.Bold) = (text, font, size, false);
    }

    /// <summary>The colours of Okabe and Ito, "Color Universal Design" (2002), without the yellow.</summary>
    public static Color[] Palette { get; } =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]);

    public static Color Ink { get; } = Color.FromHex("#222222");

    public Plot Plot { get; } = new();

    /// <summary>Limits that hold the finite values with a margin, and differ even if the values do not.</summary>
    public static (double Low, double High) Around(IEnumerable<double> values, double margin = 0.04)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (finite.Min(), finite.Max());
        double size = Math.Max(-low, high);
        double reach = high > low ? Math.Max((margin * high) - (margin * low), 1e-13 * size)
            : size > 0 ? 0.1 * size
            : 1;
        return (low - reach, high + reach);
    }

    /// <summary>
    /// Brings a value near enough to the limits to be drawn, yet leaves an infinite one out of sight.
    /// </summary>
    public static double Near(double value, (double Low, double High) limits)
    {
        double reach = 20 * (limits.High - limits.Low);
        return Math.Clamp(value, limits.Low - reach, limits.High + reach);
    }

    public void Note(string text) => _footnotes.Notes.Add(text);

    public void Warn(EstimateWarnings warnings) => _footnotes.Warnings |= warnings;

    public void SetLimits((double Low, double High) x, (double Low, double High) y) =>
        Plot.Axes.SetLimits(x.Low, x.High, y.Low, y.High);

    /// <summary>Shades the intervals, once the limits are set.</summary>
    public FillY Band(IEnumerable<(double X, Estimate Y)> points, Color color)
    {
        (double X, Estimate Y)[] all = [.. points];
        (double, double) limits = (Plot.Axes.Left.Min, Plot.Axes.Left.Max);
        FillY band = Plot.Add.FillY([.. all.Select(at => (at.X, Upper(at.Y, limits), Lower(at.Y, limits)))]);
        (band.FillColor, band.LineWidth) = (color, 0);
        NoteUnbounded(all.Select(point => point.Y));
        return band;
    }

    /// <summary>Draws the intervals as whiskers, once the limits are set.</summary>
    public ErrorBar Whiskers(IEnumerable<(double Position, Estimate Figure)> points, Orientation orientation)
    {
        (double Position, Estimate Figure)[] known = [.. points.Where(point => double.IsFinite(point.Figure.Value))];
        bool upright = orientation == Orientation.Vertical;
        IAxis axis = upright ? Plot.Axes.Left : Plot.Axes.Bottom;
        Estimate[] figures = [.. known.Select(point => point.Figure)];
        double[] positions = [.. known.Select(point => point.Position)];
        double[] values = [.. figures.Select(figure => figure.Value)];
        double[] above = [.. figures.Select(figure => Upper(figure, (axis.Min, axis.Max)) - figure.Value)];
        double[] below = [.. figures.Select(figure => figure.Value - Lower(figure, (axis.Min, axis.Max)))];
        ErrorBar whiskers = upright
            ? new(positions, values, null, null, above, below)
            : new(values, positions, above, below, null, null);
        (whiskers.Color, whiskers.CapSize, whiskers.LineStyle.AntiAlias) = (Ink, 2, true);
        Plot.Add.Plottable(whiskers);
        NoteUnbounded(figures);
        return whiskers;
    }

    private static double Lower(in Estimate figure, (double, double) limits) =>
        Near(double.IsNaN(figure.Lower) ? double.NegativeInfinity : figure.Lower, limits);

    private static double Upper(in Estimate figure, (double, double) limits) =>
        Near(double.IsNaN(figure.Upper) ? double.PositiveInfinity : figure.Upper, limits);

    private void NoteUnbounded(IEnumerable<Estimate> figures)
    {
        const string Text = "Some intervals are infinite, and run off the chart.";
        if (figures.Any(figure => !double.IsFinite(figure.Upper - figure.Lower)) && !_footnotes.Notes.Contains(Text))
        {
            Note(Text);
        }
    }
}
