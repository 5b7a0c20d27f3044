using System.Globalization;
using System.Text;
using McDsl.Numerics;

namespace McDsl.Results;

/// <summary>Puts estimates into words, in the invariant culture, for the console, plots and reports alike.</summary>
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
        (EstimateWarnings.RareInputs,
            "rare values of an input were hardly drawn; use more samples or a biasing density"),
        (EstimateWarnings.OutOfRange, "the figure or an input is beyond the range of a double; use other units"),
        (EstimateWarnings.LooseTarget, "RelativeError is a fraction, so 1 means 100 %; for 5 % write 0.05"),
        (EstimateWarnings.CheckpointNotSaved,
            "the checkpoint could not be saved, so keep this result; check the disk's space and permissions"),
        (EstimateWarnings.ComparedNaN,
            "a comparison in the model met a NaN; mend its cause, or test with double.IsNaN"),
        (EstimateWarnings.IntegerOverflow, "integer arithmetic in the model overflowed; use long or double"),
        (EstimateWarnings.SeparateModes, "the posterior has separate modes, which may be misweighed; use more samples"),
    ];

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static string Describe(in Estimate estimate)
    {
        double error = estimate.HalfWidth;
        var text = new StringBuilder(Value(estimate));
        if (double.IsFinite(error) && estimate.Upper - estimate.Lower >= 1.9 * error)
        {
            text.Append(" ± ").Append(Reach(estimate.Value, error));
        }

        text.Append(Invariant, $" ({Level(estimate)} {Interval(estimate)}, {Count(estimate.Samples, "sample")}");
        if (VarianceReduction(estimate) is { } reduction)
        {
            text.Append(", variance reduction ").Append(reduction);
        }

        text.Append(')');
        foreach (EstimateWarnings warning in Each(estimate.Warnings))
        {
            text.Append(". Warning: ").Append(Explain(warning));
        }

        return text.ToString();
    }

    public static string Value(in Estimate estimate) => Round(estimate.Value, Precision(estimate));

    public static string Interval(in Estimate estimate) =>
        $"{Round(estimate.Lower, Precision(estimate))} to {Round(estimate.Upper, Precision(estimate))}";

    /// <summary>The value and the interval, as two cells of a table.</summary>
    public static string[] Cells(Estimate estimate) => [Value(estimate), Interval(estimate)];

    /// <summary>Like <see cref="Cells"/>, with the same decimals in every row so that a ranking lines up.</summary>
    public static string[] ShareCells(Estimate share)
    {
        static string Text(double x) => (Math.Round(x, 4) + 0.0).ToString("F4", Invariant);
        return [Text(share.Value), $"{Text(share.Lower)} to {Text(share.Upper)}"];
    }

    /// <summary>Such as "95 % interval".</summary>
    public static string Level(in Estimate estimate) =>
        string.Create(Invariant, $"{100 * estimate.Confidence:0.#######} % interval");

    /// <summary>Null for plain sampling, and where it is not known.</summary>
    public static string? VarianceReduction(in Estimate estimate) =>
        estimate.VarianceReduction is > 0 and not 1 and < double.PositiveInfinity and var times
            ? Round(times, times)
            : null;

    public static string Count(long count, string noun) =>
        string.Create(Invariant, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Each flag that is set, in the order in which they are told.</summary>
    public static IEnumerable<EstimateWarnings> Each(EstimateWarnings warnings) =>
        Explanations.Select(entry => entry.Warning).Where(warning => warnings.Has(warning));

    public static string Explain(EstimateWarnings warning) => Explanations.First(one => one.Warning == warning).Text;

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

        double step = ScalarMath.Pow(10, last);
        return last > 0
            ? ((Math.Round(value / step) * step) + 0.0).ToString("F0", Invariant)
            : (Math.Abs(value) < step / 2 ? 0 : value).ToString("F" + Math.Min(-last, 16 - first), Invariant);
    }

    // An interval that is open on one side still says how many digits mean something.
    private static double Precision(in Estimate estimate) =>
        double.IsFinite(estimate.HalfWidth) || !(estimate.StandardError > 0)
            ? estimate.HalfWidth
            : estimate.StandardError;

    /// <summary>A small error has decimals, like the value beside it, unless they would be too many to count.</summary>
    private static string Reach(double value, double error) =>
        error is >= 1e-7 and < 1e-4 && Math.Abs(value) >= 1e-4
            ? error.ToString("F" + (1 - Decade(error)), Invariant)
            : Round(error, error);

    private static int Decade(double magnitude) => (int)Math.Floor(Repeatable.Log10(magnitude));
}
