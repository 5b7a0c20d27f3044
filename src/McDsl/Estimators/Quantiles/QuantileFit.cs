using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// One quantile of a tally, and the mean beyond it. Weight is counted from the nearer end, so with biasing only that
/// tail need be well sampled. The interval is Woodruff's (1952): that of the tail's probability, taken through the
/// inverse of the estimated distribution function. For plain sampling that is the usual pair of order statistics.
/// </summary>
internal sealed class QuantileFit
{
    // A tail of 1 − 0.99 holds exactly 2 of 200 samples, whatever the rounding.
    private const double Rounding = 1e-9;

    // A value is placed between its cell's extreme samples, each of which lies a random gap from its edge. That adds
    // about this variance, in squared samples, which no replicate shows. It matters only for a nearly exact design.
    private const double PlacingVariance = 1.0 / 3;

    // An interval that reaches over more samples than this would gain less than 1 %, and is left as it is.
    private const double NearlyExactReach = 10;

    private readonly Tally _tally;
    private readonly double _placing;
    private readonly bool _upper;
    private readonly double _tail;

    // The cell that holds the quantile, and the share of its weight that is in the tail.
    private readonly int _cell;
    private readonly double _share;

    public QuantileFit(Tally tally, double probability, bool isFirstRelease)
    {
        _placing = isFirstRelease ? 0 : PlacingVariance;
        (_tally, _upper, _tail) = (tally, probability >= 0.5, Math.Min(probability, 1 - probability));
        if (tally.IsEmpty)
        {
            Quantile = tally.Blank.Unknown();
            return;
        }

        (_cell, _share) = Locate(_tail);
        double value = ValueIn(_cell, _share, outward: 0);
        Quantile = tally.Plan.IsConstant ? tally.Blank.Exactly(value) : WithInterval(value);
    }

    public Estimate Quantile { get; }

    private double Sign => _upper ? 1 : -1;

    /// <summary>
    /// The quantile plus the mean excess over it, divided by the tail's probability (Rockafellar and Uryasev, 2002).
    /// That holds with atoms too, and an error in the quantile has no first-order effect on it.
    /// </summary>
    public Estimate TailMean()
    {
        if (_tally.IsEmpty || _tally.Plan.IsConstant)
        {
            return Quantile;
        }

        var excess = new TallySum(_tally);
        foreach (int cell in Beyond())
        {
            excess.AddExcess(cell, Quantile.Value, Sign);
        }

        double reach = _tally.HasValues(_cell) ? Sign * (End(_cell) - Quantile.Value) / _tally.Grid.Unit : 0;
        excess.Add(_cell, _share * reach / 2, reach > 0 ? _share : 0);
        double guessed = _tally.IsEven(_cell) ? 0 : _share * reach / 2 * _tally[CellField.Weight, _cell] / _tally.Whole;
        Estimate mean = excess.Mean();
        var integrand = new Integrand(0, new(Quantile.Value, Sign * _tally.Grid.Unit), IsExcess: true);
        mean = _tally.Plan.BlindSpots?.Allow(mean, integrand, mean.StandardError, mean.StandardError) ?? mean;
        mean = mean.OnLogScale().Widen(guessed)
            .Affine(0, 1 / _tail).Affine(Quantile.Value, Sign * _tally.Grid.Unit);

        // The mean beyond a quantile that may lie elsewhere is no nearer than that place.
        Estimate inner = excess.Count < 2 ? Quantile : mean;
        mean = _upper
            ? mean with { Lower = inner.Lower, Upper = Math.Max(mean.Upper, Quantile.Upper) }
            : mean with { Upper = inner.Upper, Lower = Math.Min(mean.Lower, Quantile.Lower) };
        return mean.Warn(Quantile.Warnings | (excess.Count > 0 ? excess.Doubts : 0) | HeavyTail(excess)) with
        {
            StandardError = Math.Max(mean.StandardError, inner.StandardError),
        };
    }

    /// <summary>
    /// In an exponential tail, the greatest of k excesses passes ln k + 6 times their mean once in 400 runs.
    /// </summary>
    private EstimateWarnings HeavyTail(TallySum excess)
    {
        double greatest = Math.Abs(End(_tally.Filled[_upper ? ^1 : 0]) - Quantile.Value) / _tally.Grid.Unit;
        bool stands = greatest * excess.Count > (ScalarMath.Log(excess.Count) + 6) * excess.Total;
        return !_tally.Plan.IsWeighted && stands && greatest * greatest > 0.1 * excess.Squares
            ? EstimateWarnings.HeavyTail
            : 0;
    }

    private Estimate WithInterval(double value)
    {
        var inTail = new TallySum(_tally);
        foreach (int cell in Beyond())
        {
            inTail.Add(cell);
        }

        inTail.Add(_cell, _share, _share);
        Estimate probability = inTail.Mean();
        double factor = probability.HalfWidth / probability.StandardError, reach = probability.HalfWidth;
        factor = double.IsFinite(factor) ? factor : _tally.Plan.Student(double.PositiveInfinity);
        if (_tally.Plan.IsPlain || (!_tally.Plan.IsWeighted && inTail.Count < Reliability.FewestHits))
        {
            double units = _tally.Whole / (_tally.Plan.Structure.Paired ? 2 : 1);
            reach = factor * Math.Sqrt(_tail * (1 - _tail) / units);
        }
        else
        {
            // The quantile is known no better than to the next sample.
            double sample = _tally[CellField.Weight, _cell] / _tally[CellField.Count, _cell] / _tally.Whole;

            // Pairs alone are nearly exact only at a median that they straddle, where the two gaps cancel.
            bool isNearlyExact = reach < NearlyExactReach * sample
                && _tally.Plan.Structure is not { Paired: true, Cells: 0, Replicates: 0 };
            double placing = (isNearlyExact ? _placing : 0) * factor * sample * factor * sample;
            reach = Math.Max(placing > 0 ? Math.Sqrt((reach * reach) + placing) : reach, sample);
        }

        (double far, double near) = (Bound(_tail - reach, Sign), Bound(_tail + reach, -Sign));
        (double lower, double upper) = _upper ? (near, far) : (far, near);
        double width = double.IsFinite(far) && double.IsFinite(near)
            ? upper - lower
            : 2 * Math.Min(upper - value, value - lower);
        bool isOpen = !double.IsFinite(upper - lower);
        return _tally.Blank.Warn(inTail.Doubts | (isOpen && inTail.Doubts == 0 ? _tally.Plan.Dominated : 0)) with
        {
            Value = value,
            Lower = lower,
            Upper = upper,
            StandardError = width > 0 || !isOpen ? width / (2 * factor) : double.PositiveInfinity,
        };
    }

    /// <summary>An end of the interval, which is infinite if the samples do not reach so far.</summary>
    private double Bound(double tail, double outward)
    {
        if (!(tail > 0 && tail * _tally.Whole < _tally.Totals.Weight))
        {
            return outward * double.PositiveInfinity;
        }

        (int cell, double share) = Locate(tail);
        return ValueIn(cell, share, outward);
    }

    /// <summary>
    /// Whether a cell is many standard errors wide, but has too few samples to show that it is uneven.
    /// </summary>
    private bool IsCoarse(int cell, double count) =>
        count is > 8 and < 256 && count * _tally[CellField.Weight, cell] > 25 * _tail * _tally.Whole;

    private double End(int cell) => _upper ? _tally.Greatest(cell) : _tally.Least(cell);

    private IEnumerable<int> Beyond() =>
        _upper ? Enumerable.Range(_cell + 1, _tally.Grid.Cells - _cell - 1) : Enumerable.Range(0, _cell);

    /// <summary>Finds the least value at which the distribution function reaches the probability.</summary>
    private (int Cell, double Share) Locate(double tail)
    {
        double left = tail * _tally.Whole, slack = Sign * Rounding * left;
        (int first, int last, int step) = _upper
            ? (_tally.Filled[^1], _tally.Filled[0], -1)
            : (_tally.Filled[0], _tally.Filled[^1], 1);
        for (int cell = first; ; cell += step)
        {
            double weight = _tally[CellField.Weight, cell];
            if (weight > left + slack || cell == last)
            {
                return (cell, Math.Clamp(left / weight, 0, 1));
            }

            left -= weight;
        }
    }

    /// <param name="cell">Where the value is.</param>
    /// <param name="share">The share of that cell's weight between the value and the tail.</param>
    /// <param name="outward">
    /// The side on which to err where the cell is too coarse to tell, or 0 for the best guess.
    /// </param>
    private double ValueIn(int cell, double share, double outward)
    {
        if (!_tally.HasValues(cell))
        {
            return _tally.Least(Array.Find(_tally.Filled, filled => filled > cell));
        }

        (double least, double greatest, double below) =
            (_tally.Least(cell), _tally.Greatest(cell), _upper ? 1 - share : share);
        double count = Math.Max(2, _tally[CellField.Count, cell]);
        if (least == greatest || !_tally.IsEven(cell) || (outward != 0 && IsCoarse(cell, count)))
        {
            // This is exact if the cell holds two atoms.
            return (outward == 0 ? below > 1 - _tally.Balance(cell) : outward > 0) ? greatest : least;
        }

        double place = count == 2 ? (below > 0.5 + Rounding ? 1 : 0) : ((below * count) - 0.5) / (count - 1);
        double value = place >= 1 ? greatest : least + (Math.Max(0, place) * (greatest - least));
        return _tally.IsWhole ? Math.Round(value) : value;
    }
}
