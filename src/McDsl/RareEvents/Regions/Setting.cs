using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>
/// The state of a fault tree's switches while the other inputs are searched for regions, which may be nearer, or only
/// exist, once some switches are tripped. The search's own points have 0 for every switch.
/// </summary>
/// <param name="Columns">Of all the switches.</param>
/// <param name="Tripped">The others are at rest.</param>
internal sealed record Setting(int[] Columns, BasicEvent[] Tripped)
{
    // The variance of a corner along its diagonal, generously.
    private const double CornerAxial = 0.2;

    public double Probability => Tripped.Aggregate(1.0, (product, input) => product * input.Probability);

    /// <summary>The model's margins at some of the search's points.</summary>
    public Readings Margins(Prober prober, IEnumerable<double[]> points) =>
        prober.Margins([.. points.Select(z => new Point(Apply(z)))]);

    /// <summary>The region in all coordinates: the corner where it occurs with the switches tripped.</summary>
    public Region Apply(Region region)
    {
        if (Tripped.Length == 0 || region.Component is not RegionComponent component)
        {
            return region;
        }

        double[] mean = Apply(Vectors.Scaled(region.Normal, component.Centre)), foot = Apply(region.DesignPoint);
        int[] columns = [.. region.Columns.Union(Tripped.Select(input => input.Column))];
        (double centre, double distance) = (Vectors.Length(mean), Vectors.Length(foot));
        ColumnMixer.Term[] terms = [.. columns.Select(column => new ColumnMixer.Term(column, mean[column] / centre))];
        return new(region.Mode, columns, Vectors.Scaled(foot, 1 / distance), distance,
            new RegionComponent(terms, centre, component.Axial + CornerAxial, component.Lateral),
            region.Probability * Probability);
    }

    private double[] Apply(double[] z)
    {
        z = Tripped.Length == 0 ? z : [.. z];
        Array.ForEach(Tripped, input => z[input.Column] = input.ScoreFor(isTripped: true));
        return z;
    }
}
