using System.Globalization;
using System.Text.RegularExpressions;

namespace McDsl.Plotting;

/// <summary>
/// Puts figures and warnings into words, in the invariant culture. It takes them from <see cref="Estimate.ToString"/>,
/// so that a picture, a report and the console round alike and give the same advice.
/// </summary>
internal static partial class Wording
{
    private const string WarningMark = "Warning: ";

    public static string Value(in Estimate estimate) => Part(estimate, "value", estimate.Value);

    public static string Interval(in Estimate estimate) =>
        $"{Part(estimate, "lower", estimate.Lower)} to {Part(estimate, "upper", estimate.Upper)}";

    /// <summary>Rounds to the second significant digit of <paramref name="scale"/>.</summary>
    public static string Round(double value, double scale) =>
        Value(new Estimate { Value = value, Lower = value - scale, Upper = value + scale });

    public static string Significant(double value, int digits) => Symbols(
        value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture)
            .Replace("E+0", "e").Replace("E+", "e").Replace("E-0", "e-").Replace("E-", "e-"));

    public static string Level(in Estimate estimate) => Invariant($"{100 * estimate.Confidence:0.#######} % interval");

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Each flag that is set.</summary>
    public static IEnumerable<EstimateWarnings> Each(EstimateWarnings warnings) =>
        Enum.GetValues<EstimateWarnings>().Where(warning => (warning & warnings) != 0);

    public static EstimateWarnings Warnings(IEnumerable<Estimate> figures) =>
        figures.Aggregate(EstimateWarnings.None, (all, figure) => all | figure.Warnings);

    public static string Explain(EstimateWarnings warning) =>
        new Estimate { Warnings = warning }.ToString().Split(WarningMark) is [_, string text] ? text : $"{warning}";

    private static string Part(Estimate estimate, string name, double figure)
    {
        // An interval that is open on one side would leave three digits, which the standard error may well exceed.
        if (!double.IsFinite(estimate.Upper - estimate.Lower) && double.IsFinite(figure + estimate.StandardError)
            && estimate.StandardError > 0)
        {
            return Round(figure, estimate.StandardError);
        }

        Group part = Parts().Match(estimate.ToString()).Groups[name];
        return part.Success ? Symbols(part.Value) : Significant(figure, 6);
    }

    private static string Symbols(string number) => number.Replace("Infinity", "∞").Replace("NaN", "unknown");

    [GeneratedRegex(@"^(?<value>\S+) .*? interval (?<lower>\S+) to (?<upper>\S+), ")]
    private static partial Regex Parts();
}
