using System.Globalization;
using System.Text;

namespace McDsl.Results;

/// <summary>Prints estimates, in the invariant culture.</summary>
internal static class EstimateText
{
    private static readonly (EstimateWarnings Warning, string Text)[] Explanations =
    [
        (EstimateWarnings.FewSamples, "too few samples for a reliable interval"),
        (EstimateWarnings.FewHits, "few hits or none; use more samples or a biasing density"),
        (EstimateWarnings.NoVariation, "every sample gave the same value, so rarer values may have been missed"),
        (EstimateWarnings.HeavyTail, "a heavy tail: a few extreme samples dominate, so the interval may be too narrow"),
        (EstimateWarnings.DegenerateWeights,
            "degenerate weights: a few samples dominate; change the biasing density, or give a posterior [Metropolis]"),
        (EstimateWarnings.MissingSupport, "the biasing density misses part of the support, which the estimate omits"),
        (EstimateWarnings.SkippedSamples, "samples that were NaN or infinite were skipped"),
        (EstimateWarnings.SearchStalled, "the search stalled short of the event; use more samples or give a Margin"),
        (EstimateWarnings.ChainsDisagree, "the Markov chains disagree (split R-hat), so they have not converged"),
        (EstimateWarnings.TargetNotMet, "the error target was not met"),
        (EstimateWarnings.TimeLimitReached, "the time limit ended the run"),
        (EstimateWarnings.ControlMismatch, "a control variate's samples contradict its stated mean; check that mean"),
    ];

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static string Describe(in Estimate estimate)
    {
        double error = estimate.HalfWidth;
        var text = new StringBuilder(Round(estimate.Value, error));
        if (double.IsFinite(error) && estimate.Upper - estimate.Lower >= 1.9 * error)
        {
            text.Append(" ± ").Append(Reach(estimate.Value, error));
        }

        text.Append(Invariant, $" ({100 * estimate.Confidence:0.#######} % interval {Round(estimate.Lower, error)} to ")
            .Append(Invariant, $"{Round(estimate.Upper, error)}, {estimate.Samples:N0} ")
            .Append(estimate.Samples == 1 ? "sample" : "samples");
        if (estimate.VarianceReduction is > 0 and not 1 and < double.PositiveInfinity)
        {
            double reduction = estimate.VarianceReduction;
            text.Append(", variance reduction ").Append(Round(reduction, reduction));
        }

        text.Append(')');
        foreach (string explanation in Explain(estimate.Warnings))
        {
            text.Append(". Warning: ").Append(explanation);
        }

        return text.ToString();
    }

    public static IEnumerable<string> Explain(EstimateWarnings warnings) =>
        Explanations.Where(entry => warnings.Has(entry.Warning)).Select(entry => entry.Text);

    /// <summary>Writes <paramref name="value"/> down to the second significant digit of its error.</summary>
    public static string Round(double value, double error)
    {
        if (value == 0 || !double.IsFinite(value) || error == 0)
        {
            return (value + 0.0).ToString("R", Invariant);
        }

        if (!double.IsFinite(error))
        {
            return value.ToString("G3", Invariant);
        }

        int last = Decade(error) - 1;
        int first = Decade(Math.Max(Math.Abs(value), error));
        int digits = Math.Clamp(Decade(Math.Abs(value)) - last, 0, 16);
        if (first < -4 || first > 14 || last > 3)
        {
            // A custom format would stop at 15 digits.
            string[] parts = value.ToString("e" + digits.ToString(Invariant), Invariant).Split('e');
            return $"{parts[0]}e{int.Parse(parts[1], Invariant).ToString(Invariant)}";
        }

        double step = Math.Pow(10, last);
        return last > 0
            ? ((Math.Round(value / step) * step) + 0.0).ToString("F0", Invariant)
            : (Math.Abs(value) < step / 2 ? 0 : value).ToString("F" + Math.Min(-last, 16 - first), Invariant);
    }

    /// <summary>A small error has decimals, like the value beside it, unless they would be too many to count.</summary>
    private static string Reach(double value, double error) =>
        error is >= 1e-7 and < 1e-4 && Math.Abs(value) >= 1e-4
            ? error.ToString("F" + (1 - Decade(error)), Invariant)
            : Round(error, error);

    private static int Decade(double magnitude) => (int)Math.Floor(Math.Log10(magnitude));
}
