namespace McDsl;

/// <summary>Student's t law: f(x) ∝ (1 + z² / freedom)^(−(freedom + 1) / 2), z = (x − location) / scale.</summary>
public sealed class StudentTAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="location">The centre.</param>
    /// <param name="scale">The scale, positive.</param>
    /// <param name="freedom">The degrees of freedom, positive.</param>
    public StudentTAttribute(object location, object scale, object freedom) =>
        (Location, Scale, Freedom) = (location, scale, freedom);

    /// <summary>The centre.</summary>
    public object Location { get; }

    /// <summary>The scale, positive.</summary>
    public object Scale { get; }

    /// <summary>The degrees of freedom, positive.</summary>
    public object Freedom { get; }
}
