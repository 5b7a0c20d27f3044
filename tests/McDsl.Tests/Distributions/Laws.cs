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

    public static bool IsClose(double expected, double actual, double relative, double absolute = 0) =>
        expected.Equals(actual)
        || (double.IsFinite(expected) && Math.Abs(actual - expected) <= (relative * Math.Abs(expected)) + absolute);

    public static void AssertClose(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(IsClose(expected, actual, relative, absolute), $"Expected {expected}, but got {actual}.");
}
