using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>Turns the means of the powers of deviations into moments.</summary>
internal sealed class MomentsFit
{
    private static readonly int[] Features = [.. Enumerable.Range(0, Limits.HighestMoment)];

    private readonly SamplePlan _plan;
    private readonly Jackknife _jackknife;
    private readonly Frame _frame, _centred;
    private readonly bool _isFlat;

    // In the frame's unit.
    private readonly Estimate _mean, _variance;

    public MomentsFit(SamplePlan plan, Jackknife jackknife, Frame frame)
    {
        (_plan, _jackknife, _frame) = (plan, jackknife, frame);
        double bessel = jackknife.Bessel;
        _isFlat = jackknife.ValueOf([1], means => means[0]) == 0;
        _centred = jackknife.Centred(frame, 0);
        TermShape shape = new(Math.Sqrt(ValueOf(2, AboutMean)), ValueOf(3, Standardized), ValueOf(4, Standardized));
        _mean = jackknife.Of([0], means => means[0], Skew.Ignored, new(0, frame), plan.IsWeighted ? default : shape)
            .Warn(_isFlat ? plan.NoVariation : 0);
        _variance = Fit(means => bessel * AboutMean(means), new(0, _centred, 2)).Warn(_mean.Warnings).OnLogScale();
    }

    private Estimate Mean => _mean.Affine(_frame.Centre, _frame.Unit);

    private Estimate Variance => InUnits(_variance, 2);

    private Estimate StandardDeviation => InUnits(
        _variance with
        {
            Value = Math.Sqrt(_variance.Value),
            StandardError = _variance.Value > 0
                ? _variance.StandardError / (2 * Math.Sqrt(_variance.Value))
                : Math.Sqrt(_variance.StandardError),
            Lower = Math.Sqrt(_variance.Lower),
            Upper = Math.Sqrt(_variance.Upper),
        },
        1);

    public Estimate Headline() =>
        _plan.Hardest(Variance, StandardDeviation, Mean.OrIfNearZero(StandardDeviation.Value));

    public MomentsEstimate Result(string output, int order)
    {
        // A moment that is in doubt puts every higher one in doubt.
        Estimate skewness = Shape(3, 0).Warn(_variance.Warnings), kurtosis = Shape(4, 3).Warn(skewness.Warnings);
        List<Estimate> raw = [Mean], central = [_jackknife.Blank.Exactly(0)];
        EstimateWarnings doubts = _mean.Warnings;
        for (int k = 2; k <= order; k++)
        {
            central.Add(k == 2 ? Variance : Central(k).Warn(doubts | Scarcity(k)));
            doubts = central[^1].Warnings;
            raw.Add(Raw(k).Warn(raw[^1].Warnings | Scarcity(k)));
        }

        return new()
        {
            Output = output,
            Mean = Mean,
            Variance = Variance,
            StandardDeviation = StandardDeviation,
            Skewness = skewness,
            Kurtosis = kurtosis,
            RawMoments = [.. raw],
            CentralMoments = [.. central],
        };
    }

    /// <summary>E (d + shift)^k − shift^k by the binomial theorem, where k is the number of means.</summary>
    private static double Excess(ReadOnlySpan<double> means, double shift)
    {
        double sum = 0, binomial = 1;
        for (int j = 1; j <= means.Length; j++)
        {
            binomial = binomial * (means.Length - j + 1) / j;
            sum = (sum * shift) + (binomial * means[j - 1]);
        }

        return sum;
    }

    private static double AboutMean(ReadOnlySpan<double> means) =>
        Excess(means, -means[0]) + Power(-means[0], means.Length);

    private static double Standardized(ReadOnlySpan<double> means) =>
        AboutMean(means) / Power(Math.Sqrt(AboutMean(means[..2])), means.Length);

    private static double Power(double x, int exponent) => exponent == 0 ? 1 : x * Power(x, exponent - 1);

    /// <summary>A statistic of the powers up to that of its influence function.</summary>
    private Estimate Fit(Statistic statistic, Integrand influence, bool isCentral = true) => _jackknife.Of(
        Features.AsSpan(0, influence.Power),
        statistic,
        influence.Power <= 2 ? Skew.Ignored : influence.Power > 3 && isCentral ? Skew.FromExtremes : Skew.Followed,
        influence);

    private double ValueOf(int order, Statistic statistic) => _jackknife.ValueOf(Features.AsSpan(0, order), statistic);

    private Estimate InUnits(Estimate estimate, int order) => estimate.Affine(0, Power(_frame.Unit, order));

    /// <summary>
    /// Even for a normal output, the intervals of higher moments need many samples to reach their level.
    /// </summary>
    private EstimateWarnings Scarcity(int order) =>
        order > 2 && !_plan.IsConstant && _jackknife.Totals.Count < 25 * Power(order - 1, 3)
            ? EstimateWarnings.FewSamples
            : 0;

    private Estimate Shape(int order, double offset)
    {
        if (_isFlat)
        {
            return _jackknife.Blank.Exactly(0);
        }

        var influence = new Integrand(0, _centred with { Unit = StandardDeviation.Value }, order)
        {
            Linear = -order * ValueOf(order - 1, Standardized),
            Quadratic = -order * ValueOf(order, Standardized) / 2,
        };
        return Fit(means => Standardized(means) - offset, influence).Warn(Scarcity(order));
    }

    private Estimate Central(int order)
    {
        Estimate moment = Fit(AboutMean, new(0, _centred, order) { Linear = -order * ValueOf(order - 1, AboutMean) });
        return InUnits(order % 2 == 0 ? moment.Clamp(0, double.PositiveInfinity) : moment, order);
    }

    private Estimate Raw(int order)
    {
        // The centre's own power is added last, so that it does not round away the changes between slots.
        double shift = _frame.Centre / _frame.Unit;
        Estimate excess = Fit(means => Excess(means, shift), new(0, _frame with { Centre = 0 }, order), false);
        Estimate moment = InUnits(excess, order).Affine(Power(_frame.Centre, order), 1);
        return order == 2 ? moment.OnLogScale() : order % 2 == 0 ? moment.Clamp(0, double.PositiveInfinity) : moment;
    }
}
