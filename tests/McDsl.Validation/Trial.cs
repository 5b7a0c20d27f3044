namespace McDsl.Validation;

/// <summary>How an estimator did over many seeds.</summary>
/// <param name="Coverage">The percentage of intervals that hold the true value.</param>
/// <param name="Warned">The percentage of runs with a warning.</param>
/// <param name="SilentMisses">The percentage of runs that missed with no warning.</param>
/// <param name="Bias">The mean error.</param>
/// <param name="Rmse">The root of the mean squared error.</param>
/// <param name="Samples">The mean number of evaluations.</param>
internal sealed record Trial(
    double Coverage, double Warned, double SilentMisses, double Bias, double Rmse, double Samples)
{
    public static Trial Of(int seeds, double exact, Func<int, Estimate> estimate)
    {
        var runs = new Estimate[seeds];
        Parallel.For(0, seeds, seed => runs[seed] = estimate(seed));

        // The true value is itself rounded.
        double slack = 1e-15 * Math.Abs(exact);
        bool Covers(Estimate run) => run.Lower - slack <= exact && exact <= run.Upper + slack;
        double Percentage(Func<Estimate, bool> holds) => 100.0 * runs.Count(holds) / seeds;
        return new(
            Percentage(Covers),
            Percentage(run => run.Warnings != EstimateWarnings.None),
            Percentage(run => run.Warnings == EstimateWarnings.None && !Covers(run)),
            runs.Average(run => run.Value - exact),
            Math.Sqrt(runs.Average(run => (run.Value - exact) * (run.Value - exact))),
            runs.Average(run => run.Samples));
    }
}
