using System.Text;
using McDsl.Plotting.Report;

namespace McDsl.Plotting;

/// <summary>
/// One HTML file of tables and plots, with all warnings listed at the top. It has no script and loads nothing, and any
/// text that you give it is shown as text. Each <c>Add</c> returns the report, so that calls chain.
/// </summary>
public sealed class HtmlReport
{
    private readonly string _title;
    private readonly List<Section> _sections = [];

    /// <summary>Starts an empty report.</summary>
    public HtmlReport(string title) => _title = title ?? throw new ArgumentNullException(nameof(title));

    /// <summary>Adds a paragraph of plain text. Its line breaks are kept.</summary>
    public HtmlReport AddText(string text) => Add("", text, (section, _) => section.Paragraph(text), nameof(text));

    /// <summary>Adds an estimate, with its failure modes if it has any.</summary>
    public HtmlReport Add(string heading, Estimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds a table of moments.</summary>
    public HtmlReport Add(string heading, MomentsEstimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds a table of quantiles and tail means.</summary>
    public HtmlReport Add(string heading, QuantilesEstimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds plots of the density and the distribution function, and a table of the bins.</summary>
    public HtmlReport Add(string heading, HistogramEstimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds a table of covariances and correlations.</summary>
    public HtmlReport Add(string heading, CovarianceEstimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds a plot and a table of the indices, and a table of the interactions.</summary>
    public HtmlReport Add(string heading, SensitivityEstimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds a plot and a table of the reductions.</summary>
    public HtmlReport Add(string heading, VaryAllButOneEstimate result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds a table of each column's mean, standard deviation and range.</summary>
    public HtmlReport Add(string heading, SampleSet result) => Add(heading, result, SampleSection.Write);

    /// <summary>Adds both plots, and a table of each method's last estimate.</summary>
    public HtmlReport Add(string heading, Convergence result) => Add(heading, result, ResultSections.Write);

    /// <summary>Adds any plot, as it looks now.</summary>
    public HtmlReport Add(string heading, Plot plot) =>
        Add(heading, plot, (section, _) => section.Figure(plot), nameof(plot));

    /// <summary>The whole page. The same results give the same text.</summary>
    public string ToHtml() => Page.Write(_title, _sections);

    /// <summary>Writes the page to a file in UTF-8, replacing any that is there.</summary>
    public void Save(string path) => File.WriteAllText(path, ToHtml(), new UTF8Encoding(false));

    private HtmlReport Add<T>(string heading, T result, Action<Section, T> write, string parameter = "result")
    {
        ArgumentNullException.ThrowIfNull(heading);
        var section = new Section(Invariant($"s{_sections.Count + 1}"), heading);
        write(section, result ?? throw new ArgumentNullException(parameter));
        _sections.Add(section);
        return this;
    }
}
