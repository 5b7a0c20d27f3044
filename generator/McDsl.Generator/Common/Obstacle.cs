namespace McDsl.Generator.Common;

/// <summary>A construct that has no vector form.</summary>
/// <param name="Where">The construct.</param>
/// <param name="Why">The words that follow "because".</param>
internal sealed record Obstacle(Location Where, string Why)
{
    public Obstacle(IOperation construct, string why)
        : this(construct.Syntax.GetLocation(), why)
    {
    }

    /// <summary>Whether <c>Vectorize.Required</c> allows it, as it does every function of <c>Math</c>.</summary>
    public bool IsAllowed { get; init; }
}

/// <summary>Abandons the translation of a method.</summary>
internal sealed class ObstacleException(Obstacle obstacle) : Exception(obstacle.Why)
{
    public ObstacleException(IOperation construct, string why)
        : this(new Obstacle(construct, why))
    {
    }

    public ObstacleException(Location where, string why)
        : this(new Obstacle(where, why))
    {
    }

    public Obstacle Obstacle => obstacle;
}
