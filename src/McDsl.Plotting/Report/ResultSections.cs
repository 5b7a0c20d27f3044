using McDsl.Plotting.Charts;

namespace McDsl.Plotting.Report;

/// <summary>Says which tables and plots each kind of result gets.</summary>
internal static class ResultSections
{
    private const int MostInputsOfMode = 12;
    private const int MostOpenRows = 25;

    public static void Write(Section section, Estimate estimate)
    {
        section.Warn(estimate.Warnings);
        section.Paragraph(Wording.Value(estimate), "headline");
        section.Paragraph($"{EstimateText.Level(estimate)}: {Wording.Interval(estimate)}");
        string reduction = EstimateText.VarianceReduction(estimate) is { } times
            ? $" Variance reduction: {times}."
            : "";
        section.Remark(
            $"From {EstimateText.Count(estimate.Samples, "sample")}. "
            + $"Standard error: {Wording.Significant(estimate.StandardError, 2)}.{reduction}");
        if (estimate.Modes.Count > 0)
        {
            section.Table(
                ["Failure mode", "Share", "Most likely inputs"], estimate.Modes.Select(Describe), kind: "modes");
        }
    }

    public static void Write(Section section, MomentsEstimate moments)
    {
        Begin(section, $"Moments of {moments.Output}", moments.Samples, moments.Warnings);
        section.Table(
            ["Figure", "Estimate", EstimateText.Level(moments.Mean)],
            moments.Figures().Select(row => Row.Of(row.Name, row.Figure)));
    }

    public static void Write(Section section, QuantilesEstimate quantiles)
    {
        EstimateWarnings warnings = quantiles.Warnings | Intervals.AllWarnings(quantiles.TailMeans);
        Begin(section, $"Quantiles of {quantiles.Output}", quantiles.Samples, warnings);
        string level = EstimateText.Level(quantiles.Quantiles[0]);
        section.Table(
            ["Probability", "Quantile", level, "Tail mean", level],
            quantiles.Probabilities.Select((p, i) =>
                Row.Of(QuantilesEstimate.Text(p), quantiles.Quantiles[i], quantiles.TailMeans[i])),
            kind: "pairs");
        section.Remark("A tail mean is of the values above the quantile, or below it for a probability under 0.5.");
    }

    public static void Write(Section section, HistogramEstimate histogram)
    {
        Show(section, histogram.Plot());
        Show(section, histogram.PlotCdf());
        section.Table(
            [histogram.Output, "Density", EstimateText.Level(histogram.Below)],
            [
                .. DistributionCharts.Shown(histogram).Select(bin =>
                    Row.Of($"{histogram.EdgeText(bin)} to {histogram.EdgeText(bin + 1)}", histogram.Density[bin])),
                .. histogram.Outside().Select(side => Row.Of($"Probability {side.Side}", side.Mass)),
            ],
            folded: "Table of the bins");
    }

    public static void Write(Section section, CovarianceEstimate result)
    {
        IReadOnlyList<string> names = result.Names;
        Begin(section, $"Covariances of {names[0]}", result.Samples, result.Warnings);
        string level = EstimateText.Level(result.Covariances[0][0]);
        string[] headings = ["Pair", "Correlation", level, "Covariance", level];
        Row Pair(int i, int j)
        {
            Row correlation = i == j
                ? new(0, $"Variance of {names[i]}", "", "")
                : Row.OfShares($"{names[i]}, {names[j]}", result.Correlations[i][j]);
            Row covariance = Row.Of("", result.Covariances[i][j]);
            return new(correlation.Warnings | covariance.Warnings, [.. correlation.Cells, .. covariance.Cells[1..]]);
        }

        IEnumerable<Row> Pairs(int i) => Enumerable.Range(i, names.Count - i).Select(j => Pair(i, j));
        section.Table(headings, Pairs(0), kind: "pairs");
        if (names.Count > 1)
        {
            section.Table(headings, Enumerable.Range(1, names.Count - 1).SelectMany(Pairs), "The other pairs", "pairs");
        }
    }

    public static void Write(Section section, SensitivityEstimate result)
    {
        Show(section, result.Plot(), BarsHeight(result.Inputs.Count, 30));
        string level = EstimateText.Level(result.Variance);
        section.Table(
            ["Input", "Total", level, "Main", level],
            result.Inputs.Select((input, i) => Row.OfShares(input, result.TotalIndices[i], result.MainIndices[i])),
            FoldedIfLong(result.Inputs.Count),
            kind: "pairs");
        if (result.Interactions.Count > 0)
        {
            section.Table(
                ["Inputs together", "Share", level],
                result.Interactions.Select(found => Row.OfShares(string.Join(" × ", found.Inputs), found.Index)),
                folded: $"Table of {EstimateText.Count(result.Interactions.Count, "interaction")}");
        }

        RemarkOnVariance(section, result.Variance);
    }

    public static void Write(Section section, VaryAllButOneEstimate result)
    {
        Show(section, result.Plot(), BarsHeight(result.Inputs.Count, 22));
        section.Table(
            ["Input", "Share lost", EstimateText.Level(result.Variance)],
            result.Inputs.Select((input, i) => Row.OfShares(input, result.Reductions[i])),
            FoldedIfLong(result.Inputs.Count));
        RemarkOnVariance(section, result.Variance);
    }

    public static void Write(Section section, Convergence study)
    {
        Show(section, study.Plot());
        Show(section, study.PlotError());
        section.Table(
            ["Method", "Estimate", EstimateText.Level(study.Estimates.Values.First()[^1]), "Samples"],
            from method in study.Estimates
            let row = Row.Of(method.Key, method.Value[^1])
            select row with { Cells = [.. row.Cells, Invariant($"{method.Value[^1].Samples:N0}")] });
    }

    private static void Begin(Section section, string what, long samples, EstimateWarnings warnings)
    {
        section.Warn(warnings);
        section.Remark($"{what}, from {EstimateText.Count(samples, "sample")}.");
    }

    private static void Show(Section section, Plot plot, int height = Section.UsualHeight)
    {
        using (plot)
        {
            section.Figure(plot, height);
        }
    }

    private static void RemarkOnVariance(Section section, in Estimate variance) =>
        section.Remark($"The shares are of a variance of {Wording.Value(variance)} ({Wording.Interval(variance)}).");

    private static int BarsHeight(int inputs, int rowHeight) =>
        170 + (rowHeight * Math.Min(inputs, ShareChart.UsualRows));

    private static string? FoldedIfLong(int inputs) =>
        inputs > MostOpenRows ? $"Table of all {EstimateText.Count(inputs, "input")}" : null;

    private static Row Describe(FailureMode mode)
    {
        IEnumerable<string> inputs = mode.Inputs.Take(MostInputsOfMode)
            .Select(input => $"{input.Key} = {Wording.Significant(input.Value, 4)}");
        int more = mode.Inputs.Count - MostInputsOfMode;
        return new(
            EstimateWarnings.None,
            mode.Name,
            $"{Wording.Significant(100 * mode.Share, 3)} %",
            string.Join('\n', more > 0 ? inputs.Append(Invariant($"and {more:N0} more")) : inputs));
    }
}
