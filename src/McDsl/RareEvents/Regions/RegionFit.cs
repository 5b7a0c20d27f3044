using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>Improves a density that has traced regions' components, from its own weighted draws.</summary>
internal static class RegionFit
{
    // What a traced component's shape is worth beside the hits, and what each component's share is, in independent
    // points.
    private const double PriorPoints = 6;
    private const double PriorPointsPerShare = 8;

    // Shared evenly among all components, whatever the hits say.
    private const double EvenShare = 0.06;

    /// <param name="mixture">The density so far.</param>
    /// <param name="hits">Of the rounds since the regions were traced.</param>
    /// <param name="isExact">Whether the component at an index needs no fit.</param>
    public static Mixture Improve(Mixture mixture, List<Point> hits, Predicate<int> isExact)
    {
        Component[] components = [.. mixture.Components];
        double[][] ratios = Mixture.Ratios(components, hits, mixture.LogUnit);
        double[] totals = ShareFit.Totals(ratios, mixture.Shares, hits.Count);
        for (int i = 0; i < components.Length; i++)
        {
            if (components[i] is RegionComponent component && !isExact(i)
                && WeightedSample.Members(hits, ratios[i], mixture.Shares[i], totals, 1, out _) is { } members)
            {
                components[i] = Refit(component, members);
                ratios[i] = Mixture.Ratios([components[i]], hits, mixture.LogUnit)[0];
            }
        }

        WeightedSample sample = WeightedSample.Of(hits, 1);
        double trust = sample.Count / (sample.Count + (PriorPointsPerShare * components.Length));
        double[] floors = Array.ConvertAll(components, component =>
            component is WideComponent ? WideComponent.DefensiveShare : EvenShare / components.Length);
        double[] shares = Vectors.Scaled(ShareFit.Of(ratios, sample, mixture.Shares, floors), trust);
        Vectors.AddTo(shares, 1 - trust, mixture.Shares);
        return new(components, [.. shares.Zip(floors, Math.Max)], mixture.LogUnit);
    }

    /// <summary>By moments. The mean moves across the normal by what James and Stein's rule leaves.</summary>
    private static RegionComponent Refit(RegionComponent component, WeightedSample sample)
    {
        ColumnMixer.Term[] terms = component.Normal.ToArray();
        double[] normal = Array.ConvertAll(terms, term => term.Factor), average = new double[terms.Length];
        double[][] points = [.. sample.Points.Select(point => Array.ConvertAll(terms, term => point.Z[term.Column]))];
        for (int i = 0; i < points.Length; i++)
        {
            Vectors.AddTo(average, sample.Weights[i], points[i]);
        }

        double trust = sample.Count / (sample.Count + PriorPoints), freedom = Math.Max(1, terms.Length - 1);
        double along = Vectors.Dot(average, normal), centre = component.Centre + (trust * (along - component.Centre));
        Vectors.AddTo(average, -along, normal);
        double signal = Vectors.Dot(average, average);
        double noise = component.Lateral * (freedom + (2 * Math.Sqrt(2 * freedom))) / sample.Count;
        double[] mean = Vectors.Scaled(normal, centre);
        Vectors.AddTo(mean, signal > noise ? trust * (1 - (noise / signal)) : 0, average);
        if (Vectors.Length(mean) is > 1 and var length)
        {
            (normal, centre) = (Vectors.Scaled(mean, 1 / length), length);
        }

        double axial = 0, lateral = 0;
        for (int i = 0; i < points.Length; i++)
        {
            double t = Vectors.Dot(points[i], normal);
            axial += sample.Weights[i] * (t - centre) * (t - centre);
            lateral += sample.Weights[i] * (Vectors.Dot(points[i], points[i]) - (t * t)) / freedom;
        }

        return new(
            [.. terms.Select((term, i) => term with { Factor = normal[i] })],
            centre,
            component.Axial + (trust * (axial - component.Axial)),
            terms.Length > 1 ? component.Lateral + (trust * (lateral - component.Lateral)) : 1);
    }
}
