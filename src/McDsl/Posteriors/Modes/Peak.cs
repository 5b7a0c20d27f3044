namespace McDsl.Posteriors;

/// <summary>A local maximum of the posterior, and Laplace's approximation of the mode around it.</summary>
/// <param name="Point">The maximum, as a population of one.</param>
/// <param name="Shape">The normal law about it that has the posterior's curvature.</param>
internal sealed record Peak(Population Point, Gaussian Shape)
{
    public double Height => Point.LogTarget(0, 1);

    /// <summary>On the scale of <see cref="Proposal.LogWeights"/>.</summary>
    public double LogMass => Height + Shape.LogVolume;

    /// <summary>Whether it holds mass that counts, which the population or its proposal has all but missed.</summary>
    public bool IsLost { get; init; }

    public PointCluster Cluster(double weight) => new(weight, Shape, Shape);

    /// <summary>The points' squared Mahalanobis distances.</summary>
    public double[] Distances(Population points)
    {
        var squares = new double[points.Stride];
        Shape.Distances(points, squares);
        return squares[..points.Count];
    }

    /// <summary>Whether a climb that has come to a point can only end here.</summary>
    public bool Attracts(Population point) =>
        point.LogTarget(0, 1) < Height + 1 && Distances(point)[0] < Shape.Dimensions + 4;
}
