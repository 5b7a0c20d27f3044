using System.Reflection;
using System.Text.Json;

namespace McDsl.Tests;

/// <summary>A model with every estimator, which counts its evaluations and can cancel its own run.</summary>
[MonteCarlo]
internal sealed partial class Interruptible
{
    private readonly Meter _meter = new();

    public long Evaluations => _meter.Count;

    public double Spread { get; init; } = 1;

    [Normal(0, nameof(Spread))] public double X { get; set; }
    [Uniform(0, 1)] public double U { get; set; }

    /// <summary>Runs an estimator, and gives its result as JSON, which keeps every bit.</summary>
    public string Run(string estimator, RunOptions options, long cancelAt = -1, int delay = 0)
    {
        using var source = new CancellationTokenSource();
        _meter.OnCount = count =>
        {
            if (delay > 0)
            {
                Thread.Sleep(delay);
            }

            if (count == cancelAt)
            {
                source.Cancel();
            }
        };
        MethodInfo method = GetType().GetMethod(estimator);
        return JsonSerializer.Serialize(
            method.Invoke(this, BindingFlags.DoNotWrapExceptions, null, [options, source.Token], null));
    }

    [Mean, Moments, Quantiles(0.1, 0.99), Histogram]
    public double Plain() => _meter.Pass(X + (U * U));

    [Probability, Shift(nameof(X), 3)] public bool Shifted() => Plain() > 3;

    [Mean, QuasiRandom(Replicates = 8)] public double Sobol() => Plain();

    [Mean, Quantiles(0.5), LatinHypercube, Antithetic] public double Latin() => Plain();

    [Mean, Stratified(nameof(X), Strata = 10), ControlVariate(nameof(U), 0.5)] public double Strata() => Plain();

    [Mean, MomentMatching] public double Matched() => Plain();

    private sealed class Meter
    {
        private long _count;

        public long Count => _count;

        public Action<long> OnCount { get; set; }

        public double Pass(double value)
        {
            OnCount?.Invoke(Interlocked.Increment(ref _count));
            return value;
        }
    }
}
