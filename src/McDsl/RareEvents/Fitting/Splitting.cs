namespace McDsl.RareEvents;

/// <summary>
/// Follows a wavy or bent region of a few dimensions, by halving normal components while that lowers the variance.
/// </summary>
internal static class Splitting
{
    // A density whose draws are this efficient has little to gain.
    private const double GoodEfficiency = 0.3;
    private const double LeastGain = 0.85;
    private const int FewestPoints = 40;
    private const int MostComponents = 32;

    // A component with a smaller share could save little variance. Like those above, it trades time for variance.
    // Tuned.
    private const double LeastShare = 0.03;

    public static Mixture Improve(Mixture mixture, List<Point> points, double efficiency)
    {
        if (efficiency > GoodEfficiency)
        {
            return mixture;
        }

        (double[][] ratios, double[] totals, double moment) = Measure(mixture, points);
        for (int step = 0; step < 3 && mixture.Components.Length < MostComponents; step++)
        {
            List<(Component Component, double Share)> components = [];
            for (int i = 0; i < ratios.Length; i++)
            {
                double share = mixture.Shares[i];
                components.AddRange(mixture.Components[i] is GaussianComponent component && share > LeastShare
                    && WeightedSample.Members(points, ratios[i], share, totals, 1, out _)
                        is { Count: > FewestPoints } sample
                    ? Halves(component, share, sample)
                    : [(mixture.Components[i], share)]);
            }

            var split = new Mixture(
                [.. components.Select(entry => entry.Component)],
                [.. components.Select(entry => entry.Share)],
                mixture.LogUnit);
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

    private static IEnumerable<(Component, double)> Halves(
        GaussianComponent component, double share, WeightedSample sample)
    {
        double middle = Vectors.Dot(component.Mean, component.Widest);
        foreach (IGrouping<bool, (Point Point, double Weight)> half in sample.Points.Zip(sample.Weights)
            .GroupBy(entry => Vectors.Dot(entry.First.Z, component.Widest) > middle))
        {
            var own =
                new WeightedSample([.. half.Select(entry => entry.Point)], [.. half.Select(entry => entry.Weight)], 1);
            yield return (GaussianFit.Of(own, component), share * half.Sum(entry => entry.Weight));
        }
    }

    /// <summary>The last is the terms' second moment, in some unit.</summary>
    private static (double[][] Ratios, double[] Totals, double Moment) Measure(Mixture mixture, List<Point> points)
    {
        double[][] ratios = Mixture.Ratios(mixture.Components, points, mixture.LogUnit);
        double[] totals = ShareFit.Totals(ratios, mixture.Shares, points.Count);
        return (ratios, totals, points.Select((point, i) => point.Weight * point.Size / totals[i]).Sum());
    }
}
