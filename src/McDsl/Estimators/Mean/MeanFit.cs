using McDsl.Designs;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// The estimate of a mean and its variance, in the output column's unit. To first order the estimate is a linear
/// combination of the columns' means, so its variance follows from their covariance, which is what each design
/// estimates in its own way.
/// </summary>
internal readonly record struct MeanFit(double Value, double Variance, double Freedom, bool ContradictsControl)
{
    private const int MostOnStack = 32;

    // Rounding in the sums of products is about this share of them, so a variance below it means nothing.
    private const double Rounding = 4e-15;

    /// <summary>The squared skewness of the replicates, if there are any.</summary>
    public double SquaredSkewness { get; private init; }

    /// <summary>The variance that the design leaves in the output itself, before any control.</summary>
    public double OutputVariance { get; private init; }

    public static MeanFit Of(MeanPlan plan, MeanSummary summary)
    {
        int columns = plan.Columns;
        Span<double> weights = columns <= MostOnStack ? stackalloc double[columns] : new double[columns];
        weights.Clear();
        weights[0] = 1;
        ControlFit controls = plan.Controls.Count == 0 ? default : ControlFit.Of(plan, summary, weights);
        double value = summary.Means[0] + controls.Correction;
        if (plan.HasSkipColumn && summary.Totals.Skipped > 0)
        {
            int exponent = (int)summary.Exponents[^1];
            double kept = 1 - Math.ScaleB(summary.Means[^1], exponent);
            value = kept > 0 && summary.Totals.Skipped < summary.Totals.Evaluations ? value / kept : double.NaN;
            weights[^1] = Math.ScaleB(value, exponent);
            foreach (ref double weight in weights)
            {
                weight /= kept;
            }
        }

        MeanFit fit = Spread(plan, summary, weights, controls);
        weights[1..].Clear();
        return fit with
        {
            Value = value,
            Variance = fit.Freedom >= 1 ? fit.Variance : double.PositiveInfinity,
            OutputVariance = columns == 1 ? fit.Variance : Spread(plan, summary, weights, default).Variance,
            ContradictsControl = controls.IsContradicted,
        };
    }

    private static MeanFit Spread(
        MeanPlan plan, MeanSummary summary, scoped ReadOnlySpan<double> weights, ControlFit controls)
    {
        if (plan.Structure.Replicates > 0)
        {
            return BetweenReplicates(plan.Structure.Replicates, summary, weights);
        }

        (double variance, double freedom) = WithinSamples(plan.Structure, summary, weights, controls);
        return new() { Variance = variance, Freedom = freedom };
    }

    /// <summary>
    /// Replicates differ in size only when a run is cut short. This is the variance of a ratio of totals.
    /// </summary>
    private static MeanFit BetweenReplicates(int replicates, MeanSummary summary, scoped ReadOnlySpan<double> weights)
    {
        double squares = 0, cubes = 0, used = 0;
        for (int index = 0; index < replicates; index++)
        {
            Span<double> replicate = summary.Replicate(index);
            double deviation = 0;
            for (int column = 0; column < weights.Length; column++)
            {
                deviation += weights[column] * (replicate[1 + column] - summary.Means[column]);
            }

            deviation *= replicate[0] / summary.Totals.Units;
            squares += deviation * deviation;
            cubes += deviation * deviation * deviation;
            used += replicate[0] > 0 ? 1 : 0;
        }

        return new()
        {
            Variance = squares * used / (used - 1),
            Freedom = used - 1,
            SquaredSkewness = squares > 0 ? used * (cubes / squares) * (cubes / squares) / squares : 0,
        };
    }

    private static (double Variance, double Freedom) WithinSamples(
        SampleStructure structure, MeanSummary summary, scoped ReadOnlySpan<double> weights, ControlFit controls)
    {
        double squares = 0, gross = 0, units = summary.Totals.Units;
        for (int cell = 0; cell < summary.Products.Length; cell++)
        {
            double term = weights[cell / weights.Length] * summary.Products[cell] * weights[cell % weights.Length];
            (squares, gross) = (squares + term, gross + Math.Abs(term));
        }

        // The leverage is the price of having fitted the multipliers, as in the prediction error of a regression.
        double freedom = (structure.Cells > 0 ? units / 2 : units - 1) - controls.Fitted;
        double variance = Math.Max(squares, Rounding * gross) / freedom * ((1 / units) + controls.Leverage);
        if (structure.Cells == 0)
        {
            return (variance, freedom);
        }

        SampleMoments terms = summary.Totals.Terms, differences = summary.Totals.Deviations;
        variance += terms.Variance / terms.Count * structure.ShareBetweenStrata(terms.Count);
        return (variance, Reliability.Freedom(differences.Concentration, differences.Count, freedom));
    }
}
