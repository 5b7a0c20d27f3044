using System.Text.RegularExpressions;
using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.Validation.Posteriors;

/// <summary>Runs every estimator on every posterior whose law is known.</summary>
internal sealed class PosteriorStudy : IStudy
{
    private const int Figures = 5;

    // Weights, an ordinary posterior, a bent one, and modes that annealing loses.
    private static readonly string[] ShortForm =
        ["16", "20000", "^(Normal|NormalSobol|(Normal|Ten|Banana|Mirrored24|HiddenMode|HiddenTen)Chains)$"];

    public string Name => "posteriors";

    public string Description =>
        "Coverage, bias and RMSE under [Posterior]. Arguments: short, or [seeds] [samples] [a name's pattern]";

    public bool Run(string[] arguments)
    {
        arguments = arguments is ["short"] ? ShortForm : arguments;
        int seeds = arguments.Length > 0 ? int.Parse(arguments[0], null) : 1000;
        long? samples = arguments.Length > 1 ? long.Parse(arguments[1], null) : null;
        string pattern = arguments.ElementAtOrDefault(2) ?? "";
        Type[] cases =
        [
            .. typeof(PosteriorCase).Assembly.GetTypes().Where(type =>
                type.IsSubclassOf(typeof(PosteriorCase)) && !type.IsAbstract && Regex.IsMatch(type.Name, pattern)),
        ];
        var rule = new CoverageRule(cases.Length * (Figures + 1));
        Console.WriteLine($"Percentages over {seeds} seeds; bias in RMSEs; RMSE in posterior deviations. ! is a miss.");
        Console.WriteLine($"{"",-40}coverage warned silent   bias      RMSE effective");
        int failed = cases.Count(type => !Passes(type, seeds, new() { Samples = samples, Threads = 1 }, rule));
        return cases.Length > 0 && failed == 0;
    }

    /// <summary>Judges each figure, and then all together, where five times the runs show a smaller fault.</summary>
    private static bool Passes(Type type, int seeds, RunOptions options, CoverageRule rule)
    {
        PosteriorCase model = Create(type);
        List<Trial> trials = [];
        bool passed = true;
        void Print(string figure, Trial[] judged, string rest)
        {
            bool holds = rule.Holds(judged, seeds, model.IsRegular);
            passed &= holds;
            Console.WriteLine(
                $"{type.Name,-26}{figure,-14}{judged.Average(trial => trial.Coverage),8:F1}"
                + $"{judged.Average(trial => trial.Warned),7:F1}{judged.Average(trial => trial.SilentMisses),7:F1}"
                + rest + (holds ? "" : " !"));
        }

        foreach ((string figure, double unit, Func<RunOptions, Estimate> error) in ErrorsOf(model))
        {
            // With the same seeds, every estimator would see the same draws.
            (var runs, long firstSeed) = (new Estimate[seeds], (long)trials.Count * seeds);
            Trial trial = Trial.Of(seeds, 0, i => runs[i] = error(options with { Seed = firstSeed + i }));
            trials.Add(trial);
            double effective = runs.Select(run => run.EffectiveSamples).Order().ElementAt(seeds / 2);
            Print(figure, [trial], $"{trial.Bias / trial.Rmse,7:F2}{trial.Rmse / unit,10:0.0e0}{effective,10:F0}");
        }

        Print("all", [.. trials], "");
        return passed;
    }

    private static PosteriorCase Create(Type type) => (PosteriorCase)Activator.CreateInstance(type);

    /// <summary>Each figure's estimate less its true value.</summary>
    private static (string, double, Func<RunOptions, Estimate>)[] ErrorsOf(PosteriorCase model)
    {
        Distribution exact = model.Exact;
        (double mean, double variance, double quantile) = (exact.Mean, exact.Variance, exact.Quantile(0.95));
        double deviation = Math.Sqrt(variance);
        Estimate Above(RunOptions options, double probability)
        {
            PosteriorCase own = Create(model.GetType());
            own.Threshold = exact.Quantile(1 - probability);
            return own.ProbabilityOfAbove(options).Affine(-probability, 1);
        }

        Estimate Below(RunOptions options, double probability) =>
            model.HistogramOfY(options).Cdf(exact.Quantile(probability)).Affine(-probability, 1);
        return
        [
            ("mean", deviation, options => model.MeanOfY(options).Affine(-mean, 1)),
            ("variance", variance, options => model.MomentsOfY(options).Variance.Affine(-variance, 1)),
            ("probability", 1, options => Above(options, Between(0.08, 0.12, options))),
            ("quantile 0.95", deviation, options => model.QuantilesOfY(options)[0.95].Affine(-quantile, 1)),
            ("histogram", 1, options => Below(options, Between(0.15, 0.25, options))),
        ];
    }

    /// <summary>
    /// Spreads a figure evenly over the seeds. Under a design, coverage at one threshold depends on where that falls
    /// between the design's points or the histogram's edges.
    /// </summary>
    private static double Between(double least, double most, RunOptions options) =>
        least + ((most - least) * (options.Seed * (Math.Sqrt(5) - 1) / 2 % 1));
}
