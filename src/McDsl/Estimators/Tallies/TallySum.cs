using McDsl.Designs;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// The weighted mean of a function of the output, built up cell by cell, and its error under the run's design.
/// </summary>
internal sealed class TallySum(Tally tally)
{
    private const double LargePart = 0.05;

    private readonly SamplePlan _plan = tally.Plan;
    private readonly double[] _slots = new double[tally.Grid.Slots];

    // Σt² and Σtw, for the terms t = w × the function.
    private double _squares, _cross;

    // Σw² where the function is not 0, and the least that Σw⁴ can be there: its value if each cell's weights are equal.
    private double _weightSquares, _weightFourths;

    /// <summary>The number of samples at which the function is not 0.</summary>
    public double Count { get; private set; }

    /// <summary>Σt, in the tally's unit of weight.</summary>
    public double Total { get; private set; }

    public double Squares => _squares;

    /// <summary>The reasons to doubt the mean, apart from those of the whole run.</summary>
    public EstimateWarnings Doubts => _plan.IsConstant ? 0
        : Count < Reliability.FewestHits ? EstimateWarnings.FewHits
        : !(Total * Total / _squares >= Math.Min(Reliability.FewestHits, Count / 4)) ? _plan.Dominated
        : _plan.IsWeighted && WeightConcentration - (3 / Count) > Reliability.MostConcentration ? _plan.Dominated
        : 0;

    /// <summary>
    /// How far a few weights make up Σw², as in <see cref="SampleMoments.Concentration"/>. Cells show that where the
    /// weight follows the output. Elsewhere the run's greatest weight, which is 1, speaks for any large part of it.
    /// </summary>
    private double WeightConcentration
    {
        get
        {
            double all = tally.Totals.WeightSquares;
            double ofRun = _weightSquares > LargePart * all ? 1 / all / all : 0;
            return Math.Max(_weightFourths / _weightSquares / _weightSquares, ofRun);
        }
    }

    /// <summary>Lets the function be a constant in a cell.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="height">The constant.</param>
    /// <param name="share">The share of the cell's samples that it stands for.</param>
    public void Add(int cell, double height = 1, double share = 1) => AddLinear(cell, height, 0, share);

    /// <summary>Lets the function be ±(output − origin) in a cell, in the grid's unit.</summary>
    public void AddExcess(int cell, double origin, double sign) =>
        AddLinear(cell, sign * (tally.Grid.Anchors[cell] - origin) / tally.Grid.Unit, sign, 1);

    /// <summary>The mean, with a symmetric interval.</summary>
    public Estimate Mean()
    {
        (double variance, double freedom) = _plan.IsConstant ? (0, 1) : Variance();
        double value = Total / tally.Whole, error = Math.Sqrt(variance) / tally.Whole;
        return freedom >= 1 && double.IsFinite(error)
            ? tally.Blank.Around(value, error, _plan.Student(freedom) * error)
            : tally.Blank.Unknown(value);
    }

    /// <summary>The mean of a function that is 0 or 1.</summary>
    public Estimate Probability()
    {
        Estimate estimate = Mean();
        double trials = tally.Totals.Count - tally.Totals.Skipped, fewer = Math.Min(Count, trials - Count);
        if (_plan.IsConstant)
        {
            return estimate;
        }

        if (_plan.IsWeighted)
        {
            // With no hits, the region may lie wherever the samples seldom go.
            double effective = _plan.Weighting == Weighting.SelfNormalized ? estimate.EffectiveSamples : 0;
            double unseen = Math.Min(1, Reliability.MostUnseen(_plan.Confidence) / effective);
            estimate = Count == 0 ? estimate with { Upper = unseen, StandardError = unseen / 2 } : estimate;
            return estimate.Clamp(0, 1).Warn(Doubts);
        }

        if (_plan.IsPlain || fewer < Reliability.FewestHits)
        {
            (double lower, double upper) = BinomialInterval.Of(Count, trials, _plan.Confidence, _plan.Structure.Paired);
            double error = fewer == 0 ? (upper - lower) / 4 : Math.Min(estimate.StandardError, 0.5);
            estimate = estimate with { Lower = lower, Upper = upper, StandardError = error };
        }
        else if (_plan is { Structure.Replicates: > 0, BlindSpots: not null })
        {
            // All replicates may have the same count, though a few samples more or fewer were due in all.
            double least = Reliability.MostUnseen(_plan.Confidence) / trials;
            estimate = estimate.HalfWidth < least ? estimate.Widen(least - estimate.HalfWidth) : estimate;
        }

        return estimate.Clamp(0, 1).Warn(Count < Reliability.FewestHits ? EstimateWarnings.FewHits : 0);
    }

    private void AddLinear(int cell, double a, double b, double share)
    {
        TallyGrid grid = tally.Grid;
        double squares = tally[CellField.Squares, cell], moment = tally[CellField.SquaresMoment, cell];
        Count += share * tally[CellField.Count, cell];
        Total += a * tally[CellField.Weight, cell];
        _cross += a * squares;
        _squares += a * a * squares;
        _weightSquares += share * squares;
        _weightFourths += share * squares * squares / Math.Max(1, tally[CellField.Count, cell]);
        for (int slot = 0; slot < _slots.Length; slot++)
        {
            _slots[slot] += a * tally.Data[grid.SlotWeights(slot) + cell];
        }

        if (b != 0)
        {
            Total += b * tally[CellField.Moment, cell];
            _cross += b * moment;
            _squares += b * ((2 * a * moment) + (b * tally[CellField.SquaresSecondMoment, cell]));
            for (int slot = 0; slot < _slots.Length; slot++)
            {
                _slots[slot] += b * tally.Data[grid.SlotMoments(slot) + cell];
            }
        }
    }

    /// <summary>
    /// The variance of Σt − ratio × Σ mass, which to first order is that of the ratio of the two sums.
    /// </summary>
    private (double Variance, double Freedom) Variance()
    {
        SampleTotals totals = tally.Totals;
        SampleStructure structure = _plan.Structure;
        double ratio = Total / totals.Mass, withMass = _plan.Weighting == Weighting.Ratios ? Total : _cross;
        double plain = Math.Max(0, _squares - (ratio * ((2 * withMass) - (ratio * totals.MassSquares))));
        if (structure.IsIndependent)
        {
            double kept = totals.Count - totals.Skipped;
            return (plain * kept / (kept - 1), kept - 1);
        }

        double squares = 0, used = 0;
        for (int slot = 0; slot < _slots.Length; slot++)
        {
            double mass = tally.Data[tally.Grid.SlotMasses + slot], deviation = _slots[slot] - (ratio * mass);
            squares += deviation * deviation;
            used += (structure.Cells > 0 ? slot < totals.Count / structure.Group : mass != 0) ? 1 : 0;
        }

        // A design can give every slot the same count in a region whose probability is a part of a sample away from it.
        double grain = Count > 0 ? _squares / Count / 4 : 0;
        return structure.Cells > 0
            ? (squares + grain + (plain * _plan.Structure.ShareBetweenStrata(totals.Count)), used)
            : ((squares * used / (used - 1)) + grain, used - 1);
    }
}
