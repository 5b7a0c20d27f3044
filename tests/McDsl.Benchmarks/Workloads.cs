using McDsl.Samples;

namespace McDsl.Benchmarks;

/// <summary>The benchmarks' estimators, by name.</summary>
internal static class Workloads
{
    public static Func<RunOptions, CancellationToken, Estimate> Find(string name) => name switch
    {
        "integral" => new ExponentialIntegral().MeanOfHeight,
        "tail" => new NormalTail().ProbabilityOfFiveSigma,
        "borehole" => new Borehole().MeanOfFlow,
        "asian" => new AsianCall().MeanOfPayoff,
        "barrier" => new BarrierOption().MeanOfPayoff,
        "projectile" => new Projectile().MeanOfOffset,
        "fatigue" => new Fatigue().MeanOfDamage,
        "scalar integral" => new ScalarIntegral().MeanOfHeight,
        "scalar tail" => new ScalarTail().ProbabilityOfFiveSigma,
        "scalar borehole" => new ScalarBorehole().MeanOfFlow,
        "scalar asian" => new ScalarAsian().MeanOfPayoff,
        "sum of 5" => new ManyCalls().MeanOfShortSum,
        "sum of 100" => new ManyCalls().MeanOfLongSum,
        "chain of 5" => new ManyCalls().MeanOfShortChain,
        "chain of 100" => new ManyCalls().MeanOfLongChain,
        _ => throw new ArgumentException($"There is no workload named {name}.", nameof(name)),
    };
}
