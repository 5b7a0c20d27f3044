using MathNet.Numerics.Distributions;

namespace McDsl.Validation;

/// <summary>Runs [AutoBias], with no settings, on sets of problems whose values are known.</summary>
internal sealed class RareEventStudy : IStudy
{
    // Right or warned: the most runs that may miss with no warning. A count fails if that rate would give as many less
    // often than this for one of the many problems, or for a whole set.
    private const double MostSilent = 0.07;
    private const double ChanceForProblem = 0.001;
    private const double ChanceForSet = 0.05;

    // A warning is no answer, so the errors are bounded too, in percent, and more tightly from this budget up.
    private const int Ample = 50_000;
    private const double MostMedian = 10;
    private const double MostAmpleWorst = 5;
    private const double LeastAmpleCoverage = 92;
    private const double MostAmpleWarned = 7;

    // A warning keeps a run from stopping at its target.
    private const int MostWithTarget = 400_000;

    // Each with its bound on the median error at an ample budget. The looser one is for sets with many problems of
    // many inputs, where Sobol points gain little.
    private static readonly Dictionary<string, (Func<Problem[]> All, double MostAmpleMedian)> Sets = new()
    {
        ["public"] = (PublicProblems.All, 0.4),
        ["shapes"] = (ShapeProblems.All, 0.4),
        ["large"] = (LargeProblems.All, 1),
        ["trees"] = (TreeProblems.All, 0.4),
        ["held-out"] = (HeldOutProblems.All, 1),
        ["regions"] = (RegionProblems.All, 1),
        ["held-out-regions"] = (HeldOutRegionProblems.All, 1),
    };

    public string Name => "rare";

    public string Description =>
        $"Error and coverage of [AutoBias]. Arguments: short, or [all|{string.Join('|', Sets.Keys)}]"
        + " [samples, or a relative error] [seeds] [start of a name]";

    public bool Run(string[] arguments)
    {
        arguments = arguments is ["short"] ? ["all", "5000", "6"] : arguments;
        string chosen = arguments.ElementAtOrDefault(0) ?? "public", start = arguments.ElementAtOrDefault(3) ?? "";
        double effort = double.Parse(arguments.ElementAtOrDefault(1) ?? "50000", null);
        int seeds = int.Parse(arguments.ElementAtOrDefault(2) ?? "40", null);
        RunOptions options = effort < 1
            ? new() { RelativeError = effort, Samples = MostWithTarget, Threads = 1 }
            : new() { Samples = (long)effort, Threads = 1 };
        List<bool> passes = [];
        foreach (string set in Sets.Keys.Where(set => chosen == "all" || chosen == set))
        {
            if (Array.FindAll(Sets[set].All(), problem => problem.Name.StartsWith(start, StringComparison.Ordinal))
                is [_, ..] problems)
            {
                string size = effort < 1 ? $"a relative error of {effort}" : $"{effort:N0} evaluations";
                Console.WriteLine($"{set}: {size}, {seeds} seeds; in percent");
                bool isAmple = effort >= Ample;
                passes.Add(Passes(problems, options, seeds, isAmple, isAmple ? Sets[set].MostAmpleMedian : MostMedian));
            }
        }

        return Rule(passes.Count > 0, "No problem has that set and name") && !passes.Contains(false);
    }

    private static bool Passes(Problem[] problems, RunOptions options, int seeds, bool isAmple, double mostMedian)
    {
        Console.WriteLine("Problem          Inputs      Exact     RMSE     Bias  Coverage  Warned  Silent misses");
        List<(string Name, double Error, Trial Trial)> rows = [];
        foreach (Problem problem in problems)
        {
            Trial trial =
                Trial.Of(seeds, problem.Exact, seed => problem.Estimator(options with { Seed = seed }, default));
            rows.Add((problem.Name, 100 * trial.Rmse / problem.Exact, trial));
            Console.WriteLine(
                $"{problem.Name,-16}{problem.Inputs,7}{problem.Exact,11:0.00e0}{rows[^1].Error,9:F2}"
                + $"{100 * trial.Bias / problem.Exact,9:F2}"
                + $"{trial.Coverage,10:F0}{trial.Warned,8:F0}{trial.SilentMisses,15:F0}");
        }

        double median = Median(rows.Select(row => row.Error)), worst = rows.Max(row => row.Error);
        double coverage = rows.Average(row => row.Trial.Coverage), warned = rows.Average(row => row.Trial.Warned);
        double silent = rows.Average(row => row.Trial.SilentMisses);
        Console.WriteLine(
            $"Relative RMSE: median problem {median:F2} %, worst {worst:F2} %. Coverage {coverage:F1} %,"
            + $" warned {warned:F1} %, silent misses {silent:F1} %.");
        bool[] rules =
        [
            .. rows.Select(row => Rule(
                IsRareEnough(row.Trial.SilentMisses, seeds, ChanceForProblem), $"{row.Name} misses with no warning")),
            Rule(IsRareEnough(silent, seeds * rows.Count, ChanceForSet), "The set misses with no warning"),
            Rule(median <= mostMedian, $"The median error is above {mostMedian} %"),
            Rule(!isAmple || worst <= MostAmpleWorst, $"The worst error is above {MostAmpleWorst} %"),
            Rule(!isAmple || coverage >= LeastAmpleCoverage, $"Coverage is below {LeastAmpleCoverage} %"),
            Rule(!isAmple || warned <= MostAmpleWarned, $"More than {MostAmpleWarned} % of runs are warned"),
        ];
        Console.WriteLine();
        return !rules.Contains(false);
    }

    private static bool IsRareEnough(double percentage, int runs, double leastChance) =>
        1 - Binomial.CDF(MostSilent, runs, Math.Round(percentage * runs / 100) - 1) >= leastChance;

    private static bool Rule(bool holds, string failure)
    {
        if (!holds)
        {
            Console.WriteLine($"FAILED: {failure}.");
        }

        return holds;
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }
}
