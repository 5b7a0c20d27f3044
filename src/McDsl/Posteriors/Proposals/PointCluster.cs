namespace McDsl.Posteriors;

/// <summary>One component of a mixture, and the shape that it had in the fit before.</summary>
internal readonly record struct PointCluster(double Weight, Gaussian Shape, Gaussian Before)
{
    // The share of its last shift that it moves on by. More overshoots where a slope ends. Tuned.
    private const double Momentum = 0.5;

    /// <summary>
    /// Moves and stretches it along its last shift. A population on a long slope then speeds up from stage to stage,
    /// where it would otherwise shrink and stall.
    /// </summary>
    public PointCluster Ahead()
    {
        Gaussian shape = Shape;
        double[] shift = [.. shape.Mean.Zip(Before.Mean, (now, before) => now - before)];
        double[] mean = [.. shape.Mean.Zip(shift, (now, step) => now + (Momentum * step))];
        return this with { Shape = shape.With(mean, (i, j) => shape[i, j] + (shift[i] * shift[j])) };
    }
}
