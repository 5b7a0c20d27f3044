namespace McDsl.Validation.BlindSpots;

/// <summary>
/// Rare input values, hidden steps and heavy tails must be right or warned of, and ordinary outputs not warned of.
/// </summary>
internal sealed class BlindSpotStudy : IStudy
{
    // The share of an ordinary output's runs that may say that rare inputs were missed.
    private const double MostFalseWarnings = 1;

    // A skewed ordinary output gets no allowance and misses in about 6.5 % of runs, which takes this many times the
    // seeds to tell from 7.
    private const int OrdinarySeeds = 5;

    private static readonly Type[] Probed = [typeof(PlainTraps), typeof(SobolTraps)];
    private static readonly Type[] Usual = [.. Probed, typeof(PlainScalarTraps), typeof(SobolScalarTraps)];
    private static readonly Type[] Even = [typeof(LatinTraps), typeof(SobolTraps), typeof(SobolScalarTraps)];

    private static readonly Type[] All =
    [
        .. Usual, typeof(PairedTraps), typeof(StrataTraps), typeof(MatchedTraps), typeof(LatinTraps),
        typeof(LatinScalarTraps),
    ];

    private Rules _rules;
    private bool _passed = true;

    public string Name => "blind-spots";

    public string Description => "Rare inputs, hidden steps and heavy tails: [short] [rare] [tails] [ordinary]";

    public bool Run(string[] arguments)
    {
        _rules = Rules.Of(arguments);
        Console.WriteLine($"Silent misses / warnings, in percent of {_rules.Seeds:N0} seeds. ! marks a failure.");
        (string Name, Action Run)[] parts = [("rare", RareValues), ("tails", HeavyTails), ("ordinary", Ordinary)];
        var chosen = Array.FindAll(parts, part => _rules.Arguments is [] || _rules.Arguments.Contains(part.Name));
        Array.ForEach(chosen, part => part.Run());
        return _passed && chosen.Length > 0;
    }

    private static Func<Traps, RunOptions, Estimate> Mean(string output) => Figure<Estimate>("MeanOf" + output, e => e);

    private static Func<Traps, RunOptions, Estimate> Figure<T>(string method, Func<T, Estimate> pick) =>
        (model, options) => pick((T)model.GetType().GetMethod(method).Invoke(model, [options, CancellationToken.None]));

    private static string Describe(RunOptions options) =>
        options.RelativeError is { } error ? $"to {error:P0}" : $"{options.Samples:N0} samples";

    private void RareValues()
    {
        // Nothing in a law tells of a threshold, or of what two flags do together. Only probes can find those.
        (string Output, Type[] Designs)[] outputs =
        [
            (nameof(Traps.Outage), All), (nameof(Traps.Count), Usual), (nameof(Traps.Category), Usual),
            (nameof(Traps.Mixture), Usual), (nameof(Traps.Array), Usual), (nameof(Traps.Threshold), Probed),
            (nameof(Traps.Both), Probed),
        ];
        (double P, RunOptions Options)[] runs =
        [
            (0.01, new() { RelativeError = 0.05 }), (0.01, new() { Samples = 12_288 }),
            (1e-4, new() { Samples = 8192 }), (1e-6, new() { Samples = 8192 }),
        ];
        foreach ((double p, RunOptions options) in runs)
        {
            void Set(Traps model) => model.P = p;
            foreach ((string output, Type[] designs) in outputs)
            {
                Row($"{output}, p = {p}", designs, Set, Mean(output), 100 + (Traps.Loss * p), options);
            }

            if (options.Samples is not null)
            {
                double added = Traps.Loss * Traps.Loss * p * (1 - p);
                var variance = Figure<MomentsEstimate>("MomentsOfOutage", result => result.Variance);
                var total = Figure<SensitivityEstimate>("SensitivityOfOutage", result => result.Total("Down"));
                Row($"Its variance, p = {p}", Usual, Set, variance, 25 + added, options);
                Row($"Its index, p = {p}", Usual[1..3], Set, total, added / (25 + added), options);
            }
        }
    }

    private void HeavyTails()
    {
        Distribution[] laws =
        [
            Distribution.LogNormal(0, 1), Distribution.LogNormal(0, 2), Distribution.Pareto(1, 2.2),
            Distribution.Pareto(1, 3), Distribution.Pareto(1, 5),
        ];
        foreach (RunOptions options in new RunOptions[] { new() { Samples = 8192 }, new() { Samples = 100_000 } })
        {
            foreach (Distribution law in laws)
            {
                Row($"{law}", Even, model => model.Law = law, Mean(nameof(Traps.Alone)), law.Mean, options);
            }

            Row("1 / √(1 − x²)", Even, _ => { }, Mean(nameof(Traps.Arc)), Math.PI / 2, options);
        }

        foreach (double sigma in new[] { 1, 2, 3 })
        {
            var law = Distribution.LogNormal(0, sigma);
            Row(
                $"Index beside {law}",
                Usual[1..3],
                model => (model.Law, model.Spread) = (law, Math.Sqrt(law.Variance)),
                Figure<SensitivityEstimate>("SensitivityOfAdded", result => result.Main("Running")),
                0.5,
                new() { Samples = 5000 });
        }
    }

    private void Ordinary()
    {
        Distribution[] laws =
        [
            Distribution.Normal(3, 1), Distribution.Exponential(1), Distribution.LogNormal(0, 0.5),
            Distribution.Poisson(3), Distribution.Bernoulli(0.3),
        ];
        var options = new RunOptions { Samples = 4096 };
        foreach (Distribution law in laws)
        {
            var product = Mean(nameof(Traps.Product));
            Row($"A product with {law}", All, model => model.Law = law, product, 150 * law.Mean, options, true);
        }

        var cauchy = Distribution.Cauchy(0, 1);
        Row("Atan of a Cauchy", Usual, model => model.Law = cauchy, Mean(nameof(Traps.Bounded)), 0.5, options, true);
        Row("A rare trifle", Probed, model => model.P = 1e-5, Mean(nameof(Traps.Slight)), 100.00001, options, true);
    }

    private void Row(
        string name,
        Type[] designs,
        Action<Traps> set,
        Func<Traps, RunOptions, Estimate> estimate,
        double exact,
        RunOptions options,
        bool isOrdinary = false)
    {
        Console.Write($"{name + ", " + Describe(options),-50}");
        foreach (Type design in designs)
        {
            var model = (Traps)Activator.CreateInstance(design);
            set(model);
            int falseWarnings = 0, seeds = _rules.Seeds * (isOrdinary ? OrdinarySeeds : 1);
            Trial trial = Trial.Of(seeds, exact, seed =>
            {
                Estimate result = estimate(model, options with { Seed = seed, Threads = 1 });
                Interlocked.Add(ref falseWarnings, result.Warnings.HasFlag(EstimateWarnings.RareInputs) ? 1 : 0);
                return result;
            });
            bool holds = _rules.IsRightOrWarned(trial)
                && (!isOrdinary || 100.0 * falseWarnings / seeds <= MostFalseWarnings);
            _passed &= holds;
            Console.Write($"  {design.Name[..^5]} {trial.SilentMisses:F1}/{trial.Warned:F0}{(holds ? "" : " !")}");
        }

        Console.WriteLine();
    }
}
