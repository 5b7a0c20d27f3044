using System.Reflection;

namespace McDsl.Generator.Tests;

/// <summary>Calls a loaded model's generated methods, whatever the accessibility of its class.</summary>
internal static class Estimates
{
    public static Estimate Mean(object model, string output = "Value", int threads = 1, long samples = 20_000) =>
        (Estimate)model.GetType().GetMethod("MeanOf" + output).Invoke(
            model,
            BindingFlags.DoNotWrapExceptions,
            binder: null,
            [new RunOptions { Samples = samples, Threads = threads }, CancellationToken.None],
            culture: null);

    public static void AssertNear(double expected, Estimate actual)
    {
        Assert.InRange(actual.StandardError, 1e-4, 0.02);
        Assert.InRange(actual.Value, expected - (4 * actual.StandardError), expected + (4 * actual.StandardError));
    }
}
