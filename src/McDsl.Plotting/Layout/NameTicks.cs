namespace McDsl.Plotting.Layout;

/// <summary>Names the rows of a bar chart. The first is at 0, and the next at −1.</summary>
internal sealed class NameTicks(string[] names) : ITickGenerator
{
    private const float ShareOfWidth = 0.4f;
    private const float SmallestFont = 6;

    private string[] _shown = [.. names];

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = int.MaxValue;

    public void Fit(Lettering lettering, LabelStyle label)
    {
        float size = label.FontSize;
        lettering.Afterwards(() => label.FontSize = size);
        _shown = lettering.Fit(label, names, ShareOfWidth * lettering.Width, mostLines: 1);
    }

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        float largest = Math.Max(SmallestFont, (float)(0.9 * size.Length / range.Length));
        labelStyle.FontSize = Math.Min(labelStyle.FontSize, largest);
        Ticks = [.. _shown.Select((name, row) => Tick.Major(-row, name)).Where(tick => range.Contains(tick.Position))];
    }
}
