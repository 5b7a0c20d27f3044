using System.Text.RegularExpressions;

namespace McDsl.Validation.Posteriors;

/// <summary>Runs every estimator on every posterior whose law is known.</summary>
internal sealed class PosteriorStudy : IStudy
{
    public string Name => "posteriors";

    public string Description =>
        "Coverage, bias and RMSE under [Posterior]. Arguments: [seeds] [samples] [a name's pattern]";

    public bool Run(string[] arguments)
    {
        int seeds = arguments.Length > 0 ? int.Parse(arguments[0], null) : 1000;
        long? samples = arguments.Length > 1 ? long.Parse(arguments[1], null) : null;
        var options = new RunOptions { Samples = samples, Threads = 1 };
        string pattern = arguments.ElementAtOrDefault(2) ?? "";
        Console.WriteLine($"Percentages over {seeds} seeds; bias in RMSEs; RMSE in posterior deviations. ! is a miss.");
        Console.WriteLine($"{"",-40}coverage warned silent   bias      RMSE effective");
        bool passed = true;
        foreach (Type type in typeof(PosteriorCase).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(PosteriorCase)) && Regex.IsMatch(type.Name, pattern)))
        {
            var model = (PosteriorCase)Activator.CreateInstance(type);
            long firstSeed = 0;
            foreach ((string figure, double exact, double unit, Func<RunOptions, Estimate> estimate) in Figures(model))
            {
                // With the same seeds, every estimator would see the same draws.
                var runs = new Estimate[seeds];
                Trial trial = Trial.Of(seeds, exact, i => runs[i] = estimate(options with { Seed = firstSeed + i }));
                firstSeed += seeds;
                bool holds = Holds(trial, model.IsRegular, seeds);
                passed &= holds || model.IsBeyondReach;
                double effective = runs.Select(run => run.EffectiveSamples).Order().ElementAt(seeds / 2);
                Console.WriteLine(
                    $"{type.Name,-24}{figure,-16}{trial.Coverage,8:F1}{trial.Warned,7:F0}{trial.SilentMisses,7:F1}"
                    + $"{trial.Bias / trial.Rmse,7:F2}{trial.Rmse / unit,10:0.0e0}{effective,10:F0}"
                    + (holds ? "" : model.IsBeyondReach ? " ! a known limit" : " !"));
            }
        }

        return passed;
    }

    private static (string, double, double, Func<RunOptions, Estimate>)[] Figures(PosteriorCase model)
    {
        Distribution exact = model.Exact;
        double deviation = Math.Sqrt(exact.Variance), lower = exact.Quantile(0.2);
        model.Threshold = exact.Quantile(0.9);
        return
        [
            ("mean", exact.Mean, deviation, options => model.MeanOfY(options)),
            ("variance", exact.Variance, exact.Variance, options => model.MomentsOfY(options).Variance),
            ("probability 0.1", 0.1, 1, options => model.ProbabilityOfAbove(options)),
            ("quantile 0.95", exact.Quantile(0.95), deviation, options => model.QuantilesOfY(options)[0.95]),
            ("histogram 0.2", 0.2, 1, options => model.HistogramOfY(options).Cdf(lower)),
        ];
    }

    /// <summary>93 to 97 % is about three standard errors for 1,000 seeds. Fewer get as many of their own.</summary>
    private static bool Holds(Trial trial, bool isRegular, int seeds)
    {
        double margin = 2 * Math.Sqrt(Math.Max(1, 1000.0 / seeds));
        return isRegular ? Math.Abs(trial.Coverage - 95) <= margin : trial.SilentMisses <= 5 + margin;
    }
}
