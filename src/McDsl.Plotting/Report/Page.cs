using System.Text;

namespace McDsl.Plotting.Report;

/// <summary>Puts sections together into a page.</summary>
internal static class Page
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private static readonly Lazy<string> Style = new(() =>
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("Report.css")!);
        return reader.ReadToEnd();
    });

    public static string Write(string title, IReadOnlyList<Section> sections)
    {
        var page = new StringBuilder($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            <meta http-equiv="Content-Security-Policy" content="{Policy}"/>
            {Html.Element("title", title)}
            <style>
            {Style.Value}</style>
            </head>
            <body>
            <main>
            {Html.Element("h1", title)}

            """);
        Section[] doubtful = [.. sections.Where(section => section.Warnings.Any())];
        if (doubtful.Length > 0)
        {
            string count = $"Warnings on {EstimateText.Count(doubtful.Length, "result")}";
            page.Append("<div class=\"warning\" id=\"warnings\">").Append(Html.Element("strong", count)).Append("<ul>");
            foreach (Section section in doubtful)
            {
                page.Append("<li>")
                    .Append(Html.Element("a", section.Heading, $" href=\"#{section.Id}\" dir=\"auto\""))
                    .Append(Html.Text($": {string.Join(". ", section.Warnings)}.")).Append("</li>\n");
            }

            page.Append("</ul></div>\n");
        }

        return page.AppendJoin("", sections.Select(section => section.ToHtml()))
            .Append("<footer>Estimated by Monte Carlo with McDsl. An interval covers the error of sampling, ")
            .Append("and not that of the model.</footer>\n</main>\n</body>\n</html>\n")
            .ToString();
    }
}
