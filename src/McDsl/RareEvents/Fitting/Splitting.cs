using McDsl.Designs;

namespace McDsl.RareEvents;

/// <summary>
/// Follows a wavy or bent region of a few dimensions, by halving normal parts while that lowers the variance.
/// </summary>
internal static class Splitting
{
    // A density whose draws are this efficient has little to gain.
    private const double GoodEfficiency = 0.3;
    private const double LeastGain = 0.85;
    private const int FewestPoints = 40;
    private const int MostParts = 32;

    public static Mixture Improve(Mixture mixture, List<Point> points, double efficiency)
    {
        if (efficiency > GoodEfficiency)
        {
            return mixture;
        }

        (double[][] ratios, double[] totals, double moment) = Measure(mixture, points);
        for (int step = 0; step < 3 && mixture.Parts.Length < MostParts; step++)
        {
            List<(Part Part, double Share)> parts = [];
            for (int i = 0; i < ratios.Length; i++)
            {
                double share = mixture.Shares[i];
                parts.AddRange(mixture.Parts[i] is GaussianPart part && share > 0.03
                    && DensityFit.Members(points, ratios[i], share, totals, 1, out _) is { Count: > FewestPoints } cloud
                    ? Halves(part, share, cloud)
                    : [(mixture.Parts[i], share)]);
            }

            var split = new Mixture(
                [.. parts.Select(entry => entry.Part)], [.. parts.Select(entry => entry.Share)], mixture.LogUnit);
            double before = moment;
            (ratios, totals, moment) = Measure(split, points);
            mixture = moment < before ? split : mixture;
            if (mixture != split || (step > 0 && moment > LeastGain * before))
            {
                break;
            }
        }

        return mixture;
    }

    private static IEnumerable<(Part, double)> Halves(GaussianPart part, double share, Cloud cloud)
    {
        double middle = Vectors.Dot(part.Mean, part.Widest);
        foreach (IGrouping<bool, (Point Point, double Weight)> half in cloud.Points.Zip(cloud.Weights)
            .GroupBy(entry => Vectors.Dot(entry.First.Z, part.Widest) > middle))
        {
            var own = new Cloud([.. half.Select(entry => entry.Point)], [.. half.Select(entry => entry.Weight)], 1);
            yield return (GaussianFit.Of(own, part), share * half.Sum(entry => entry.Weight));
        }
    }

    /// <summary>The last is the terms' second moment, in some unit.</summary>
    private static (double[][] Ratios, double[] Totals, double Moment) Measure(Mixture mixture, List<Point> points)
    {
        double[][] ratios = Mixture.Ratios(mixture.Parts, points, mixture.LogUnit);
        double[] totals = ShareFit.Totals(ratios, mixture.Shares, points.Count);
        return (ratios, totals, points.Select((point, i) => point.Weight * point.Size / totals[i]).Sum());
    }
}
