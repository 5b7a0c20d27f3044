namespace McDsl.Posteriors;

/// <summary>
/// Points that have been evaluated, from which climbs to other modes may start. One that is likelier than the known
/// peaks predict is probably in the basin of another mode, however low. Only ranks are compared, so the test serves any
/// likelihood whose contours are ellipsoids, in the inputs or in their scores. For other likelihoods it is a choice at
/// random.
/// </summary>
internal sealed class StartRanking
{
    // A start that is nearer than this to an earlier one, as a share of its distance from the peak, would climb alike.
    private const double LeastSeparation = 0.3;

    private readonly ScoreMap _map;
    private readonly Population _points, _inputs;
    private readonly int[] _ranks;

    // The highest log likelihood that any peak predicts, if it is quadratic in the scores or in the inputs.
    private readonly double[][] _predicted;
    private readonly List<double[]> _tried;
    private readonly List<Peak> _peaks = [];
    private Queue<int>? _queue;

    /// <param name="points">The likelihood allows them all.</param>
    /// <param name="map">Gives their inputs.</param>
    /// <param name="tried">The starts so far, to which it adds.</param>
    public StartRanking(Population points, ScoreMap map, List<double[]> tried)
    {
        _tried = tried;
        (_map, _points, _inputs, _ranks) = (map, points, map.Inputs(points), Ranks(points.LogLikelihoods.ToArray()));
        double[] lowest = [.. Enumerable.Repeat(double.MinValue, points.Count)];
        _predicted = [lowest, [.. lowest]];
    }

    public void Explain(Peak peak)
    {
        _peaks.Add(peak);
        Predict(peak, _points, _predicted[0]);
        Predict(peak, Linearised(peak), _predicted[1]);
        _queue = null;
    }

    /// <summary>The least explained point that is unlike those given before.</summary>
    public Population? Next()
    {
        _queue ??= Order();
        while (_queue.TryDequeue(out int index))
        {
            double[] scores = _points.Scores(index);
            double least = LeastSeparation * LeastSeparation * _peaks.Min(peak => Separation(scores, peak.Shape.Mean));
            if (_tried.TrueForAll(tried => Separation(scores, tried) > least) && _points.Pick([index]) is var point
                && !_peaks.Exists(peak => peak.Attracts(point)))
            {
                _tried.Add(scores);
                return point;
            }
        }

        return null;
    }

    /// <summary>
    /// How many values are below each. Unlike a sort's order, that is the same for ties on any machine.
    /// </summary>
    private static int[] Ranks(double[] values)
    {
        double[] sorted = [.. values];
        int[] places = [.. Enumerable.Range(0, values.Length)], ranks = new int[values.Length];
        Array.Sort(sorted, places);
        for (int i = 0, rank = 0; i < sorted.Length; i++)
        {
            ranks[places[i]] = rank = sorted[i] == sorted[rank] ? rank : i;
        }

        return ranks;
    }

    /// <summary>The peak's normal law is the posterior's, so the prior is taken out of it.</summary>
    private static void Predict(Peak peak, Population points, double[] predicted)
    {
        double[] squares = peak.Distances(points);
        for (int j = 0; j < points.Dimensions; j++)
        {
            ReadOnlySpan<double> scores = points[j];
            double centre = peak.Shape.Mean[j];
            for (int i = 0; i < scores.Length; i++)
            {
                squares[i] -= (scores[i] - centre) * (scores[i] + centre);
            }
        }

        double height = peak.Point.LogLikelihoods[0];
        for (int i = 0; i < predicted.Length; i++)
        {
            predicted[i] = double.MaxNumber(predicted[i], height - (squares[i] / 2));
        }
    }

    /// <summary>
    /// The scores that the points would have, if each input were as linear in its score as it is at a peak.
    /// </summary>
    private Population Linearised(Peak peak)
    {
        double[] centre = peak.Shape.Mean;
        double[] Moved(int side) => [.. centre.Select((score, j) => score + (side * Math.Sqrt(peak.Shape[j, j])))];
        Population near = _map.Inputs(_points.At([Moved(-1), centre, Moved(1)])), linear = Population.Join([_points]);
        for (int j = 0; j < centre.Length; j++)
        {
            double slope = 2 * Math.Sqrt(peak.Shape[j, j]) / (near[j][2] - near[j][0]), origin = near[j][1];
            Span<double> scores = linear[j], inputs = _inputs[j];
            for (int i = 0; double.IsFinite(slope) && i < scores.Length; i++)
            {
                scores[i] = centre[j] + (slope * (inputs[i] - origin));
            }
        }

        return linear;
    }

    private Queue<int> Order()
    {
        double[] excess = _predicted.Select(Excess).MinBy(ratios => ratios.Sum(Math.Abs))!;
        return new(Enumerable.Range(0, excess.Length).Where(i => excess[i] > 0).OrderByDescending(i => excess[i]));
    }

    /// <summary>
    /// Compares how far below the top each point is predicted to be with how far the prediction of its true rank is.
    /// The result lies between −1 and 1, and depends on their ratio alone, so that points of every scale compete alike.
    /// </summary>
    private double[] Excess(double[] predicted)
    {
        double[] sorted = [.. predicted], excess = new double[predicted.Length];
        Array.Sort(sorted);
        double top = sorted[^1] + _points.Dimensions;
        for (int i = 0; i < excess.Length; i++)
        {
            (double own, double ranked) = (top - predicted[i], top - sorted[_ranks[i]]);
            excess[i] = (own - ranked) / Math.Max(own, ranked) is var ratio && double.IsFinite(ratio) ? ratio : 0;
        }

        return excess;
    }

    /// <summary>The squared distance, in the deviations of the first peak.</summary>
    private double Separation(double[] one, double[] other)
    {
        double sum = 0;
        for (int j = 0; j < one.Length; j++)
        {
            sum += (one[j] - other[j]) * (one[j] - other[j]) / _peaks[0].Shape[j, j];
        }

        return sum;
    }
}
