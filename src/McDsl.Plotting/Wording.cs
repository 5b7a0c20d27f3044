using System.Globalization;

namespace McDsl.Plotting;

/// <summary>What plots and reports add to <see cref="EstimateText"/>, which rounds and words their figures.</summary>
internal static class Wording
{
    public static string Value(in Estimate estimate) => Symbols(EstimateText.Value(estimate));

    public static string Interval(in Estimate estimate) => Symbols(EstimateText.Interval(estimate));

    /// <summary>For a figure that has no error bar to round it by.</summary>
    public static string Significant(double value, int digits) => Symbols(
        value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture)
            .Replace("E+0", "e").Replace("E+", "e").Replace("E-0", "e-").Replace("E-", "e-"));

    /// <summary>A page can show what a console may not.</summary>
    public static string Symbols(string figures) => figures.Replace("Infinity", "∞").Replace("NaN", "unknown");
}
