using System.Text;

namespace McDsl.Results;

/// <summary>Lays out a result: a title, aligned columns, and the warnings with the rows that they apply to.</summary>
/// <param name="title">What was estimated.</param>
/// <param name="typical">Any of its figures.</param>
internal sealed class ResultTable(string title, Estimate typical)
{
    private const int MostRowsNamed = 6;

    private readonly List<string[]> _lines = [];
    private readonly List<(string Name, EstimateWarnings Warnings)> _rows = [];

    public string IntervalHeading => EstimateText.Level(typical);

    /// <summary>Whether the last column is text, which is aligned to the left like the first.</summary>
    public bool EndsInText { get; init; }

    /// <summary>A bar whose length is a share of the longest.</summary>
    public static string Bar(double share, int longest) =>
        new('#', share > 0 ? (int)Math.Round(Math.Min(share, 1) * longest) : 0);

    public void Heading(params string[] cells) => _lines.Add(cells);

    public void Row(EstimateWarnings warnings, params string[] cells)
    {
        _lines.Add(cells);
        _rows.Add((cells[0].Trim(), warnings));
    }

    public void Row(string name, params Estimate[] figures) =>
        Row(Intervals.AllWarnings(figures), [name, .. figures.SelectMany(EstimateText.Cells)]);

    public override string ToString()
    {
        var text = new StringBuilder($"{title}, from {EstimateText.Count(typical.Samples, "sample")}");
        int[] widths = new int[_lines.Max(line => line.Length)];
        for (int column = 0; column < widths.Length; column++)
        {
            widths[column] = _lines.Max(line => line.ElementAtOrDefault(column)?.Length ?? 0);
        }

        foreach (string[] line in _lines)
        {
            IEnumerable<string> cells = line.Select((cell, column) =>
                column == 0 || (EndsInText && column == widths.Length - 1)
                    ? cell.PadRight(widths[column])
                    : cell.PadLeft(widths[column]));
            text.AppendLine().Append(("  " + string.Join("   ", cells)).TrimEnd());
        }

        EstimateWarnings all = _rows.Aggregate(EstimateWarnings.None, (others, row) => others | row.Warnings);
        foreach (EstimateWarnings warning in EstimateText.Each(all))
        {
            string[] names = [.. _rows.Where(row => row.Warnings.Has(warning)).Select(row => row.Name)];
            string where = names.Length == _rows.Count ? "" : $" ({NameList.Join(names, MostRowsNamed)})";
            text.AppendLine().Append("Warning").Append(where).Append(": ").Append(EstimateText.Explain(warning));
        }

        return text.ToString();
    }
}
