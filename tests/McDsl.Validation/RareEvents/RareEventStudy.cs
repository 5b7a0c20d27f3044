namespace McDsl.Validation;

/// <summary>Runs [AutoBias], with no settings, on a set of problems.</summary>
internal sealed class RareEventStudy : IStudy
{
    private static readonly Dictionary<string, Func<Problem[]>> Sets = new()
    {
        ["public"] = PublicProblems.All,
        ["shapes"] = ShapeProblems.All,
        ["large"] = LargeProblems.All,
        ["trees"] = TreeProblems.All,
        ["held-out"] = HeldOutProblems.All,
    };

    public string Name => "rare";

    public string Description =>
        $"Error and coverage of [AutoBias]. Arguments: [{string.Join('|', Sets.Keys)}]"
        + " [samples] [seeds] [start of a name]";

    public bool Run(string[] arguments)
    {
        string set = arguments.ElementAtOrDefault(0) ?? "public";
        int samples = int.Parse(arguments.ElementAtOrDefault(1) ?? "50000", null);
        int seeds = int.Parse(arguments.ElementAtOrDefault(2) ?? "40", null);
        Console.WriteLine(
            $"{samples:N0} evaluations, {seeds} seeds; in percent");
        Console.WriteLine("Problem          Inputs      Exact     RMSE     Bias  Coverage  Warned  Silent misses");
        List<(double Error, Trial Trial)> rows = [];
        foreach (Problem problem in Sets[set]()
            .Where(problem => problem.Name.StartsWith(arguments.ElementAtOrDefault(3) ?? "", StringComparison.Ordinal)))
        {
            var options = new RunOptions { Samples = samples, Threads = 1 };
            Trial trial =
                Trial.Of(seeds, problem.Exact, seed => problem.Estimator(options with { Seed = seed }, default));
            rows.Add((100 * trial.Rmse / problem.Exact, trial));
            Console.WriteLine(
                $"{problem.Name,-16}{problem.Inputs,7}{problem.Exact,11:0.00e0}{rows[^1].Error,9:F2}"
                + $"{100 * trial.Bias / problem.Exact,9:F2}"
                + $"{trial.Coverage,10:F0}{trial.Warned,8:F0}{trial.SilentMisses,15:F0}");
        }

        double[] errors = [.. rows.Select(row => row.Error).Order()];
        double median = (errors[errors.Length / 2] + errors[(errors.Length - 1) / 2]) / 2,
            coverage = rows.Average(row => row.Trial.Coverage);
        Console.WriteLine(
            $"Relative RMSE: median problem {median:F2} %, worst {errors[^1]:F2} %. Coverage {coverage:F1} %.");
        return samples < 50_000
            ? median <= 10
            : errors[^1] <= 5 && coverage >= 92 && (median <= 0.4 || set == "large");
    }
}
