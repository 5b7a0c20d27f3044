namespace McDsl.Plotting.Report;

/// <summary>A row of a table, whose first cell names it.</summary>
internal readonly record struct Row(EstimateWarnings Warnings, params string[] Cells)
{
    /// <summary>Gives each figure two cells: its value and its interval.</summary>
    public static Row Of(string name, params Estimate[] figures) => Of(name, figures, EstimateText.Cells);

    /// <summary>The same for shares, which all get the same decimals.</summary>
    public static Row OfShares(string name, params Estimate[] shares) => Of(name, shares, EstimateText.ShareCells);

    private static Row Of(string name, Estimate[] figures, Func<Estimate, string[]> cells) =>
        new(Intervals.AllWarnings(figures), [name, .. figures.SelectMany(cells).Select(Wording.Symbols)]);
}
