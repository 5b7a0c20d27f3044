using System.Reflection;
using System.Text.Json;
using McDsl.Clustering;

namespace McDsl.Tests;

internal static class Results
{
    public static TheoryData<string> EstimatorsOf<TModel>() =>
        [.. JobOrder.EstimatorsOf(typeof(TModel)).Select(method => method.Name).Where(name => name != "DrawSamples")];

    /// <summary>Runs an estimator, and gives its result as JSON, which keeps every bit.</summary>
    public static string Of(
        object model, string estimator, RunOptions options, CancellationToken cancellation = default) =>
        JsonSerializer.Serialize(model.GetType().GetMethod(estimator)
            .Invoke(model, BindingFlags.DoNotWrapExceptions, null, [options, cancellation], null));

    public static void AssertAsLocal(object model, string estimator, RunOptions options)
    {
        using var guard = new CancellationTokenSource(Wait.Longest);
        Assert.Equal(
            Of(model, estimator, options with { Cluster = null, Checkpoint = null, Progress = null }),
            Of(model, estimator, options, guard.Token));
    }

    public static ClusterException AssertRefused(Action run, params string[] words)
    {
        var refusal = Assert.Throws<ClusterException>(run);
        Assert.All(words, word => Assert.Contains(word, refusal.Message, StringComparison.Ordinal));
        return refusal;
    }
}
