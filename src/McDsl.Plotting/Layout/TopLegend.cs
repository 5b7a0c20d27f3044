using ScottPlot.Panels;

namespace McDsl.Plotting.Layout;

/// <summary>
/// A legend above the data, where it hides none. Given another alignment, it goes inside as ScottPlot's does.
/// </summary>
internal sealed class TopLegend : Legend
{
    private readonly Lettering _lettering;

    public TopLegend(Plot plot, Lettering lettering)
        : base(plot)
    {
        _lettering = lettering;
        (Alignment, Orientation, TightHorizontalWrapping) = (Alignment.UpperCenter, Orientation.Horizontal, true);
        (OutlineWidth, ShadowColor, BackgroundColor) = (0, Colors.Transparent, Colors.Transparent);
        InterItemPadding = new(0, 18, 3, 0);
        Padding = new(2, 4);
        plot.Axes.AddPanel(new Strip(this) { Edge = Edge.Top });
    }

    private bool IsAbove => IsVisible && Alignment == Alignment.UpperCenter;

    private float Room => _lettering.Width - (2 * Lettering.Margin);

    public override LegendItem[] GetItems()
    {
        LegendItem[] items = base.GetItems();
        foreach (LegendItem item in Plot.RenderManager.IsRendering ? items : [])
        {
            item.LabelFontColor = FontColor ?? Plot.Axes.Bottom.Label.ForeColor;
            _lettering.Fit(item.LabelStyle, Room - (2 * SymbolWidth), mostLines: 1);
        }

        return items;
    }

    public override void Render(RenderPack rp)
    {
        if (!IsAbove)
        {
            base.Render(rp);
        }
    }

    private sealed class Strip(TopLegend legend) : PanelBase
    {
        private const float Gap = 4;

        public override float Measure(Paint paint) => legend.IsAbove && legend.GetItems().Length > 0
            ? legend.GetLayout(new(legend.Room, float.MaxValue), paint).LegendRect.Height + Gap
            : 0;

        public override void Render(RenderPack rp, float size, float offset)
        {
            if (size > 0)
            {
                float left = rp.ScaledFigureRect.Left + Lettering.Margin, bottom = rp.DataRect.Top - offset;
                var area = new PixelRect(left, left + legend.Room, bottom, bottom - size);
                legend.Render(rp.Canvas, rp.Paint, area, Alignment.LowerCenter);
            }
        }
    }
}
