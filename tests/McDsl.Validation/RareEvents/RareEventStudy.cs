using System.Diagnostics;

namespace McDsl.Validation;

/// <summary>Runs [AutoBias], with no settings, on a set of problems.</summary>
internal sealed class RareEventStudy : IStudy
{
    private static readonly Dictionary<string, Func<Problem[]>> Sets = new()
    {
        ["public"] = PublicProblems.All,
        ["shapes"] = ShapeProblems.All,
        ["large"] = LargeProblems.All,
        ["held-out"] = HeldOutProblems.All,
    };

    public string Name => "rare";

    public string Description =>
        $"Error and coverage of [AutoBias]. Arguments: [{string.Join('|', Sets.Keys)}] [samples] [seeds] [start of a name]";

    public bool Run(string[] arguments)
    {
        string set = arguments.ElementAtOrDefault(0) ?? "public";
        int samples = int.Parse(arguments.ElementAtOrDefault(1) ?? "50000", null);
        int seeds = int.Parse(arguments.ElementAtOrDefault(2) ?? "40", null);
        Console.WriteLine($"{samples:N0} evaluations, {seeds} seeds; percentages, and the least time of a run on one thread");
        Console.WriteLine($"{"Problem",-16}{"Inputs",7}{"Exact",11}{"RMSE",9}{"Bias",9}{"Coverage",10}{"Warned",8}{"Silent misses",15}{"ms",8}");
        List<(double Error, Trial Trial)> rows = [];
        foreach (Problem problem in Sets[set]().Where(problem => problem.Name.StartsWith(arguments.ElementAtOrDefault(3) ?? "", StringComparison.Ordinal)))
        {
            double[] times = new double[seeds];
            Trial trial = Trial.Of(seeds, problem.Exact, seed =>
            {
                long started = Stopwatch.GetTimestamp();
                Estimate estimate = problem.Estimator(new() { Samples = samples, Seed = seed, Threads = 1 }, default);
                times[seed] = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
                return estimate;
            });
            rows.Add((100 * trial.Rmse / problem.Exact, trial));
            Console.WriteLine(
                $"{problem.Name,-16}{problem.Inputs,7}{problem.Exact,11:0.00e0}{rows[^1].Error,9:F2}{100 * trial.Bias / problem.Exact,9:F2}"
                + $"{trial.Coverage,10:F0}{trial.Warned,8:F0}{trial.SilentMisses,15:F0}{times.Min(),8:F1}");
        }

        double[] errors = [.. rows.Select(row => row.Error).Order()];
        double median = (errors[errors.Length / 2] + errors[(errors.Length - 1) / 2]) / 2, coverage = rows.Average(row => row.Trial.Coverage);
        Console.WriteLine($"Relative RMSE: median problem {median:F2} %, worst {errors[^1]:F2} %. Coverage {coverage:F1} %.");
        return samples < 50_000 ? median <= 10 || set == "large" : errors[^1] <= 5 && coverage >= 92 && (median <= 0.4 || set != "public");
    }
}
