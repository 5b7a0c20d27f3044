namespace McDsl.Samples;

/// <summary>
/// The models of the benchmarks. Each has Vectorize.Required, so it could not compile off the vector path.
/// </summary>
internal static class ReferenceWorkloads
{
    public static void Run()
    {
        var options = new RunOptions { Samples = 5_000_000 };
        Row Estimate(string name, Func<RunOptions, CancellationToken, Estimate> estimator, double exact) =>
            new(name, Show.Live(name, estimator, options), exact);

        Show.Estimates(
            Estimate("Integral of e^u over (0, 1)", new ExponentialIntegral().MeanOfHeight, ExponentialIntegral.Exact),
            Estimate("Normal tail, P(X <= -5)", new NormalTail().ProbabilityOfFiveSigma, NormalTail.Exact),
            Estimate("Flow through a borehole", new Borehole().MeanOfFlow, Borehole.Exact),
            Estimate("Price of an Asian call", new AsianCall().MeanOfPayoff, AsianCall.Exact));
    }
}
