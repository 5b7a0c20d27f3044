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
        section.Paragraph($"{Wording.Level(estimate)}: {Wording.Interval(estimate)}");
        string reduction = estimate.VarianceReduction is > 0 and not 1 and < double.PositiveInfinity
            ? $" Variance reduction: {Wording.Round(estimate.VarianceReduction, estimate.VarianceReduction)}."
            : "";
        section.Remark(
            $"From {Wording.Count(estimate.Samples, "sample")}. "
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
            ["Figure", "Estimate", Wording.Level(moments.Mean)],
            [
                Row.Of("Mean", moments.Mean),
                Row.Of("Standard deviation", moments.StandardDeviation),
                Row.Of("Variance", moments.Variance),
                Row.Of("Skewness", moments.Skewness),
                Row.Of("Excess kurtosis", moments.Kurtosis),
                .. Enumerable.Range(1, moments.Order).Skip(4).SelectMany(k => new[]
                {
                    Row.Of(Invariant($"Raw moment {k}"), moments.Raw(k)),
                    Row.Of(Invariant($"Central moment {k}"), moments.Central(k)),
                }),
            ]);
    }

    public static void Write(Section section, QuantilesEstimate quantiles)
    {
        EstimateWarnings warnings = quantiles.Warnings | Wording.Warnings(quantiles.TailMeans);
        Begin(section, $"Quantiles of {quantiles.Output}", quantiles.Samples, warnings);
        string level = Wording.Level(quantiles.Quantiles[0]);
        section.Table(
            ["Probability", "Quantile", level, "Tail mean", level],
            quantiles.Probabilities.Select((p, i) =>
                Row.Of(Wording.Significant(p, 15), quantiles.Quantiles[i], quantiles.TailMeans[i])),
            kind: "pairs");
        section.Remark("A tail mean is of the values above the quantile, or below it for a probability under 0.5.");
    }

    public static void Write(Section section, HistogramEstimate histogram)
    {
        Show(section, histogram.Plot());
        Show(section, histogram.PlotCdf());
        section.Table(
            [histogram.Output, "Density", Wording.Level(histogram.Below)],
            [
                .. DistributionCharts.Shown(histogram).Select(bin => Row.Of(
                    $"{DistributionCharts.Edge(histogram, bin)} to {DistributionCharts.Edge(histogram, bin + 1)}",
                    histogram.Density[bin])),
                .. DistributionCharts.Outside(histogram).Select(side => Row.Of($"Probability {side.Side}", side.Mass)),
            ],
            folded: "Table of the bins");
    }

    public static void Write(Section section, CovarianceEstimate result)
    {
        IReadOnlyList<string> names = result.Names;
        Begin(section, $"Covariances of {names[0]}", result.Samples, result.Warnings);
        string level = Wording.Level(result.Covariances[0][0]);
        string[] headings = ["Pair", "Correlation", level, "Covariance", level];
        Row Pair(int i, int j)
        {
            Row correlation = i == j
                ? new(0, $"Variance of {names[i]}", "", "")
                : Shares($"{names[i]}, {names[j]}", result.Correlations[i][j]);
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
        string level = Wording.Level(result.Variance);
        section.Table(
            ["Input", "Total", level, "Main", level],
            result.Inputs.Select((input, i) => Shares(input, result.TotalIndices[i], result.MainIndices[i])),
            FoldedIfLong(result.Inputs.Count),
            kind: "pairs");
        if (result.Interactions.Count > 0)
        {
            section.Table(
                ["Inputs together", "Share", level],
                result.Interactions.Select(found => Shares(string.Join(" × ", found.Inputs), found.Index)),
                folded: $"Table of {Wording.Count(result.Interactions.Count, "interaction")}");
        }

        RemarkOnVariance(section, result.Variance);
    }

    public static void Write(Section section, VaryAllButOneEstimate result)
    {
        Show(section, result.Plot(), BarsHeight(result.Inputs.Count, 22));
        section.Table(
            ["Input", "Share lost", Wording.Level(result.Variance)],
            result.Inputs.Select((input, i) => Shares(input, result.Reductions[i])),
            FoldedIfLong(result.Inputs.Count));
        RemarkOnVariance(section, result.Variance);
    }

    public static void Write(Section section, Convergence study)
    {
        Show(section, study.Plot());
        Show(section, study.PlotError());
        section.Table(
            ["Method", "Estimate", Wording.Level(study.Estimates.Values.First()[^1]), "Samples"],
            from method in study.Estimates
            let row = Row.Of(method.Key, method.Value[^1])
            select row with { Cells = [.. row.Cells, Invariant($"{method.Value[^1].Samples:N0}")] });
    }

    private static void Begin(Section section, string what, long samples, EstimateWarnings warnings)
    {
        section.Warn(warnings);
        section.Remark($"{what}, from {Wording.Count(samples, "sample")}.");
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
        inputs > MostOpenRows ? $"Table of all {Wording.Count(inputs, "input")}" : null;

    // The same decimals in every row, so that a ranking lines up.
    private static Row Shares(string name, params Estimate[] shares)
    {
        static string Text(double x) =>
            double.IsFinite(x) ? Invariant($"{Math.Round(x, 4) + 0.0:F4}") : Wording.Significant(x, 1);
        static string[] Cells(Estimate share) => [Text(share.Value), $"{Text(share.Lower)} to {Text(share.Upper)}"];
        return new(Wording.Warnings(shares), [name, .. shares.SelectMany(Cells)]);
    }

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
