namespace McDsl.Plotting.Report;

/// <summary>Sums up the columns of a sample set.</summary>
internal static class SampleSection
{
    private const int MostColumns = 100;

    public static void Write(Section section, SampleSet samples)
    {
        section.Warn(samples.Warnings);
        section.Remark(EstimateText.Count(samples.Count, "sample") + (samples.IsWeighted
            ? ", described as they were drawn and without their weights. These are not the model's means and spreads."
            : "."));
        int[] rows = samples.EvaluatedRows();
        if (rows.Length > 0)
        {
            section.Table(
                ["Column", .. ColumnSummary.Headings],
                samples.Names.Take(MostColumns).Select(name =>
                    new Row(EstimateWarnings.None, [name, .. ColumnSummary.Cells(samples[name], rows)])));
        }

        if (rows.Length < samples.Count)
        {
            section.Remark($"Left out: {EstimateText.Count(samples.Count - rows.Length, "sample")} of weight 0.");
        }

        if (samples.Names.Count > MostColumns)
        {
            section.Remark($"Not shown: {EstimateText.Count(samples.Names.Count - MostColumns, "more column")}.");
        }
    }
}
