using System.Text;
using SkiaSharp;

namespace McDsl.Plotting.Layout;

/// <summary>
/// Fits a plot's text to the size at which it is being drawn, and to the fonts that there are. It runs before the
/// layout and is undone after the drawing, so the user always finds the labels as they were set.
/// </summary>
internal sealed class Lettering : IRenderAction
{
    public const float Margin = 12;

    private const char ZeroWidth = '\u200B';

    private readonly Stack<Action> _undo = new();
    private List<string>? _leftToBrowser;

    public float Width { get; private set; } = float.PositiveInfinity;

    /// <summary>A character of this drawing that no font has.</summary>
    public Rune? Missing { get; private set; }

    public bool IsForBrowser => _leftToBrowser is not null;

    public static Lettering Install(Plot plot)
    {
        var lettering = new Lettering();
        plot.RenderManager.RenderActions.Insert(1, lettering);
        plot.RenderManager.RenderActions.Add(new Finish(lettering));
        return lettering;
    }

    /// <summary>
    /// Draws an SVG for a browser, which has more fonts than this machine and can shape any script. Skia drops from an
    /// SVG what its font lacks, so such a line is drawn as a stand-in that ends in a run of invisible characters, whose
    /// length tells which line it was.
    /// </summary>
    /// <param name="plot">Any plot.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="height">In pixels.</param>
    /// <returns>The SVG, and a function that gives the line for a stand-in, or null for other text.</returns>
    public static (string Svg, Func<string, string?> Original) DrawForBrowser(Plot plot, int width, int height)
    {
        Typefaces.EnsureRegistered();
        List<string> lines = [];
        lock (plot.Sync)
        {
            List<IRenderAction> actions = plot.RenderManager.RenderActions, own = [.. actions];
            Lettering lettering = actions.OfType<Lettering>().FirstOrDefault() ?? Install(plot);
            lettering._leftToBrowser = lines;
            try
            {
                return (
                    plot.GetSvgXml(width, height),
                    drawn => lines.ElementAtOrDefault(drawn.Length - drawn.TrimEnd(ZeroWidth).Length - 1));
            }
            finally
            {
                lettering._leftToBrowser = null;
                lettering.Undo();
                actions.RemoveAll(action => !own.Contains(action));
            }
        }
    }

    public void Render(RenderPack rp)
    {
        Undo();
        Missing = null;
        AxisManager axes = rp.Plot.Axes;
        Width = (float)(rp.FigureRect.Width / rp.Plot.ScaleFactor);
        float height = (float)(rp.FigureRect.Height / rp.Plot.ScaleFactor);
        var names = axes.Left.TickGenerator as NameTicks;
        names?.Fit(this, axes.Left.TickLabelStyle);
        Fit(axes.Title.Label, Width - (4 * Margin), mostLines: 2);
        Fit(axes.Bottom.Label, (names is null ? 0.75f : 0.5f) * Width, mostLines: 2);
        Fit(axes.Left.Label, 0.6f * height, mostLines: 2);
        foreach (LabelStyleProperties added in rp.Plot.PlottableList.OfType<LabelStyleProperties>())
        {
            Fit(added.LabelStyle, float.PositiveInfinity, mostLines: 1);
        }
    }

    public void Afterwards(Action step) => _undo.Push(step);

    public void Fit(LabelStyle label, float width, int mostLines)
    {
        string text = label.Text;
        string[] paragraphs = (text ?? "").Split('\n');
        label.Text = string.Join('\n', Fit(label, paragraphs, width, paragraphs.Length > 1 ? 1 : mostLines));
        Afterwards(() => label.Text = text!);
    }

    /// <summary>Gives the label a font for all these texts, and returns them with line breaks.</summary>
    public string[] Fit(LabelStyle label, IEnumerable<string> texts, float width, int mostLines)
    {
        string[] clean = [.. texts.Select(Printable)];
        (SKTypeface? own, SKTypeface face) = (label.Font, Typefaces.Of(label));
        label.Font = face = IsForBrowser ? face : Typefaces.Best(face, string.Concat(clean));
        Afterwards(() => label.Font = own);

        using var font = new SKFont(face, label.FontSize) { Subpixel = true };
        bool Fits(string line) => font.MeasureText(StandIn(face, line)) <= width;
        return [.. clean.Select(text =>
            string.Join('\n', LineBreaker.Wrap(text, mostLines, Fits).Select(line => Drawable(face, line))))];
    }

    // Going through runes also replaces half a surrogate pair.
    private static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Where(c => c.Value != ZeroWidth).Select(c => Rune.IsControl(c) ? new Rune(' ') : c));

    private static string StandIn(SKTypeface face, string line) => Ascii.IsValid(line)
        ? line
        : string.Concat(line.EnumerateRunes().Select(c => Typefaces.Has(face, c) ? c : Rune.ReplacementChar));

    // From Hebrew on, scripts run from right to left or join their letters.
    private static bool NeedsShaping(string line) => line.AsSpan().ContainsAnyInRange('\u0590', '\u1CFF');

    private string Drawable(SKTypeface face, string line)
    {
        string drawn = StandIn(face, line);
        if (_leftToBrowser is { } lines && (drawn != line || NeedsShaping(line)))
        {
            if (!lines.Contains(line))
            {
                lines.Add(line);
            }

            return drawn + new string(ZeroWidth, lines.IndexOf(line) + 1);
        }

        Missing ??= drawn == line ? null : line.EnumerateRunes().First(c => !Typefaces.Has(face, c));
        return drawn;
    }

    private void Undo()
    {
        while (_undo.TryPop(out Action? step))
        {
            step();
        }
    }

    private sealed class Finish(Lettering lettering) : IRenderAction
    {
        public void Render(RenderPack rp) => lettering.Undo();
    }
}
