using BenchmarkDotNet.Attributes;
using McDsl.Samples;

namespace McDsl.Benchmarks;

/// <summary>The time for one sample on one thread, for an output that costs next to nothing.</summary>
public partial class EstimatorBenchmarks
{
    private const int Samples = 1 << 22;

    private static readonly RunOptions Options = new() { Samples = Samples, Threads = 1 };

    private readonly Sum _model = new();

    [Benchmark(OperationsPerInvoke = Samples)]
    public Estimate Mean() => _model.MeanOfY(Options);

    [Benchmark(OperationsPerInvoke = Samples)]
    public MomentsEstimate Moments() => _model.MomentsOfY(Options);

    [Benchmark(OperationsPerInvoke = Samples)]
    public QuantilesEstimate Quantiles() => _model.QuantilesOfY(Options);

    [Benchmark(OperationsPerInvoke = Samples)]
    public HistogramEstimate Histogram() => _model.HistogramOfY(Options);

    [Benchmark(OperationsPerInvoke = Samples)]
    public CovarianceEstimate Covariance() => _model.CovarianceOfY(Options);

    [Benchmark(OperationsPerInvoke = Samples)]
    public SampleSet DrawSamples() => _model.DrawSamples(Options);

    [MonteCarlo(Vectorize = Vectorize.Required)]
    internal sealed partial class Sum
    {
        [Normal(0, 1)] public double A { get; set; }

        [Uniform(0, 1)] public double B { get; set; }

        [Mean, Moments, Quantiles(0.05, 0.5, 0.95), Histogram, Covariance]
        public double Y() => A + B;
    }
}

/// <summary>The time for a whole call on one thread.</summary>
public class SensitivityBenchmarks
{
    private static readonly RunOptions Options = new() { Samples = 327_680, Threads = 1 };

    [Benchmark]
    public SensitivityEstimate Sensitivity() => new Ishigami().SensitivityOfResponse(Options);

    [Benchmark]
    public VaryAllButOneEstimate VaryAllButOne() => new Ishigami().VaryAllButOneOfResponse(Options);
}

/// <summary>The time for 2,000 resamples on one thread, with a statistic that costs nothing.</summary>
public class BootstrapBenchmarks
{
    private SampleSet _samples;

    [Params(1000, 10_000, 100_000)]
    public int Samples { get; set; }

    [GlobalSetup]
    public void Setup() => _samples = new EstimatorBenchmarks.Sum().DrawSamples(new() { Samples = Samples });

    [Benchmark]
    public Estimate Bootstrap() => _samples.Bootstrap("Y", values => values[0]);
}
