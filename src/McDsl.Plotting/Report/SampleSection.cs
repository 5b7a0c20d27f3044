using McDsl.Plotting.Charts;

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
        int[] rows = Thinning.Evaluated(samples);
        if (rows.Length == 0)
        {
            return;
        }

        section.Table(
            ["Column", "Mean", "Standard deviation", "Least", "Greatest"],
            samples.Names.Take(MostColumns).Select(name => Describe(name, samples[name], rows)));
        if (samples.Names.Count > MostColumns)
        {
            section.Remark($"Not shown: {EstimateText.Count(samples.Names.Count - MostColumns, "more column")}.");
        }
    }

    private static Row Describe(string name, ReadOnlyMemory<double> column, int[] rows)
    {
        double[] values = [.. rows.Select(row => column.Span[row])];
        (double least, double greatest) = (values.Min(), values.Max());

        // In units of the range, no square overflows or underflows, and a constant has no spread at all.
        double unit = greatest > least ? greatest - least : 1;
        double middle = values.Average(value => (value - least) / unit);
        double squares = values.Sum(value => Math.Pow(((value - least) / unit) - middle, 2));
        double deviation = unit * Math.Sqrt(squares / Math.Max(1, values.Length - 1));
        double[] figures = [least + (unit * middle), deviation, least, greatest];
        return new(EstimateWarnings.None, [name, .. figures.Select(figure => EstimateText.Round(figure, deviation / 10))]);
    }
}
