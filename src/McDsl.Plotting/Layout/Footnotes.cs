using ScottPlot.Panels;

namespace McDsl.Plotting.Layout;

/// <summary>The warnings and notes under a plot, so that they travel with the picture.</summary>
internal sealed class Footnotes(Plot plot, Lettering lettering) : PanelBase
{
    private const float Gap = 6;

    private static readonly Color Alarm = Color.FromHex("#B43C00");

    private LabelStyle[] _labels = [];

    public List<string> Notes { get; } = [];

    public EstimateWarnings Warnings { get; set; }

    public override float Measure(Paint paint)
    {
        // A report shows the warnings itself.
        IEnumerable<EstimateWarnings> warnings = lettering.IsForBrowser ? [] : EstimateText.Each(Warnings);
        _labels =
        [
            .. warnings.Select(warning => Label($"Warning: {EstimateText.Explain(warning)}.", Alarm)),
            .. Notes.Select(note => Label(note, plot.Axes.Bottom.Label.ForeColor.WithAlpha(0.75))),
        ];
        if (lettering.Missing is { } missing)
        {
            string advice = Invariant($"Some characters, such as U+{missing.Value:X4}, cannot be drawn. ")
                + "Install one font that has all of the names.";
            _labels = [.. _labels, Label(advice, Alarm)];
        }

        return _labels.Sum(label => label.Measure(paint).Height) + (2 * Gap);
    }

    public override void Render(RenderPack rp, float size, float offset)
    {
        float y = rp.DataRect.Bottom + offset + Gap;
        foreach (LabelStyle label in IsVisible ? _labels : [])
        {
            label.Render(rp.Canvas, new(rp.ScaledFigureRect.Left + Lettering.Margin, y), rp.Paint);
            y += label.Measure(rp.Paint).Height;
        }
    }

    private LabelStyle Label(string text, Color color)
    {
        LabelStyle model = plot.Axes.Bottom.TickLabelStyle;
        var label = new LabelStyle { FontName = model.FontName, Font = model.Font, FontSize = model.FontSize - 1 };
        (label.Text, label.ForeColor) = (text, color);
        lettering.Fit(label, lettering.Width - (2 * Lettering.Margin), mostLines: 6);
        return label;
    }
}
