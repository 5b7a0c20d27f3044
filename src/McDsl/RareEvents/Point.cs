namespace McDsl.RareEvents;

/// <summary>A point of standard normal space: a normal score for each column of inputs.</summary>
internal sealed class Point(double[] z)
{
    public double[] Z { get; } = z;

    /// <summary>Its squared distance from the origin. The less, the likelier.</summary>
    public double Square { get; } = Vectors.Dot(z, z);

    /// <summary>The failure mode that it is in, or is nearest to.</summary>
    public int Mode { get; set; }

    public double Margin { get; set; }

    /// <summary>Its share of the event, among the points that it was drawn with.</summary>
    public double Weight { get; set; }

    /// <summary>The size of the output there.</summary>
    public double Size { get; set; } = 1;
}
