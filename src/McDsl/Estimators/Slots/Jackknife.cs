using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>A smooth function of the means of some features.</summary>
internal delegate double Statistic(ReadOnlySpan<double> means);

/// <summary>
/// Gives a statistic its error bar, from how it changes when each slot or replicate of a <see cref="SlotTable"/> is
/// left out: the delete-a-group jackknife. In strata, the variance is that of the differences between their two halves.
/// </summary>
internal sealed class Jackknife
{
    // A change below this share of the value is rounding.
    private const double Rounding = 1e-15;

    private readonly SlotTable _table;
    private readonly SamplePlan _plan;
    private readonly double[] _summary;
    private readonly SampleTotals _totals;

    public Jackknife(SlotTable table, ReadOnlySpan<double> summary, EstimateWarnings ending)
    {
        (_table, _plan, _totals) = (table, table.Plan, SampleTotals.Of(summary));
        _summary = summary.ToArray();
        Blank = _plan.Blank(_totals, ending);
    }

    public Estimate Blank { get; }

    public SampleTotals Totals => _totals;

    /// <summary>What makes a variance from plain samples unbiased.</summary>
    public double Bessel => _plan.IsPlain && _totals.Mass > 1 ? _totals.Mass / (_totals.Mass - 1) : 1;

    private bool HasSamples => _totals.Mass > 0 && _totals.Count > _totals.Skipped;

    /// <summary>The statistic without an error bar.</summary>
    public double ValueOf(ReadOnlySpan<int> features, Statistic statistic) => Evaluate(features, statistic, []);

    /// <summary>Moves a frame to the mean, given the feature that holds the deviations in that frame.</summary>
    public Frame Centred(Frame frame, int feature) =>
        frame with { Centre = frame.Centre + (frame.Unit * ValueOf([feature], static means => means[0])) };

    /// <summary>The statistic and its interval.</summary>
    /// <param name="features">Those whose means it takes.</param>
    /// <param name="statistic">The function of them.</param>
    /// <param name="skew">What the interval does about skew.</param>
    /// <param name="integrand">If set, what it is the mean of to first order, for <see cref="BlindSpots"/>.</param>
    /// <param name="shape">Of that integrand, if it is known.</param>
    public Estimate Of(
        ReadOnlySpan<int> features,
        Statistic statistic,
        Skew skew = Skew.Ignored,
        Integrand? integrand = null,
        TermShape shape = default)
    {
        Span<double> changes = stackalloc double[_table.Slots + _table.Replicates];
        double value = Evaluate(features, statistic, changes);
        if (_plan.IsConstant && HasSamples)
        {
            return Blank.Exactly(value);
        }

        double unit = Rescale(changes);
        ReadOnlySpan<double> masses = _table.Row(_summary, SlotTable.Mass);
        SampleMoments singles = Measure(changes[.._table.Slots], masses, 1);
        SampleMoments groups = _table.Replicates > 0 ? Measure(changes[_table.Slots..], masses[_table.Slots..], 1)
            : _plan.Structure.Paired ? Measure(changes, masses, 2)
            : singles;
        (double variance, double freedom) = _plan.Structure.Cells > 0
            ? WithinStrata(changes, masses, singles)
            : (groups.Squares * (groups.Count - 1) / groups.Count, groups.Count - 1);

        // Leaving out either of two samples changes a variance alike, which would look like no error at all.
        freedom = features.Length > 1 && _totals.Count - _totals.Skipped < 3 ? 0 : freedom;
        if (!(freedom >= 1 && double.IsFinite(variance) && double.IsFinite(value)))
        {
            bool isFew = Blank.Warnings.Has(EstimateWarnings.FewSamples);
            return Blank.Unknown(value).Warn(isFew ? 0 : freedom >= 1 ? _plan.Dominated : EstimateWarnings.FewSamples);
        }

        double error = Math.Sqrt(variance) * unit, reach = _plan.Student(freedom) * _plan.Widening(groups) * error;
        double plainError = Math.Sqrt(singles.Squares) * unit;
        if (!_plan.Structure.IsIndependent && error < 1e-9 * plainError)
        {
            // A design can hide a step in the output from every replicate or stratum, as it can for a mean.
            reach += Reliability.MostUnseen(_plan.Confidence) * 2 * plainError / Math.Sqrt(_totals.Count);
        }

        Estimate estimate = Blank.Around(value, error, reach);
        if (integrand is { } leading && _plan.BlindSpots is { } blindSpots)
        {
            estimate = blindSpots.Allow(estimate, leading, error, plainError, shape);
        }

        if (plainError <= 1e3 * Rounding * Math.Abs(value) || Blank.Warnings.Has(EstimateWarnings.FewSamples))
        {
            return estimate;
        }

        // Second moments are skewed even for normal outputs, which the log or Fisher scale of their intervals allows
        // for.
        double slack = skew != Skew.Ignored ? 4 : features.Length > 1 ? 2 : 1;
        bool dominated = singles.Lopsidedness > slack * Reliability.MostLopsidedness
            || singles.ExcessConcentration > slack * Math.Max(Reliability.MostConcentration, 5.0 / _table.Slots);
        estimate = estimate.Warn(dominated ? _plan.Dominated : 0);
        return skew == Skew.Ignored
            ? estimate
            : Lean(estimate, singles, skew == Skew.FromExtremes ? plainError : error);
    }

    /// <summary>Puts the changes in a unit that keeps their fourth powers in range, and returns it.</summary>
    private static double Rescale(Span<double> changes)
    {
        double greatest = 0;
        foreach (double change in changes)
        {
            greatest = Math.Max(greatest, Math.Abs(change));
        }

        double unit = Frame.Of(0, greatest).Unit, factor = 1 / unit;
        foreach (ref double change in changes)
        {
            change *= factor;
        }

        return unit;
    }

    private Estimate Lean(in Estimate estimate, in SampleMoments changes, double error)
    {
        double z = _plan.Student(double.PositiveInfinity);
        double pull = Math.Min(error * Math.Sqrt(changes.Lopsidedness), estimate.StandardError / 2);
        double extra = pull * ((2 * z * z) + 1) / 6;

        // Leaving out a slot changes the statistic against that slot's pull.
        return !(extra > 0) ? estimate
            : changes.Cubes < 0 ? estimate with { Upper = estimate.Upper + extra }
            : estimate with { Lower = estimate.Lower - extra };
    }

    /// <summary>The moments of the sums of neighbouring changes, where there are samples.</summary>
    private static SampleMoments Measure(ReadOnlySpan<double> changes, ReadOnlySpan<double> masses, int width)
    {
        Span<double> sums = stackalloc double[changes.Length];
        int used = 0;
        for (int slot = 0; slot < changes.Length; slot += width)
        {
            if (masses[slot] != 0 || masses[slot + width - 1] != 0)
            {
                sums[used++] = width == 1 ? changes[slot] : changes[slot] + changes[slot + 1];
            }
        }

        return SampleMoments.Of(sums[..used], out _);
    }

    /// <summary>Returns the statistic, and writes how it changes without each slot that there is room for.</summary>
    private double Evaluate(ReadOnlySpan<int> features, Statistic statistic, Span<double> changes)
    {
        Span<double> sums = stackalloc double[features.Length], means = stackalloc double[features.Length];
        Span<int> starts = stackalloc int[features.Length];
        ReadOnlySpan<double> masses = _table.Row(_summary, SlotTable.Mass);
        double scale = _totals.Scale(_plan.Weighting), mass = PowerSums.Of(masses[.._table.Slots], 0).First;
        for (int i = 0; i < features.Length; i++)
        {
            starts[i] = _table.Start(features[i]);
            sums[i] = PowerSums.Of(_summary.AsSpan(starts[i], _table.Slots), 0).First;
            means[i] = sums[i] * (scale / mass);
        }

        double value = HasSamples ? statistic(means) : double.NaN;
        for (int slot = 0; slot < changes.Length; slot++)
        {
            double factor = scale / (mass - masses[slot]);
            for (int i = 0; i < means.Length; i++)
            {
                means[i] = (sums[i] - _summary[starts[i] + slot]) * factor;
            }

            changes[slot] = statistic(means) - value;
        }

        return value;
    }

    private (double Variance, double Freedom) WithinStrata(
        ReadOnlySpan<double> changes, ReadOnlySpan<double> masses, in SampleMoments singles)
    {
        int group = _plan.Structure.Group;
        double squares = 0, fourths = 0, used = 0;
        for (int first = 0; first < changes.Length; first += group)
        {
            double difference = 0;
            for (int i = 0; i < group; i++)
            {
                difference += i < group / 2 ? changes[first + i] : -changes[first + i];
            }

            double square = difference * difference;
            (squares, fourths) = (squares + square, fourths + (square * square));
            used += masses.Slice(first, group).ContainsAnyExcept(0) ? 1 : 0;
        }

        double freedom = Reliability.Freedom(fourths / squares / squares, used, used);
        return (squares + (singles.Squares * _plan.Structure.ShareBetweenStrata(_totals.Count)), freedom);
    }
}
