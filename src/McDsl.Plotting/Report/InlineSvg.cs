using System.Xml;
using System.Xml.Linq;
using McDsl.Plotting.Layout;

namespace McDsl.Plotting.Report;

/// <summary>
/// Makes a plot's SVG fit to sit in a page. It is parsed and written anew, so its text cannot become markup.
/// </summary>
internal static class InlineSvg
{
    public static string Of(Plot plot, int width, int height, string name, string kind)
    {
        (string xml, Func<string, string?> original) = Lettering.DrawForBrowser(plot, width, height);
        using var reader = XmlReader.Create(new StringReader(xml), new() { CheckCharacters = false });
        XElement svg = XElement.Load(reader);
        svg.Descendants().Where(IsInvisible).Remove();
        foreach (XElement text in svg.Descendants(svg.Name.Namespace + "text"))
        {
            RestoreText(text, original);
        }

        RenameIds(svg, $"{name}-{kind}");
        GroupAlikeShapes(svg);
        svg.SetAttributeValue("viewBox", Invariant($"0 0 {width} {height}"));
        svg.SetAttributeValue("class", kind);
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Html.Legal(plot.Axes.Title.Label.Text is [_, ..] title ? title : "Plot"));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static bool IsInvisible(XElement shape) =>
        (string?)shape.Attribute("fill-opacity") == "0" || (string?)shape.Attribute("stroke-opacity") == "0";

    private static void RestoreText(XElement text, Func<string, string?> original)
    {
        string drawn = text.Value.Trim('\n', '\t', ' ');
        text.Value = Html.Legal(original(drawn) ?? drawn);
        foreach (XAttribute places in text.Attributes().Where(attribute => attribute.Name.LocalName is "x" or "y"))
        {
            // Skia places each letter, in a list with a stray comma at its end. The browser places a restored line's.
            places.Value = original(drawn) is null ? places.Value.TrimEnd(',', ' ') : places.Value.Split(',')[0];
        }
    }

    // All the pictures of a page share one set of ids, and Skia's depend on what else the process has drawn.
    private static void RenameIds(XElement svg, string prefix)
    {
        Dictionary<string, string> references = [];
        foreach ((int index, XAttribute id) in svg.Descendants().Attributes("id").Index())
        {
            string renamed = Invariant($"{prefix}-{index}");
            (references[$"#{id.Value}"], references[$"url(#{id.Value})"]) = ($"#{renamed}", $"url(#{renamed})");
            id.Value = renamed;
        }

        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = references.GetValueOrDefault(attribute.Value, attribute.Value);
        }
    }

    // Thousands of markers each repeat their colours, which would be half of the file.
    private static void GroupAlikeShapes(XElement svg)
    {
        static IEnumerable<XAttribute> Paint(XElement shape) => shape.Attributes().Where(attribute =>
            attribute.Name.LocalName.StartsWith("fill", StringComparison.Ordinal)
            || attribute.Name.LocalName.StartsWith("stroke", StringComparison.Ordinal));

        foreach (XElement parent in svg.Descendants(svg.Name.Namespace + "g").ToArray())
        {
            XElement[] shapes = [.. parent.Elements()];
            parent.RemoveNodes();
            (XElement group, string? last) = (parent, null);
            foreach (XElement shape in shapes)
            {
                string paint = string.Join(' ', Paint(shape).Select(part => $"{part.Name}={part.Value}"));
                if (paint != last)
                {
                    parent.Add(group = new(parent.Name, Paint(shape)));
                    last = paint;
                }

                Paint(shape).Remove();
                group.Add(shape);
            }
        }
    }
}
