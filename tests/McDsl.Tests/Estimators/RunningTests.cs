using System.Text.Json;

namespace McDsl.Tests.Estimators;

/// <summary>What the options of a run mean holds for every estimator.</summary>
public partial class RunningTests
{
    private static readonly Dictionary<string, Func<Counted, RunOptions, CancellationToken, object>> Calls = new()
    {
        ["moments"] = (model, options, token) => model.MomentsOfY(options, token),
        ["quantiles"] = (model, options, token) => model.QuantilesOfY(options, token),
        ["histogram"] = (model, options, token) => model.HistogramOfY(options, token),
        ["covariance"] = (model, options, token) => model.CovarianceOfY(options, token),
        ["sensitivity"] = (model, options, token) => model.SensitivityOfY(options, token),
        ["fixing"] = (model, options, token) => model.VaryAllButOneOfY(options, token),
        ["draws"] = (model, options, token) => model.DrawSamples(options, token),
    };

    public static TheoryData<string> All => [.. Calls.Keys];

    public static TheoryData<string> Summaries => [.. Calls.Keys.SkipLast(1)];

    [Theory]
    [MemberData(nameof(All))]
    public void SamplesCountsEveryEvaluation(string estimator)
    {
        int[] budgets = [1, 2, 3, 8, 31, 200, 20_001];
        foreach (int budget in budgets.Where(n => n >= 8 || estimator is not ("sensitivity" or "fixing")))
        {
            var model = new Counted();
            dynamic result = Calls[estimator](model, new() { Samples = budget }, default);
            Assert.Equal(model.Evaluations, (long)result.Samples);
            Assert.InRange(model.Evaluations, estimator is "sensitivity" or "fixing" ? 0.7 * budget : budget, budget);
            Assert.True(budget >= 30 || ((EstimateWarnings)result.Warnings).HasFlag(EstimateWarnings.FewSamples));
            Assert.Contains("Y", (string)result.ToString());
        }
    }

    [Theory]
    [MemberData(nameof(Summaries))]
    public void AnErrorTargetIsMetWithoutMuchToSpare(string estimator)
    {
        var log = new ProgressLog();
        object result = Calls[estimator](new(), new() { AbsoluteError = 0.01, Progress = log }, default);
        Assert.InRange(
            Figures(result).Max(figure => Math.Max(figure.Upper - figure.Value, figure.Value - figure.Lower)),
            0.003,
            0.01);
        Assert.Equal(EstimateWarnings.None, Figures(result)[0].Warnings);
        Assert.Equal(log.Select(report => report.Fraction).Order(), log.Select(report => report.Fraction));
        Assert.Equal((1, 1), (log[^1].Fraction, log.Count(report => report.Fraction == 1)));
        object starved = Calls[estimator](new(), new() { AbsoluteError = 1e-6, Samples = 20_000 }, default);
        Assert.All(Figures(starved), figure => Assert.Equal(EstimateWarnings.TargetNotMet, figure.Warnings));
    }

    [Fact]
    public void ARelativeTargetIsNotHeldUpByAFigureOfZero()
    {
        MomentsEstimate moments = AnyLaw.Normal.MomentsOfY(new() { RelativeError = 0.01 });
        Check.Relative(2 * Math.Pow(1.96 / 0.01, 2), moments.Samples, 0.35);
        Assert.Equal(
            EstimateWarnings.None,
            new Blend().CovarianceOfY(new() { RelativeError = 0.01, Samples = 1_000_000 }).Warnings);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ATimeLimitEndsASlowModelWithWhatThereIs(string estimator)
    {
        foreach (int milliseconds in new[] { 0, 60 })
        {
            TimeSpan limit = TimeSpan.FromMilliseconds(milliseconds);
            var options = new RunOptions { Samples = 100_000, TimeLimit = limit, Progress = new ProgressLog() };
            dynamic result = Calls[estimator](new() { Delay = 1 }, options, default);
            Assert.InRange((long)result.Samples, 1, 10_000);
            Assert.True(((EstimateWarnings)result.Warnings).HasFlag(EstimateWarnings.TimeLimitReached));
            Assert.Contains("time limit", (string)result.ToString());
        }
    }

    [Theory]
    [MemberData(nameof(Summaries))]
    public void ASlowModelOnManyThreadsGivesTheSameBits(string estimator) => Assert.Equal(
        JsonSerializer.Serialize(Calls[estimator](new(), new() { Samples = 200, Threads = 1 }, default)),
        JsonSerializer.Serialize(Calls[estimator](
            new() { Delay = 1 }, new() { Samples = 200, Threads = 5, Progress = new ProgressLog() }, default)));

    [Theory]
    [MemberData(nameof(Summaries))]
    public void ACancelledRunResumesFromItsCheckpoint(string estimator)
    {
        using var folder = new Folder();
        using var source = new CancellationTokenSource();
        var options = new RunOptions { Samples = 40_000, Threads = 1, Checkpoint = folder["run.json"] };
        var first = new Counted();
        first.CancelAt(25_000, source);
        Assert.Throws<OperationCanceledException>(() => Calls[estimator](first, options, source.Token));
        var rest = new Counted();
        rest.CancelAt(-1, source);
        Assert.Equal(
            JsonSerializer.Serialize(Calls[estimator](new(), options with { Checkpoint = null }, default)),
            JsonSerializer.Serialize(Calls[estimator](rest, options, default)));
        Assert.InRange(rest.Evaluations, 1, 17_000);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ANaNFailsTheRunUnlessItIsSkipped(string estimator)
    {
        Assert.Throws<SampleException>(() => Calls[estimator](new() { Floor = 0.5 }, default, default));
        foreach (double floor in new[] { 0.5, 2 })
        {
            dynamic result = Calls[estimator](
                new() { Floor = floor }, new() { Samples = 9000, OnNonFinite = NonFinite.Skip }, default);
            Assert.True(((EstimateWarnings)result.Warnings).HasFlag(EstimateWarnings.SkippedSamples));
            Assert.Contains("skipped", (string)result.ToString());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void SkippingConditionsOnAFiniteOutput(double shift)
    {
        // What is left is a half-normal.
        var model = new ShiftedNormal { By = shift, Floor = 0 };
        var options = new RunOptions { OnNonFinite = NonFinite.Skip };
        Check.Near(1 - (2 / Math.PI), Unwarned(model.MomentsOfY(options).Variance), 0.004);
        Check.Near(0.6744897501960817, Unwarned(model.QuantilesOfY(options)[0.5]), 0.008);
        Check.Near(0.6826894921370859, Unwarned(model.HistogramOfY(options).Cdf(1)), 0.004);

        // A uniform input on a half of its range has a quarter of its variance.
        Check.Near(0.2, Unwarned(new Counted { Floor = 0.5 }.SensitivityOfY(options).Total("U")), 0.003);

        static Estimate Unwarned(Estimate estimate) =>
            estimate with { Warnings = estimate.Warnings ^ EstimateWarnings.SkippedSamples };
    }

    [Theory]
    [MemberData(nameof(Summaries))]
    public void AResultRoundTripsThroughJson(string estimator)
    {
        object result = Calls[estimator](new(), new() { Samples = 5000 }, default);
        object copy = JsonSerializer.Deserialize(JsonSerializer.Serialize(result), result.GetType());
        Assert.Equal(Figures(result), Figures(copy));
        Assert.Equal(result.ToString(), copy.ToString());
    }

    private static Estimate[] Figures(object result) => result switch
    {
        MomentsEstimate moments => [moments.Mean, moments.Variance, moments.StandardDeviation],
        QuantilesEstimate quantiles => [quantiles[0.1], quantiles[0.5]],
        HistogramEstimate histogram => [histogram.Cdf(1), .. histogram.Density],
        CovarianceEstimate covariance => [covariance.Correlation("Y", "U"), covariance.Covariance("Y", "V")],
        SensitivityEstimate indices =>
            [indices.Main("U"), indices.Main("V"), indices.Total("U"), indices.Interaction("U", "V")],
        _ => [.. ((VaryAllButOneEstimate)result).Reductions],
    };

    [MonteCarlo]
    private sealed partial class Counted
    {
        private readonly Meter _meter = new();

        public long Evaluations => _meter.Count;

        public int Delay { get; init; }

        public double Floor { get; init; }

        [Uniform(0, 1)] public double U { get; set; }

        [Uniform(0, 1)] public double V { get; set; }

        [Moments, Quantiles(0.1, 0.5), Histogram(Bins = 4), Covariance, Sensitivity(Order = 2), VaryAllButOne]
        public double Y() => _meter.Pass(U < Floor ? double.NaN : U + V, Delay);

        public void CancelAt(long count, CancellationTokenSource source) => _meter.OnCount = reached =>
        {
            if (reached == count)
            {
                source.Cancel();
            }
        };
    }

    private sealed class Meter
    {
        private long _count;

        public long Count => _count;

        public Action<long> OnCount { get; set; } = _ => { };

        public double Pass(double value, int delay)
        {
            if (delay > 0)
            {
                Thread.Sleep(delay);
            }

            OnCount(Interlocked.Increment(ref _count));
            return value;
        }
    }
}
