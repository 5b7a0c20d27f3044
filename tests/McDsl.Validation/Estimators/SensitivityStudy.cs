using McDsl.Samples;

namespace McDsl.Validation.Estimators;

/// <summary>The error and the coverage of Sobol indices and of variance reductions, on the Ishigami function.</summary>
internal sealed class SensitivityStudy : IStudy
{
    private const double MostRmse = 0.0012;

    // The variances that X1 alone, X2 alone, and X1 with X3 cause.
    private static readonly double First = Math.Pow(1 + (Math.Pow(Math.PI, 4) / 50), 2) / 2, Second = 49.0 / 8;
    private static readonly double Joint = 8 * Math.Pow(Math.PI, 8) / 22500, Whole = First + Second + Joint;

    public string Name => "sensitivity";

    public string Description => "Error and coverage of Sobol indices on the Ishigami function";

    public bool Run(string[] arguments)
    {
        var model = new Ishigami();
        (string, double)[] exact =
        [
            ("Main 1", First / Whole), ("Main 2", Second / Whole), ("Total 1", (First + Joint) / Whole),
            ("Total 2", Second / Whole), ("Total 3", Joint / Whole),
        ];
        var table = new CoverageTable(exact);
        Estimate[] Run(RunOptions options) => Indices(model.SensitivityOfResponse(options));
        table.Add("2,560 samples", Run, new() { Samples = 2560 });
        table.Add("To an error of 0.02", Run, new() { AbsoluteError = 0.02 });
        Trial[] trials = table.Add("327,680 samples", Run, new() { Samples = 327_680 });

        // An index of 0 is covered more often than the rest, as no interval reaches below it.
        Trial idle = Trial.Of(
            CoverageTable.Seeds,
            0,
            seed => model.SensitivityOfResponse(new() { Samples = 327_680, Seed = seed, Threads = 1 }).Main("X3"));
        double rmse = Math.Sqrt(trials.Append(idle).Average(trial => trial.Rmse * trial.Rmse));
        Console.WriteLine(
            $"\nMain 3, which is 0: {idle.Coverage:F1} %. RMSE of the six indices: {rmse:G2} (at most {MostRmse})");

        var others = new CoverageTable(
            ("Interaction of 1 and 3", Joint / Whole),
            ("Reduction 1", 1 - (Second / Whole)),
            ("Reduction 2", Second / Whole),
            ("Reduction 3", 1 - ((Second + 0.5) / Whole)));
        foreach (int samples in new[] { 4096, 65_536 })
        {
            others.Add($"{samples:N0} samples", options => Others(model, options), new() { Samples = samples });
        }

        return table.Passes && others.Passes && idle.Coverage >= 93 && rmse <= MostRmse;
    }

    private static Estimate[] Indices(SensitivityEstimate s) =>
        [s.Main("X1"), s.Main("X2"), s.Total("X1"), s.Total("X2"), s.Total("X3")];

    private static Estimate[] Others(Ishigami model, RunOptions options)
    {
        VaryAllButOneEstimate fixing = model.VaryAllButOneOfResponse(options);
        Estimate interaction = model.SensitivityOfPaired(options).Interaction("X1", "X3");
        return [interaction, fixing.Reduction("X1"), fixing.Reduction("X2"), fixing.Reduction("X3")];
    }
}
