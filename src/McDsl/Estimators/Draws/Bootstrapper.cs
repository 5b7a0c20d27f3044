using System.Runtime.ExceptionServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Results;
using static System.FormattableString;

namespace McDsl.Estimators;

/// <summary>
/// The bias-corrected and accelerated bootstrap (Efron, 1987). The acceleration comes from a jackknife over a fixed
/// number of groups, so the time is linear in the samples. With few units the bootstrap is too narrow, which taking its
/// percentiles at Student's quantile makes up for (Hesterberg, 2015).
/// </summary>
internal sealed class Bootstrapper(
    ReadOnlyMemory<double> values,
    ReadOnlyMemory<double>? weights,
    SampleOrigin origin,
    Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> statistic)
{
    private const int MostJackknifeGroups = 100;

    // With fewer, resamples of whole replicates take too few values to have percentiles.
    private const int FewestUnits = 8;

    private readonly Resampler _values = new(values, origin);
    private readonly Resampler? _weights = weights is { } column ? new(column, origin) : null;

    public Estimate Run(int resamples, int threads, CancellationToken cancellation)
    {
        double value = Checked(statistic(values.Span, weights.GetValueOrDefault().Span), "the samples");
        int units = _values.IsStratified ? _values.Units / 2 : _values.Units;
        Estimate blank = origin.Blank.Warn(units < FewestUnits ? EstimateWarnings.FewSamples : 0);
        if (units < 2)
        {
            return blank.Unknown(value);
        }

        // Half-samples of strata are symmetric, and have no acceleration.
        int groups = _values.IsStratified ? 0 : Math.Min(units, MostJackknifeGroups);
        double[] results = Evaluate(value, resamples, groups, threads, cancellation);
        Span<double> sorted = results.AsSpan(0, resamples);
        sorted.Sort();
        SampleMoments jackknife = Measure(results.AsSpan(resamples), out _), spread = Measure(sorted, out double unit);
        double acceleration = jackknife.Squares > 0
            ? -jackknife.Cubes / jackknife.Squares / (6 * Math.Sqrt(jackknife.Squares))
            : 0;
        double expansion = _values.IsStratified ? 1 : Math.Sqrt(units / (units - 1.0));
        double z = expansion * StudentT.UpperQuantile((1 - blank.Confidence) / 2, units - 1);
        double bias = Bias(sorted, value);

        // An end of the interval that rests on the most extreme resample is too near.
        bool isCoarse = (resamples + 1) * (1 - blank.Confidence) < 4;
        return blank.Warn(Doubts(jackknife) | (isCoarse ? EstimateWarnings.FewSamples : 0)) with
        {
            Value = value,
            StandardError = expansion * Math.Sqrt(spread.Variance) * unit,
            Lower = Math.Min(value, Percentile(sorted, bias, acceleration, -z)),
            Upper = Math.Max(value, Percentile(sorted, bias, acceleration, z)),
        };
    }

    private static double Checked(double result, string where) => double.IsFinite(result)
        ? result
        : throw new ArgumentException(
            Invariant($"The statistic is {result} on {where}. It must be finite, also where values repeat."));

    /// <summary>The moments of some values, in a unit that keeps their powers in range.</summary>
    private static SampleMoments Measure(ReadOnlySpan<double> column, out double unit)
    {
        int exponent = 0;
        SampleMoments moments = Terms.Measure(column, new double[column.Length], ref exponent, out _);
        unit = Math.ScaleB(1, exponent);
        return moments;
    }

    /// <summary>
    /// The normal score of the value among the resamples. Ties count half, as a discrete statistic has many.
    /// </summary>
    private static double Bias(ReadOnlySpan<double> sorted, double value)
    {
        double below = 0;
        foreach (double result in sorted)
        {
            below += result < value ? 1 : result == value ? 0.5 : 0;
        }

        return StandardNormal.Quantile(Math.Clamp(below, 0.5, sorted.Length - 0.5) / sorted.Length);
    }

    private static double Percentile(ReadOnlySpan<double> sorted, double bias, double acceleration, double z)
    {
        double divisor = 1 - (acceleration * (bias + z));
        double level = divisor > 0 ? StandardNormal.Cdf(bias + ((bias + z) / divisor)) : z > 0 ? 1 : 0;
        double place = Math.Clamp((level * (sorted.Length + 1)) - 1, 0, sorted.Length - 1);
        return sorted[(int)(z < 0 ? Math.Floor(place) : Math.Ceiling(place))];
    }

    /// <summary>The bootstrap fails where a few values of a heavy tail decide the statistic.</summary>
    private EstimateWarnings Doubts(in SampleMoments jackknife)
    {
        if (!values.Span.ContainsAnyExcept(values.Span[0]) && weights is null)
        {
            return EstimateWarnings.NoVariation;
        }

        static bool IsDominated(in SampleMoments moments) =>
            moments.ExcessConcentration > Reliability.MostConcentration;
        return !IsDominated(jackknife) || !IsDominated(Measure((weights ?? values).Span, out _)) ? 0
            : weights is null ? EstimateWarnings.HeavyTail
            : EstimateWarnings.DegenerateWeights;
    }

    /// <summary>The statistic on each resample, and then without each group of the jackknife.</summary>
    private double[] Evaluate(double value, int resamples, int groups, int threads, CancellationToken cancellation)
    {
        var results = new double[resamples + groups];
        Span<double> Take(Resampler? column, int task, double[] buffer) => column is null ? []
            : task < resamples ? column.Draw(task, buffer)
            : column.Without(task - resamples, groups, buffer);

        void Work(int first)
        {
            double[] drawn = new double[_values.Capacity], drawnWeights = new double[_weights?.Capacity ?? 0];
            for (int task = first; task < results.Length; task += threads)
            {
                cancellation.ThrowIfCancellationRequested();

                // In strata, a resample may take only halves whose samples were all skipped.
                Span<double> resample = Take(_values, task, drawn);
                results[task] = resample.IsEmpty
                    ? value
                    : Checked(statistic(resample, Take(_weights, task, drawnWeights)), "a resample");
            }
        }

        try
        {
            Parallel.For(0, threads, Work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
