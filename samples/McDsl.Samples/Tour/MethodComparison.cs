namespace McDsl.Samples;

/// <summary>What each method buys on one model, for the same number of evaluations.</summary>
internal static class MethodComparison
{
    public static void Run() => Show.Estimates(
    [
        .. BoreholeMethods.All.Select(method =>
            new Row(method.Name, method.Estimator(new() { Samples = 65_536 }, default), Borehole.Exact)),
    ]);
}
