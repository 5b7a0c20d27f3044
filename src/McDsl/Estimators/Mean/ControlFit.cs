namespace McDsl.Estimators;

/// <summary>
/// Fits the multipliers of control variates by least squares. Gauss-Jordan elimination takes one control at a time, and
/// passes over any that is constant or that the earlier ones already explain.
/// </summary>
/// <param name="Correction">What to add to the output's mean.</param>
/// <param name="Fitted">How many multipliers were fitted.</param>
/// <param name="Leverage">d′ S⁻¹ d, for the fitted controls' products S and their means' errors d.</param>
/// <param name="IsContradicted">Whether a control's mean is too far from the stated one to be chance.</param>
internal readonly record struct ControlFit(double Correction, int Fitted, double Leverage, bool IsContradicted)
{
    private const int MostOnStack = 1024;
    private const double LeastNewVariance = 1e-10;
    private const double LeastRelativeSpread = 1e-13;
    private const double MostStandardErrors = 7;

    /// <summary>Sets each control's weight to minus its multiplier, in the columns' own units.</summary>
    public static ControlFit Of(MeanPlan plan, MeanSummary summary, scoped Span<double> weights)
    {
        int size = plan.Columns, length = (size * size) + size;
        Span<double> matrix = length <= MostOnStack ? stackalloc double[length] : new double[length];
        Span<double> errors = matrix[(size * size)..];
        summary.Products.CopyTo(matrix);
        double units = summary.Totals.Units, correction = 0;
        bool contradicted = false;
        for (int column = 1; column <= plan.Controls.Count; column++)
        {
            (double knownMean, double? multiplier) = plan.Controls[column - 1];
            int exponent = summary.Magnitudes[column] == 0 ? 0 : (int)summary.Exponents[column];
            errors[column] = summary.Means[column] - Math.ScaleB(knownMean, -exponent);
            contradicted |= Contradicts(plan, summary, column, errors[column]);
            if (multiplier is { } given)
            {
                weights[column] = -Math.ScaleB(given, exponent - MeanResult.UnitOf(summary));
                correction += weights[column] * errors[column];
                for (int row = 1; row < size; row++)
                {
                    matrix[row * size] += weights[column] * matrix[(row * size) + column];
                }
            }
        }

        int fitted = 0;
        double leverage = 0;
        for (int pivot = 1; pivot <= plan.Controls.Count; pivot++)
        {
            double left = matrix[pivot * (size + 1)], noise = LeastRelativeSpread * summary.Magnitudes[pivot];
            bool informs = left > LeastNewVariance * summary.Products[pivot * (size + 1)]
                && left * units > noise * noise;
            if (plan.Controls[pivot - 1].Multiplier is null && informs)
            {
                // The earlier controls have been taken out of this one's row and error.
                leverage += errors[pivot] * errors[pivot] / left;
                correction -= matrix[pivot * size] / left * errors[pivot];
                Eliminate(matrix, errors, size, pivot, plan.Controls.Count);
                weights[pivot] = double.NaN;
                fitted++;
            }
        }

        for (int pivot = 1; pivot <= plan.Controls.Count; pivot++)
        {
            weights[pivot] = double.IsNaN(weights[pivot])
                ? -matrix[pivot * size] / matrix[pivot * (size + 1)]
                : weights[pivot];
        }

        return new(correction, fitted, leverage, contradicted);
    }

    private static bool Contradicts(MeanPlan plan, MeanSummary summary, int column, double error)
    {
        double units = summary.Totals.Units, squares = summary.Products[column * (plan.Columns + 1)];
        double standardError = Math.Sqrt(squares * (plan.Structure.Cells > 0 ? 2 : 1)) / units;
        bool varies = standardError > LeastRelativeSpread * summary.Magnitudes[column] / units;
        return varies && units >= 100 && Math.Abs(error) > MostStandardErrors * standardError;
    }

    private static void Eliminate(Span<double> matrix, Span<double> errors, int size, int pivot, int controls)
    {
        for (int row = 1; row <= controls; row++)
        {
            double factor = row == pivot ? 0 : matrix[(row * size) + pivot] / matrix[pivot * (size + 1)];
            errors[row] -= factor * errors[pivot];
            for (int column = 0; column < size; column++)
            {
                matrix[(row * size) + column] -= factor * matrix[(pivot * size) + column];
            }
        }
    }
}
