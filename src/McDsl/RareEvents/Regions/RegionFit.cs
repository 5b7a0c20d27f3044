using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>Improves a density that has traced regions' parts, from its own weighted draws.</summary>
internal static class RegionFit
{
    /// <summary>The least share of the defensive part.</summary>
    public const double WideShare = 0.04;

    // What a traced part's shape is worth beside the hits, and what each part's share is, in independent points.
    private const double PriorPoints = 6;
    private const double PriorPointsPerShare = 8;

    // Shared evenly among all parts, whatever the hits say.
    private const double EvenShare = 0.06;

    /// <param name="mixture">The density so far.</param>
    /// <param name="hits">Of the rounds since the regions were traced.</param>
    /// <param name="isExact">Whether the part at an index needs no fit.</param>
    public static Mixture Improve(Mixture mixture, List<Point> hits, Predicate<int> isExact)
    {
        Part[] parts = [.. mixture.Parts];
        double[][] ratios = Mixture.Ratios(parts, hits, mixture.LogUnit);
        double[] totals = ShareFit.Totals(ratios, mixture.Shares, hits.Count);
        for (int i = 0; i < parts.Length; i++)
        {
            if (parts[i] is RegionPart part && !isExact(i)
                && DensityFit.Members(hits, ratios[i], mixture.Shares[i], totals, 1, out _) is { } members)
            {
                parts[i] = Refit(part, members);
                ratios[i] = Mixture.Ratios([parts[i]], hits, mixture.LogUnit)[0];
            }
        }

        Cloud cloud = Cloud.Of(hits, 1);
        double trust = cloud.Count / (cloud.Count + (PriorPointsPerShare * parts.Length));
        double[] floors = Array.ConvertAll(parts, part => part is WidePart ? WideShare : EvenShare / parts.Length);
        double[] shares = Vectors.Scaled(ShareFit.Of(ratios, cloud, mixture.Shares, floors), trust);
        Vectors.AddTo(shares, 1 - trust, mixture.Shares);
        return new(parts, [.. shares.Zip(floors, Math.Max)], mixture.LogUnit);
    }

    /// <summary>By moments. The mean moves across the normal by what James and Stein's rule leaves.</summary>
    private static RegionPart Refit(RegionPart part, Cloud cloud)
    {
        ColumnMixer.Term[] terms = part.Normal.ToArray();
        double[] normal = Array.ConvertAll(terms, term => term.Factor), average = new double[terms.Length];
        double[][] points = [.. cloud.Points.Select(point => Array.ConvertAll(terms, term => point.Z[term.Column]))];
        for (int i = 0; i < points.Length; i++)
        {
            Vectors.AddTo(average, cloud.Weights[i], points[i]);
        }

        double trust = cloud.Count / (cloud.Count + PriorPoints), freedom = Math.Max(1, terms.Length - 1);
        double along = Vectors.Dot(average, normal), centre = part.Centre + (trust * (along - part.Centre));
        Vectors.AddTo(average, -along, normal);
        double signal = Vectors.Dot(average, average);
        double noise = part.Lateral * (freedom + (2 * Math.Sqrt(2 * freedom))) / cloud.Count;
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
            axial += cloud.Weights[i] * (t - centre) * (t - centre);
            lateral += cloud.Weights[i] * (Vectors.Dot(points[i], points[i]) - (t * t)) / freedom;
        }

        return new(
            [.. terms.Select((term, i) => term with { Factor = normal[i] })],
            centre,
            part.Axial + (trust * (axial - part.Axial)),
            terms.Length > 1 ? part.Lateral + (trust * (lateral - part.Lateral)) : 1);
    }
}
