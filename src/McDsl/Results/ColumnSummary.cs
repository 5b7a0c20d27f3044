namespace McDsl.Results;

/// <summary>Sums up a column of a sample set as it was drawn, without weights.</summary>
internal static class ColumnSummary
{
    public static IEnumerable<string> Headings => ["Mean", "Standard deviation", "Least", "Greatest"];

    /// <summary>One for each of <see cref="Headings"/>.</summary>
    /// <param name="column">An input or an output.</param>
    /// <param name="rows">Those that were evaluated. There must be some.</param>
    public static IEnumerable<string> Cells(ReadOnlyMemory<double> column, int[] rows)
    {
        double[] values = Array.ConvertAll(rows, row => column.Span[row]);
        (double least, double greatest) = (values.Min(), values.Max());

        // In units of the range, no square overflows or underflows, and a constant has no spread at all.
        double unit = greatest > least ? greatest - least : 1;
        double middle = values.Average(value => (value - least) / unit);
        double squares = values.Select(value => ((value - least) / unit) - middle).Sum(gap => gap * gap);
        double deviation = unit * Math.Sqrt(squares / Math.Max(1, values.Length - 1));
        double[] figures = [least + (unit * middle), deviation, least, greatest];
        return figures.Select(figure => EstimateText.Round(figure, deviation / 10));
    }
}
