namespace McDsl.Validation;

/// <summary>Runs every method and combination on every shape, to a fixed count and to an error target.</summary>
internal sealed class CoverageStudy : IStudy
{
    public string Name => "methods";

    public string Description =>
        "Coverage, bias and RMSE of each sampling method. Arguments: [short] [samples] [part of a name]";

    public bool Run(string[] arguments)
    {
        var rules = Rules.Of(arguments);
        arguments = rules.Arguments;
        int samples = arguments.Length > 0 ? int.Parse(arguments[0], null) : 8192;
        bool passed = true;
        Console.WriteLine($"Percentages over {rules.Seeds:N0} seeds; bias in RMSEs. ! marks a failure.");
        Console.WriteLine($"{"",-38}{$"{samples} samples",-37}an error target");
        Console.WriteLine($"{"",-38}coverage warned   bias      RMSE     coverage warned   bias  samples");
        foreach (Type method in typeof(Shapes).Assembly.GetTypes().Where(type => type.BaseType == typeof(Shapes)
            && type.Name.Contains(arguments.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal)))
        {
            foreach ((string shape, double exact, bool isRegular) in Shapes.All)
            {
                var estimator = (method.GetMethod("MeanOf" + shape) ?? method.GetMethod("ProbabilityOf" + shape))
                    .CreateDelegate<Func<RunOptions, CancellationToken, Estimate>>(Activator.CreateInstance(method));
                Trial Try(RunOptions options) =>
                    Trial.Of(rules.Seeds, exact, seed => estimator(options with { Seed = seed, Threads = 1 }, default));

                // About twice the samples would meet this target, if the error fell as their root.
                Trial counted = Try(new() { Samples = samples });
                Trial stopped = Try(new() { Samples = 16 * samples, AbsoluteError = (1.4 * counted.Rmse) + 1e-300 });

                // A hard shape's intervals may be too wide, or miss with a warning.
                Func<Trial, bool> rule = isRegular ? rules.Covers : rules.IsRightOrWarned;
                bool holds = rule(counted) && rule(stopped);
                passed &= holds;
                Console.WriteLine(
                    $"{method.Name,-24}{shape,-14}{Describe(counted)}{counted.Rmse,10:0.00e0}     "
                    + $"{Describe(stopped)}{stopped.Samples,9:F0}{(holds ? "" : " !")}");
            }
        }

        return passed;
    }

    private static string Describe(Trial trial) =>
        $"{trial.Coverage,8:F1}{trial.Warned,7:F0}{(trial.Rmse > 0 ? trial.Bias / trial.Rmse : 0),7:F2}";
}
