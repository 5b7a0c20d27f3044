namespace McDsl.Validation.Estimators;

/// <summary>Prints how often some figures' intervals hold their true values, a row for each way of sampling.</summary>
internal sealed class CoverageTable
{
    public const int Seeds = 2000;

    private readonly (string Name, double Exact)[] _figures;

    public CoverageTable(params (string Name, double Exact)[] figures)
    {
        _figures = figures;
        Console.WriteLine($"\n| | {string.Join(" | ", figures.Select(figure => figure.Name))} | Warned |");
        Console.WriteLine($"|---|{string.Concat(figures.Select(_ => "---|"))}---|");
    }

    /// <summary>
    /// A coverage outside 93 to 97 % gets a star. It fails the study if it is outside by more than the half point that
    /// this many seeds leave uncertain.
    /// </summary>
    public bool Passes { get; private set; } = true;

    public Trial[] Add(string name, Func<RunOptions, Estimate[]> run, RunOptions options)
    {
        var runs = new Estimate[Seeds][];
        Parallel.For(0, Seeds, seed => runs[seed] = run(options with { Seed = seed, Threads = 1 }));
        Trial[] trials = [.. _figures.Select((figure, i) => Trial.Of(Seeds, figure.Exact, seed => runs[seed][i]))];
        static bool IsInBand(Trial trial) => trial.Coverage is >= 93 and <= 97;
        Passes &= Array.TrueForAll(trials, trial => trial.Coverage is >= 92.5 and <= 97.5);
        IEnumerable<string> cells = trials.Select(trial => $"{trial.Coverage:F1}{(IsInBand(trial) ? "" : "*")}");
        Console.WriteLine($"| {name} | {string.Join(" | ", cells)} | {trials.Max(trial => trial.Warned):F1} |");
        return trials;
    }
}
