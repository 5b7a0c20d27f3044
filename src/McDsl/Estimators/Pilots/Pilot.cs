using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// The first samples of a run. Their weights are in units of the greatest, and 0 where they were skipped.
/// </summary>
internal readonly ref struct Pilot
{
    // Ratios that average less than this have missed most of the law.
    private const double LeastMeanRatio = 0.25;

    // On a flank steep enough to overflow, the greatest samples lie many decades apart.
    private const double NearShare = 1e-3;
    private const int FewestNear = 4;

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

        return new(centre, SafeUnit(output, Frame.Of(centre, reach).Unit));
    }

    /// <summary>
    /// The unit that the samples suggest, or 1 if that is more and they do not show the output's size. A narrow peak
    /// may show only its foot, hundreds of decades below its top, whose powers would overflow in the foot's unit.
    /// </summary>
    public double SafeUnit(int output, double suggested) => suggested >= 1 || ShowsSize(output) ? suggested : 1;

    /// <summary>Whether the output varies, and several of its samples come near the greatest.</summary>
    private bool ShowsSize(int output)
    {
        ReadOnlySpan<double> values = Output(output);
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int i = 0; i < values.Length; i++)
        {
            if (Weights[i] > 0)
            {
                (least, greatest) = (Math.Min(least, values[i]), Math.Max(greatest, values[i]));
            }
        }

        (double size, int kept, int near) = (Math.Max(-least, greatest), 0, 0);
        for (int i = 0; i < values.Length; i++)
        {
            kept += Weights[i] > 0 ? 1 : 0;
            near += Weights[i] > 0 && Math.Abs(values[i]) >= NearShare * size ? 1 : 0;
        }

        return least < greatest && near >= Math.Min(kept, FewestNear);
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
