using McDsl.Simd;

namespace McDsl.Estimators;

/// <summary>
/// The first samples of a run. Their weights are in units of the greatest, and 0 where they were skipped.
/// </summary>
internal readonly ref struct Pilot
{
    // Ratios that average less than this have missed most of the law.
    private const double LeastMeanRatio = 0.25;

    private readonly SamplePlan _plan;
    private readonly ReadOnlySpan<double> _columns;
    private readonly int _stride;

    /// <param name="plan">The run's.</param>
    /// <param name="columns">The log weights, and then each output.</param>
    /// <param name="stride">How far apart those are.</param>
    /// <param name="count">The number of samples.</param>
    public Pilot(SamplePlan plan, ReadOnlySpan<double> columns, int stride, int count)
    {
        _plan = plan;
        _columns = columns;
        _stride = stride;
        double[] weights = columns[..count].ToArray();
        double logUnit = double.MinValue, skippedWeight = 0, sum = 0;
        for (int i = 0; i < count; i++)
        {
            if (plan.Skips && !IsFinite(i))
            {
                skippedWeight += plan.Weighting == Weighting.Ratios ? Repeatable.Exp(weights[i]) : 0;
                weights[i] = double.NegativeInfinity;
            }

            logUnit = Math.Max(logUnit, weights[i]);
        }

        foreach (ref double weight in weights.AsSpan())
        {
            sum += weight = Repeatable.Exp(weight - logUnit);
        }

        Weights = weights;
        Whole = plan.Weighting == Weighting.Ratios ? (count - skippedWeight) * Repeatable.Exp(-logUnit) : sum;
        SeesWholeLaw = !plan.MissesSupport && sum >= LeastMeanRatio * Whole;
    }

    public ReadOnlySpan<double> Weights { get; }

    /// <summary>The weight that stands for a probability of 1.</summary>
    public double Whole { get; }

    private bool SeesWholeLaw { get; }

    public ReadOnlySpan<double> Output(int output) => _columns.Slice((1 + output) * _stride, Weights.Length);

    /// <summary>
    /// A point and a unit to measure an output from. With likelihood ratios the centre is also what the estimate
    /// assumes where samples are scarce. The mean under squared weights then gives the least variance; but where the
    /// samples miss most of the law only 0 is safe, which is what an estimate of a mean assumes.
    /// </summary>
    public Frame FrameOf(int output)
    {
        ReadOnlySpan<double> values = Output(output);
        int heaviest = Weights.IndexOf(1);
        double first = heaviest < 0 ? 0 : values[heaviest], mean = 0, squares = 0, reach = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (Weights[i] * Weights[i] is > 0 and double square)
            {
                squares += square;
                mean += square / squares * (values[i] - first - mean);
            }
        }

        double centre = SeesWholeLaw || _plan.Weighting != Weighting.Ratios ? first + mean : 0;
        for (int i = 0; i < values.Length; i++)
        {
            reach = Weights[i] > 0 ? Math.Max(reach, Math.Abs(values[i] - centre)) : reach;
        }

        return Frame.Of(centre, reach);
    }

    private bool IsFinite(int sample)
    {
        for (int place = _stride + sample; place < _columns.Length; place += _stride)
        {
            if (!double.IsFinite(_columns[place]))
            {
                return false;
            }
        }

        return true;
    }
}
