using System.Text;
using McDsl.Statistics;
using static System.FormattableString;

namespace McDsl.Results;

/// <summary>Lays out a result: a title, aligned columns, and the warnings with the rows that they apply to.</summary>
/// <param name="title">What was estimated.</param>
/// <param name="typical">Any of its figures.</param>
internal sealed class ResultTable(string title, Estimate typical)
{
    private const int MostRowsNamed = 6;

    private readonly List<string[]> _lines = [];
    private readonly List<(string Name, EstimateWarnings Warnings)> _rows = [];

    public string IntervalHeading => Invariant($"{100 * typical.Confidence:0.#######} % interval");

    /// <summary>Whether the last column is text, which is aligned to the left like the first.</summary>
    public bool EndsInText { get; init; }

    public static string Value(in Estimate estimate) => EstimateText.Round(estimate.Value, Precision(estimate));

    public static string Interval(in Estimate estimate) =>
        EstimateText.Round(estimate.Lower, Precision(estimate)) + " to "
        + EstimateText.Round(estimate.Upper, Precision(estimate));

    /// <summary>A share and its interval, with the same decimals in every row so that a ranking lines up.</summary>
    public static string[] Share(in Estimate share)
    {
        static string Text(double x) => Invariant($"{Math.Round(x, 4) + 0.0:F4}");
        return [Text(share.Value), $"{Text(share.Lower)} to {Text(share.Upper)}"];
    }

    /// <summary>A bar whose length is a share of the longest.</summary>
    public static string Bar(double share, int longest) =>
        new('#', share > 0 ? (int)Math.Round(Math.Min(share, 1) * longest) : 0);

    public void Heading(params string[] cells) => _lines.Add(cells);

    public void Row(EstimateWarnings warnings, params string[] cells)
    {
        _lines.Add(cells);
        _rows.Add((cells[0].Trim(), warnings));
    }

    public void Row(string name, params Estimate[] figures) => Row(
        Intervals.AllWarnings(figures),
        [name, .. figures.SelectMany(figure => new[] { Value(figure), Interval(figure) })]);

    public override string ToString()
    {
        var text = new StringBuilder(Invariant($"{title}, from {typical.Samples:N0} "));
        text.Append(typical.Samples == 1 ? "sample" : "samples");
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

        foreach (EstimateWarnings warning in Enum.GetValues<EstimateWarnings>().Where(warning => warning != 0))
        {
            string[] names = [.. _rows.Where(row => row.Warnings.Has(warning)).Select(row => row.Name)];
            if (names.Length > 0)
            {
                string more = names.Length > MostRowsNamed ? " and more" : "";
                string where = names.Length == _rows.Count
                    ? ""
                    : $" ({string.Join(", ", names.Take(MostRowsNamed))}{more})";
                text.AppendLine().Append("Warning").Append(where).Append(": ")
                    .AppendJoin("", EstimateText.Explain(warning));
            }
        }

        return text.ToString();
    }

    // An interval that is open on one side still says how many digits mean something.
    private static double Precision(in Estimate estimate) =>
        double.IsFinite(estimate.HalfWidth) || !(estimate.StandardError > 0)
            ? estimate.HalfWidth
            : estimate.StandardError;
}
