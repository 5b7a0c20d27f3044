using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace McDsl.Plotting.Layout;

/// <summary>
/// Supplies the embedded font. Without it, ScottPlot draws no text and reports nothing on a machine with no fonts, and
/// takes whichever font it meets first on other Linux machines.
/// </summary>
internal sealed class Typefaces : IFontResolver
{
    private const string EmbeddedName = "McDsl Sans";

    private static readonly Lazy<Typefaces> Instance = new(Register);
    private static readonly ConcurrentDictionary<int, SKTypeface[]> ByCharacter = new();

    // scripts/pack_font.py makes it.
    private readonly SKTypeface _embedded =
        SKTypeface.FromStream(typeof(Typefaces).Assembly.GetManifestResourceStream("Sans.ttf"))
        ?? throw new InvalidOperationException("SkiaSharp could not read the font that McDsl.Plotting embeds.");

    // Text that the user adds to a plot asks for this font, so it too must appear.
    private readonly string? _emptyDefault = SKTypeface.Default.GlyphCount == 0 ? Fonts.System : null;

    /// <summary>The embedded font, unless the user has set ScottPlot's default.</summary>
    public static string DefaultName => Fonts.Default == Fonts.System || Fonts.Default == Fonts.Sans
        ? EmbeddedName
        : Fonts.Default;

    public static void EnsureRegistered() => _ = Instance.Value;

    public static SKTypeface Of(LabelStyle label) =>
        label.Font ?? Fonts.GetTypeface(label.FontName, label.Bold, label.Italic);

    public static bool Has(SKTypeface face, Rune character) => face.GetGlyph(character.Value) != 0;

    /// <summary>The font that has most of the text. ScottPlot draws a label in one font, with no fallback.</summary>
    public static SKTypeface Best(SKTypeface preferred, string text)
    {
        Rune[] characters = [.. text.EnumerateRunes().Distinct()];
        return characters.Where(character => !Has(preferred, character))
            .SelectMany(character => ByCharacter.GetOrAdd(character.Value, Installed).Append(Instance.Value._embedded))
            .Prepend(preferred)
            .Distinct()
            .MaxBy(face => characters.Count(character => Has(face, character)))!;
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        fontName == EmbeddedName || fontName == _emptyDefault ? _embedded : null;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
        CreateTypeface(fontName, FontWeight.Normal, FontSlant.Upright, FontSpacing.Normal);

    private static Typefaces Register()
    {
        var resolver = new Typefaces();
        Fonts.FontResolvers.Insert(0, resolver);
        return resolver;
    }

    // On Linux, Skia reads /usr/share/fonts without fontconfig, and cannot match a character by itself.
    private static SKTypeface[] Installed(int character) => SKFontManager.Default.MatchCharacter(character) is { } match
        ? [match]
        : [.. SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal)
            .Select(family => Fonts.GetTypeface(family, bold: false, italic: false))
            .Where(face => Has(face, new(character)))];
}
