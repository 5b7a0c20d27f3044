using System.Text.Json;
using Estimator = System.Func<McDsl.RunOptions, System.Threading.CancellationToken, object>;

namespace McDsl.Tests.FirstRelease;

/// <summary>
/// The runs that release 0.1.0 has stored. This folder is compiled twice: into the tests, and by
/// scripts/store_first_release.sh into a library for that release.
/// </summary>
public static class Cases
{
    private static readonly RunOptions Few = new() { Samples = 2100 };
    private static readonly RunOptions Search = new() { Samples = 3000 };
    private static readonly RunOptions Chains = new() { Samples = 6000 };
    private static readonly RunOptions Target = new() { RelativeError = 0.15 };

    private static readonly Dictionary<string, (Estimator Estimate, RunOptions Options)> All = new()
    {
        ["mean"] = Case(new Designs().MeanOfPlain, Few),
        ["moments"] = Case(new Designs().MomentsOfPlain, Few with { Samples = 5200 }),
        ["quantiles"] = Case(new Designs().QuantilesOfPlain, Few with { Samples = 5200 }),
        ["histogram"] = Case(new Designs().HistogramOfPlain, Few),
        ["covariance"] = Case(new Designs().CovarianceOfPlain, Few),
        ["sensitivity"] = Case(new Designs().SensitivityOfPlain, Few),
        ["vary-all-but-one"] = Case(new Designs().VaryAllButOneOfPlain, Few),
        ["integral"] = Case(new Designs().IntegralOfArea, Few),
        ["probability"] = Case(new Designs().ProbabilityOfHigh, Few),
        ["shift"] = Case(new Designs().ProbabilityOfShifted, Few),
        ["scale"] = Case(new Designs().ProbabilityOfScaled, Few),
        ["bias"] = Case(new Designs().MeanOfBiased, Few),
        ["bias-quantiles"] = Case(new Designs().QuantilesOfBiased, Few),
        ["sobol"] = Case(new Designs().MeanOfSobol, Few),
        ["sobol-moments"] = Case(new Designs().MomentsOfSobol, Few),
        ["sobol-sensitivity"] = Case(new Designs().SensitivityOfSobol, Few),
        ["latin"] = Case(new Designs().MeanOfLatin, Few),
        ["latin-quantiles"] = Case(new Designs().QuantilesOfLatin, Few),
        ["strata"] = Case(new Designs().MeanOfStrata, Few),
        ["pairs"] = Case(new Designs().MeanOfPairs, Few),
        ["matching"] = Case(new Designs().MeanOfMatched, Few),
        ["control"] = Case(new Designs().MeanOfControlled, Few),
        ["target-mean"] = Case(new Designs().MeanOfPlain, Target),
        ["target-probability"] = Case(new Designs().ProbabilityOfHigh, Target with { Confidence = 0.99 }),
        ["target-quantiles"] = Case(new Designs().QuantilesOfPlain, new() { AbsoluteError = 0.1 }),
        ["target-sobol"] = Case(new Designs().MeanOfSobol, new() { AbsoluteError = 0.004 }),
        ["target-latin"] = Case(new Designs().MeanOfLatin, new() { AbsoluteError = 0.012 }),
        ["laws"] = Case(new Laws().MeanOfPlain, Few),
        ["laws-sobol"] = Case(new Laws().MeanOfSobol, Few),
        ["laws-held"] = Case(new HeldLaws().MeanOfSum, Few),
        ["outage"] = Case(new Outage().MeanOfCost, Few),
        ["outage-target"] = Case(new Outage().MeanOfCost, new() { AbsoluteError = 0.25, Samples = 5000 }),
        ["outage-unseen"] = Case(new Outage().MeanOfCost, new() { RelativeError = 0.01 }),
        ["outage-sensitivity"] = Case(new Outage().SensitivityOfCost, Few),
        ["outage-sobol"] = Case(new Outage().MeanOfSobol, new() { RelativeError = 0.02 }),
        ["outage-latin"] = Case(new Outage().MeanOfLatin, Few),
        ["heavy-sobol"] = Case(new Outage().MeanOfHeavy, Few),
        ["autobias"] = Case(new Rod().ProbabilityOfFailure, Search),
        ["autobias-mean"] = Case(new Rod().MeanOfExcess, Search),
        ["autobias-target"] = Case(new Rod().MeanOfExcess, new() { RelativeError = 0.05 }),
        ["autobias-cut-sets"] = Case(new FaultTree().ProbabilityOfTop, Search),
        ["autobias-delegate"] = Case((given, token) => new Opaque(Solver).ProbabilityOfFailure(given, token), Search),
        ["weights"] = Case(new Spring().MeanOfWeighted, Few),
        ["weights-quantiles"] = Case(new Spring().QuantilesOfWeighted, Few),
        ["chains"] = Case(new Spring().MeanOfChained, Chains),
        ["chains-quantiles"] = Case(new Spring().QuantilesOfChained, Chains),
        ["chains-target"] = Case(new Spring().MeanOfChained, new() { RelativeError = 0.005, Samples = 12_000 }),
        ["chains-two-modes"] = Case(new TwoModes().ProbabilityOfPositive, Chains),
        ["uncompared"] = Case(new Uncompared().MeanOfValue, Few),
        ["vector"] = Case(new Barrier().MeanOfPayoff, Few),
        ["vector-autobias"] = Case(new Barrier().ProbabilityOfSoars, Search),
    };

    public static string[] Names => [.. All.Keys];

    /// <summary>Release 0.1.0 knew a delegate by the build that it is in, so the tests take the library's.</summary>
    public static Func<double[], double> Solver { get; set; } = z => Math.Max(z[0] + z[1], z[2] - z[3]) / Math.Sqrt(2);

    /// <summary>Runs a case on one thread, and cancels it at an evaluation if it comes to that.</summary>
    /// <returns>The result, or null if it was cancelled, and the evaluations that the meter counted.</returns>
    public static (object Result, long Evaluations) Run(string name, string checkpoint, long cancelAt)
    {
        using var source = new CancellationTokenSource();
        Meter.Reset();
        Meter.OnCount = count =>
        {
            if (count == cancelAt)
            {
                source.Cancel();
            }
        };
        (Estimator estimate, RunOptions options) = All[name];
        options = options with { Seed = 7, Threads = 1, Checkpoint = checkpoint };
        try
        {
            return (estimate(options, source.Token), Meter.Count);
        }
        catch (OperationCanceledException)
        {
            return (null, Meter.Count);
        }
    }

    /// <summary>The parts of the API that no checkpoint covers: the mean of some drawn samples, twice.</summary>
    public static double[] DrawAndAwait() =>
    [
        new Barrier().DrawSamples(Few)["Payoff"].ToArray().Average(),
        new Barrier().MeanOfPayoffAsync(Few).GetAwaiter().GetResult().Value,
    ];

    /// <summary>Writes each case's answer, its finished checkpoint, and those of runs that were interrupted.</summary>
    public static void Store(string folder, params string[] except)
    {
        foreach (string name in Names.Except(except))
        {
            string PathOf(string kind) => Path.Combine(folder, $"{name}.{kind}.json");
            (object result, long evaluations) = Run(name, PathOf("finished"), 0);
            File.WriteAllText(PathOf("answer"), JsonSerializer.Serialize(result) + "\n");
            if (evaluations > 0)
            {
                Run(name, PathOf("late"), evaluations * 99 / 100);
            }

            // These begin with a search.
            if (name.Split('-')[0] is "autobias" or "chains")
            {
                Run(name, PathOf("early"), evaluations / 8);
            }
        }
    }

    private static (Estimator, RunOptions) Case<T>(Func<RunOptions, CancellationToken, T> run, RunOptions options) =>
        ((given, token) => run(given, token), options);
}
