using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// A climb to a local maximum of the posterior, by the quasi-Newton method L-BFGS on central differences. As in
/// implicit filtering, a difference spans about a deviation of the mode, so steps, kinks and rounding do it little
/// harm. Its methods yield points, which the caller evaluates in place before it asks for more.
/// </summary>
/// <param name="start">A population of one, which the likelihood allows.</param>
/// <param name="metric">A guess at the mode's shape. Slopes and steps are along the columns of its factor.</param>
/// <param name="reach">How far the first step may go along each of those axes.</param>
internal sealed class Ascent(Population start, Gaussian metric, double reach)
{
    // A step that promises less than this in log density starts within half a deviation of the top.
    private const double LeastGain = 0.1;

    // What a difference takes the log density to fall by at a point that is ruled out, as two deviations would.
    private const double WallDrop = 2;

    // A greater change is a wall too, such as a log likelihood of double.MinValue, and its square would overflow.
    private const double MostDrop = 1e100;

    // Far from the top, a difference over one deviation would be lost in rounding.
    private const double LeastSpanOfStep = 0.01;

    // Each axis of a peak is checked this many deviations out. Where the density has fallen over twice as far as it
    // should, the fall is taken to grow as the fourth power, as it does along the tangent of a ridge.
    private const double CheckedReach = 1.5;

    // The curvature condition of BFGS, as a cosine. A pair nearer to a right angle would give a huge step.
    private const double LeastCosine = 0.01;

    // A bend is a span's square in deviations. These are for a factor of 3, a growth of 4 and a shrinkage of 1,000.
    private const double MostResolvedBend = 9;
    private const double LeastBend = 1.0 / 16;
    private const double MostBend = 1e6;

    // The multiples of a quasi-Newton step that are tried together.
    private static readonly double[] Multiples = [0.04, 0.2, 0.55, 1, 1.8, 4];

    private readonly int _dimensions = start.Dimensions;
    private readonly List<(double[] Step, double[] Change)> _history = [];
    private readonly double[] _spans = [.. Enumerable.Repeat(Math.Max(1, LeastSpanOfStep * reach), start.Dimensions)];

    // How far the log density is below its present value, a span forward and a span back along each axis.
    private (double Forward, double Back)[] _drops = [];
    private (double Curvature, double[] Axis)[]? _refined;
    private double _reach = reach;

    /// <summary>The highest point so far.</summary>
    public Population Top { get; private set; } = start;

    /// <summary>What Newton's method expected to gain in log density, once the top was refined.</summary>
    public double PromisedGain { get; private set; }

    /// <summary>A point near the top that is far higher than the curvature allows, and so on a narrower mode.</summary>
    public Population? Spike { get; private set; }

    /// <summary>The evaluations of one iteration.</summary>
    public static int Cost(int dimensions) => (2 * dimensions) + Multiples.Length;

    /// <summary>Stops at the top, after some iterations, or on the way to a known peak.</summary>
    public IEnumerable<Population> Climb(IReadOnlyList<Peak> known, int iterations)
    {
        (double[]? slopesBefore, double[] taken) = (null, []);
        for (int iteration = 1; !known.Any(peak => peak.Attracts(Top)); iteration++)
        {
            Population stencil = Around(Enumerable.Range(0, 2 * _dimensions).Select(k => Offset(k % 2, k / 2)));
            yield return stencil;
            _drops = Drops(stencil);
            double[] slopes = Slopes();
            if (slopesBefore is not null)
            {
                Learn(taken, [.. slopesBefore.Zip(slopes, (before, now) => before - now)]);
            }

            double[] step = Direction(slopes);
            bool isLevel = !(Dot(step, slopes) / 2 > LeastGain), isResolved = SpansAreResolved();
            if ((isLevel && isResolved) || iteration == iterations)
            {
                yield break;
            }

            (slopesBefore, taken) = (null, new double[_dimensions]);
            if (!isLevel)
            {
                Population line = Around(Multiples.Select(multiple => Scaled(step, multiple)));
                yield return line;
                if (FirstSummit(line) is int best)
                {
                    (Top, slopesBefore, taken) = (line.Pick([best]), slopes, Scaled(step, Multiples[best]));
                    _reach = 2 * taken.Max(Math.Abs);
                }
                else if (isResolved && _history.Count == 0)
                {
                    yield break;
                }
                else
                {
                    _history.Clear();
                    _reach = Multiples[0] * step.Max(Math.Abs);
                }
            }

            Respan(taken);
        }
    }

    /// <summary>The peak at the end of the climb, with only the metric's correlations until it is refined.</summary>
    public Peak Summit() => new(Top, ShapeOf(_refined ?? Curvatures((_, _) => 0)));

    /// <summary>Measures the mixed derivatives too, and takes one step of Newton's method with them.</summary>
    public IEnumerable<Population> Refine()
    {
        (int I, int J)[] pairs =
            [.. Enumerable.Range(0, _dimensions).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)))];
        Population corners =
            Around(pairs.SelectMany(pair => new[] { Offset(0, pair.I, pair.J), Offset(1, pair.I, pair.J) }));
        yield return corners;
        (double Forward, double Back)[] drops = Drops(corners);
        double Mixed(int i, int j) => (Bend(drops[(i * (i - 1) / 2) + j]) - Bend(_drops[i]) - Bend(_drops[j])) / 2;
        (double Curvature, double[] Axis)[] curvatures = Curvatures(Mixed);

        double[] slopes = Slopes(), step = new double[_dimensions];
        foreach ((double curvature, double[] axis) in curvatures)
        {
            AddTo(step, Dot(axis, slopes) / curvature, axis);
        }

        // The curvature at a point of a bent ridge would make its law far longer than the ridge stays straight.
        double[][] ends = [.. curvatures.Select(axis => Scaled(axis.Axis, CheckedReach / Math.Sqrt(axis.Curvature)))];
        Population checks = Around([.. ends.SelectMany(end => new[] { end, Scaled(end, -1) }), step]);
        yield return checks;
        _refined =
        [
            .. curvatures.Zip(Drops(checks), (axis, drop) =>
                (axis.Curvature * Math.Sqrt(Math.Max(1, Bend(drop) / (2 * CheckedReach * CheckedReach))), axis.Axis)),
        ];
        Population next = checks.Pick([checks.Count - 1]);
        double gain = next.LogTarget(0, 1) - Top.LogTarget(0, 1);
        PromisedGain = Dot(step, slopes) / 2;
        (Top, Spike) = gain > (2 * PromisedGain) + 1 ? (Top, next) : (gain > 0 ? next : Top, null);
    }

    private static double Bend((double Forward, double Back) drop) => drop.Forward + drop.Back;

    private static double[] Scaled(double[] x, double factor) => Array.ConvertAll(x, value => value * factor);

    private static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    private static void AddTo(double[] sums, double factor, double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            sums[i] += factor * x[i];
        }
    }

    private double[] Slopes() => [.. _drops.Select((drop, i) => (drop.Back - drop.Forward) / (2 * _spans[i]))];

    /// <summary>A span along each of some axes: forward on side 0, and back on side 1.</summary>
    private double[] Offset(int side, params ReadOnlySpan<int> axes)
    {
        var offset = new double[_dimensions];
        foreach (int axis in axes)
        {
            offset[axis] = side == 0 ? _spans[axis] : -_spans[axis];
        }

        return offset;
    }

    private double[] InScores(double[] offset)
    {
        var scores = new double[_dimensions];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = metric.Deviation(i, offset);
        }

        return scores;
    }

    private Population Around(IEnumerable<double[]> offsets)
    {
        double[] top = Top.Scores(0);
        return Top.At([.. offsets.Select(offset =>
        {
            double[] scores = InScores(offset);
            AddTo(scores, 1, top);
            return scores;
        })]);
    }

    private (double Forward, double Back)[] Drops(Population pairs)
    {
        double Drop(int k) => Top.LogTarget(0, 1) - pairs.LogTarget(k, 1) is var drop && Math.Abs(drop) < MostDrop
            ? drop
            : double.NaN;
        (double, double) Walled(double forward, double back) => (
            double.IsNaN(forward) ? double.MaxNumber(WallDrop, back) : forward,
            double.IsNaN(back) ? double.MaxNumber(WallDrop, forward) : back);
        return [.. Enumerable.Range(0, pairs.Count / 2).Select(k => Walled(Drop(2 * k), Drop((2 * k) + 1)))];
    }

    /// <summary>
    /// Whether every span is within a factor of 3 of the deviation that it measures, or is as wide as any.
    /// </summary>
    private bool SpansAreResolved() => _drops.Index().All(axis =>
        Bend(axis.Item) < MostResolvedBend
            && (Bend(axis.Item) > 1 / MostResolvedBend || _spans[axis.Index] >= WidestSpan(axis.Index)));

    /// <summary>A deviation of the prior.</summary>
    private double WidestSpan(int axis) => 1 / metric.AxisLength(axis);

    /// <summary>Sets each span to the deviation that it measured, within bounds.</summary>
    private void Respan(double[] taken)
    {
        double least = LeastSpanOfStep * Math.Sqrt(Dot(taken, taken) / _dimensions);
        for (int i = 0; i < _dimensions; i++)
        {
            double deviation = _spans[i] / Math.Sqrt(Math.Clamp(Math.Abs(Bend(_drops[i])), LeastBend, MostBend));
            _spans[i] = Math.Min(Math.Max(deviation, least), WidestSpan(i));
        }
    }

    /// <summary>Keeps a step and the fall in slope over it, if they show the density to bend down.</summary>
    private void Learn(double[] step, double[] change)
    {
        if (Dot(step, change) > LeastCosine * Math.Sqrt(Dot(step, step) * Dot(change, change)))
        {
            _history.Add((step, change));
        }
    }

    /// <summary>The two-loop recursion, which starts from the curvature along each axis.</summary>
    private double[] Direction(double[] slopes)
    {
        double[] step = [.. slopes], shares = new double[_history.Count];
        for (int k = _history.Count - 1; k >= 0; k--)
        {
            shares[k] = Dot(_history[k].Step, step) / Dot(_history[k].Step, _history[k].Change);
            AddTo(step, -shares[k], _history[k].Change);
        }

        for (int i = 0; i < _dimensions; i++)
        {
            double ofPrior = 1 / WidestSpan(i) / WidestSpan(i);
            double least = Math.Max(Math.Abs(slopes[i]) / Math.Max(_reach, _spans[i]), ofPrior);
            step[i] /= Math.Max(Math.Abs(Bend(_drops[i])) / _spans[i] / _spans[i], least);
        }

        foreach ((int k, (double[] taken, double[] change)) in _history.Index())
        {
            AddTo(step, shares[k] - (Dot(change, step) / Dot(taken, change)), taken);
        }

        return step;
    }

    /// <summary>A later one may be higher, but would belong to another mode.</summary>
    private int? FirstSummit(Population line)
    {
        (int count, double height) = (0, Top.LogTarget(0, 1));
        while (count < line.Count && line.LogTarget(count, 1) > height)
        {
            height = line.LogTarget(count++, 1);
        }

        return count > 0 ? count - 1 : null;
    }

    /// <summary>
    /// The principal axes of the curvature, none so flat that the mode would be wider than the prior.
    /// </summary>
    private (double Curvature, double[] Axis)[] Curvatures(Func<int, int, double> mixed)
    {
        double[][] axes = [.. _spans.Select((_, i) => Offset(0, i))];
        double[][] matrix = [.. _spans.Select((_, i) => _spans.Select((_, j) =>
            i == j ? Bend(_drops[i]) : mixed(Math.Max(i, j), Math.Min(i, j))).ToArray())];
        Eigen.Diagonalize(matrix, axes, negligible: Shrinkage.HarmlessCorrelation);
        return [.. axes.Select((axis, k) => (Math.Max(Math.Abs(matrix[k][k]), InScores(axis).Sum(x => x * x)), axis))];
    }

    private Gaussian ShapeOf((double Curvature, double[] Axis)[] curvatures)
    {
        double[][] axes = [.. curvatures.Select(axis => InScores(Scaled(axis.Axis, 1 / Math.Sqrt(axis.Curvature))))];
        double[][] rows = [.. axes.Select((_, i) => Array.ConvertAll(axes, axis => axis[i]))];
        return Gaussian.Of(Top.Scores(0), (i, j) => Dot(rows[i], rows[j]));
    }
}
