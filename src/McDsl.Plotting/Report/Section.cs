using System.Text;
using McDsl.Plotting.Layout;

namespace McDsl.Plotting.Report;

/// <summary>One result's part of a page. It takes only plain text, and escapes all of it.</summary>
internal sealed class Section(string id, string heading)
{
    public const int UsualHeight = 400;

    private const int WideWidth = 800;
    private const int NarrowWidth = 380;

    private readonly StringBuilder _body = new();
    private EstimateWarnings _warnings;
    private int _figures;

    public string Id => id;

    public string Heading => heading;

    /// <summary>The warnings, as sentences without their full stops.</summary>
    public IEnumerable<string> Warnings => EstimateText.Each(_warnings)
        .Select(EstimateText.Explain)
        .Select(text => char.ToUpperInvariant(text[0]) + text[1..]);

    public void Warn(EstimateWarnings warnings) => _warnings |= warnings;

    public void Paragraph(string text, string kind = "text") =>
        _body.Append(Html.Element("p", text, $" class=\"{kind}\"")).Append('\n');

    public void Remark(string text) => Paragraph(text, "remark");

    /// <summary>Draws the plot twice, as a wide one would shrink on a phone until its text could not be read.</summary>
    public void Figure(Plot plot, int height = UsualHeight)
    {
        Warn(plot.Axes.GetPanels().OfType<Footnotes>().FirstOrDefault()?.Warnings ?? 0);
        string name = Invariant($"{id}-{++_figures}");
        _body.Append("<figure>\n")
            .Append(InlineSvg.Of(plot, WideWidth, height, name, "wide")).Append('\n')
            .Append(InlineSvg.Of(plot, NarrowWidth, height + 20, name, "narrow")).Append("\n</figure>\n");
    }

    /// <param name="headings">One for each column.</param>
    /// <param name="rows">Those with warnings are marked, and their warnings are listed under the table.</param>
    /// <param name="folded">If given, the table is closed, with this as its caption.</param>
    /// <param name="kind">Its class in the style sheet.</param>
    public void Table(string[] headings, IEnumerable<Row> rows, string? folded = null, string kind = "figures")
    {
        Row[] all = [.. rows];

        // Marks tell nothing if every row has the same.
        EstimateWarnings shared = all.Aggregate(_warnings, (common, row) => common & row.Warnings);
        EstimateWarnings any = all.Aggregate(EstimateWarnings.None, (others, row) => others | row.Warnings);
        EstimateWarnings[] marked = [.. EstimateText.Each(any & ~shared)];
        _body.Append(folded is null ? "" : $"<details>{Html.Element("summary", folded)}")
            .Append("<div class=\"scroll\"><table class=\"").Append(kind).Append("\">\n<thead><tr>")
            .AppendJoin("", headings.Select(text => Html.Element("th", text, " scope=\"col\"")))
            .Append("</tr></thead>\n<tbody>\n");
        foreach (Row row in all)
        {
            string marks =
                string.Join(',', EstimateText.Each(row.Warnings & ~shared).Select(one => marked.IndexOf(one) + 1));
            _body.Append(marks.Length > 0 ? "<tr class=\"doubtful\">" : "<tr>")
                .Append("<th scope=\"row\">").Append(Html.Element("bdi", row.Cells[0]))
                .Append(marks.Length > 0 ? Html.Element("sup", marks) : "").Append("</th>")
                .AppendJoin("", row.Cells.Skip(1).Select(Cell))
                .Append("</tr>\n");
        }

        _body.Append("</tbody></table></div>\n");
        foreach ((int index, EstimateWarnings warning) in marked.Index())
        {
            Paragraph(Invariant($"{index + 1}. Warning: {EstimateText.Explain(warning)}."), "footnote");
        }

        _body.Append(folded is null ? "" : "</details>\n");
    }

    public string ToHtml()
    {
        string box = Warnings.Any()
            ? "<div class=\"warning\"><strong>Warning</strong><ul>"
                + string.Concat(Warnings.Select(text => Html.Element("li", $"{text}."))) + "</ul></div>\n"
            : "";
        string top = heading.Length > 0 ? Html.Element("h2", heading) : "";
        return $"<section id=\"{id}\">\n{top}\n{box}{_body}</section>\n";
    }

    // In a narrow column, an interval takes two lines and not three.
    private static string Cell(string text) => Html.Element("td", text.Replace(" to ", " to\u00A0"));
}
