namespace McDsl.Tests;

/// <summary>Assertions on estimates.</summary>
internal static class Check
{
    /// <summary>The estimate has no warning, and is within four standard errors, which are below a limit.</summary>
    public static void Near(double exact, Estimate estimate, double mostError)
    {
        Assert.Equal(EstimateWarnings.None, estimate.Warnings);
        Assert.InRange(estimate.StandardError, 0, mostError);
        double tolerance = (4 * estimate.StandardError) + (1e-13 * Math.Abs(exact));
        Assert.InRange(estimate.Value, exact - tolerance, exact + tolerance);
    }

    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.InRange(actual / expected, 1 - tolerance, 1 + tolerance);

    public static double VariancePerSample(Estimate estimate) =>
        estimate.StandardError * estimate.StandardError * estimate.Samples;

    public static void Refused(Action action, params string[] words)
    {
        string message = Assert.ThrowsAny<ArgumentException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
