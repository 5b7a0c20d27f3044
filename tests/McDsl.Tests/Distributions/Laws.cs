using System.Globalization;
using System.Reflection;

namespace McDsl.Tests.Distributions;

/// <summary>Makes laws from the text that tables and theories name them by, and compares numbers.</summary>
internal static class Laws
{
    public static double[] Numbers(string text) =>
    [
        .. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
    ];

    /// <summary>Reads "Normal 0 1", or with a truncation "Normal 0 1 | 40 Infinity".</summary>
    public static Distribution Parse(string text)
    {
        string[] parts = text.Split('|'), words = parts[0].Split(' ', 2);
        double[] parameters = Numbers(words[1]);
        Distribution law = (Distribution)typeof(Distribution)
            .GetMethod(words[0], [.. parameters.Select(_ => typeof(double))])
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [.. parameters.Cast<object>()], null);
        return parts.Length == 1 ? law : law.Truncate(Numbers(parts[1])[0], Numbers(parts[1])[1]);
    }

    /// <summary>The quantile at a signed tail: p for the lower tail, and −q for the upper.</summary>
    public static double At(this Distribution law, double tail) =>
        tail > 0 ? law.Quantile(tail) : law.UpperQuantile(-tail);

    /// <summary>The probability beyond x, on the side of a signed tail.</summary>
    public static double Beyond(this Distribution law, double x, double tail) =>
        tail > 0 ? law.Cdf(x) : law.Survival(x);

    public static double[] Draws(this Distribution law, int count, long seed = 1)
    {
        double[] values = new double[count];
        law.Sample(values, seed);
        return values;
    }

    public static void AssertMentions(Exception error, params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, error.Message, StringComparison.Ordinal));

    /// <summary>
    /// Requires the exact value to be within 4.5 standard errors, and those to be small enough to tell.
    /// </summary>
    public static void AssertAgrees(double exact, Estimate estimate, double precision = 0.02)
    {
        AssertClose(exact, estimate.Value, 1e-12, 4.5 * estimate.StandardError);
        Assert.InRange(estimate.StandardError, 0, precision * Math.Abs(exact));
    }

    public static bool IsClose(double expected, double actual, double relative, double absolute = 0) =>
        expected.Equals(actual)
        || (double.IsFinite(expected) && Math.Abs(actual - expected) <= (relative * Math.Abs(expected)) + absolute);

    public static void AssertClose(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(IsClose(expected, actual, relative, absolute), $"Expected {expected}, but got {actual}.");
}
