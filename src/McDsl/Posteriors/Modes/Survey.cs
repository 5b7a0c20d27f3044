using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Where to look for other modes: at annealing's populations, which cost nothing, and at some new points.
/// </summary>
internal sealed class Survey
{
    // They bound the time that ranking takes, and the memory. Basins shrink as the dimension grows.
    private const int MostPointsPerDimension = 2048;
    private const int MostScores = 1 << 19;

    // In many dimensions, a point near the prior's centre is nearer to every mode than a draw from the prior is.
    private const double LeastScale = 0.3;
    private const double GreatestScale = 1;

    // A mode of k times the known one's width has the higher likelihood in a ball (of Apollonius), whose centre lies
    // k² / (1 − k²) of their distance beyond it. This is that for k = 1 / 2.
    private const double ApolloniusShift = 1.0 / 3;

    // A ray runs from this many of the peak's deviations to this many of the prior's.
    private const double RayStart = 4;
    private const double RayEnd = 4;

    // For a wide peak it starts at this share of its length, so that it still spans a factor of 10.
    private const double LatestStart = 0.1;

    // A point with two equal inputs, or with one at its median, may be one that the model cannot take.
    private const double Jitter = 0.1;

    private List<Population> _stages = [];
    private int _seen, _interval = 1;

    /// <summary>Each stage has a scale of its own, between the prior's and the posterior's.</summary>
    public void Remember(Population members)
    {
        if (_seen++ % _interval == 0)
        {
            _stages.Add(members);
        }

        long most = Math.Min((long)MostPointsPerDimension * members.Dimensions, MostScores / members.Dimensions);
        if (_stages.Count > Math.Max(4, most / members.Count))
        {
            (_stages, _interval) = ([.. _stages.Where((_, stage) => stage % 2 == 0)], 2 * _interval);
        }
    }

    /// <summary>The remembered points and some others, without those that the likelihood rules out.</summary>
    public Population With(IEnumerable<Population> others) => Population.Join([.. _stages, .. others]).Living();

    /// <summary>About some number of new points: on rays from one peak, and scattered away from the widest.</summary>
    public static Population Lay(Peak origin, Peak widest, int count, StreamKey key)
    {
        RandomStream stream = default;
        stream.Seed(key, block: 0);
        Population rays = Rays(origin, Math.Clamp(count / 16, 4, 64), ref stream);
        return Population.Join([rays, Scatter(widest, Math.Max(0, count - rays.Count), ref stream)]);
    }

    /// <summary>Draws from the prior, narrowed by various factors.</summary>
    private static Population Scatter(Peak widest, int count, ref RandomStream stream)
    {
        Population points = widest.Point.Blank(Math.Min(count, MostScores / widest.Shape.Dimensions));
        for (int j = 0; j < points.Dimensions; j++)
        {
            stream.NextNormal(points.Padded(j));
            Span<double> scores = points[j];
            double centre = Math.Clamp(-ApolloniusShift * widest.Shape.Mean[j], -1, 1);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = centre + (scores[i] * (LeastScale + ((GreatestScale - LeastScale) * i / scores.Length)));
            }
        }

        return points;
    }

    /// <summary>
    /// Where symmetry puts modes. A likelihood that is even in its inputs has one on the line from a peak through the
    /// prior's centre. One that treats its inputs alike may have one where they have all moved together. The first
    /// point is the peak's mirror image, and four rays follow, along which the steps grow geometrically.
    /// </summary>
    private static Population Rays(Peak peak, int countEach, ref RandomStream stream)
    {
        double[] centre = peak.Shape.Mean, deviations = [.. centre.Select((_, j) => Math.Sqrt(peak.Shape[j, j]))];
        double size = Math.Sqrt(centre.Average(score => score * score)) + double.Epsilon;
        double logStart = Repeatable.Log(Math.Min(RayStart * deviations.Average() / RayEnd, LatestStart));
        List<double[]> points = [[.. centre.Select(score => -score)]];
        for (int k = 0; k < countEach; k++)
        {
            double length = RayEnd * Repeatable.Exp(logStart * k / countEach);
            foreach (double step in (double[])[length, -length])
            {
                points.Add([.. centre.Select(score => score + (step * (score / size)))]);
                points.Add([.. centre.Select(score => score + step)]);
            }
        }

        Population rays = peak.Point.At(points);
        var noise = new double[rays.Stride];
        for (int j = 0; j < centre.Length; j++)
        {
            stream.NextNormal(noise);
            Rows.Combine(rays.Padded(j), 1, noise, Jitter * deviations[j]);
        }

        return rays;
    }
}
