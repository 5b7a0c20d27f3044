namespace McDsl.Generator.Translation;

/// <summary>A construct that has no vector form.</summary>
/// <param name="Where">The construct.</param>
/// <param name="Why">The words that follow "because".</param>
internal sealed record Obstacle(Location Where, string Why);

/// <summary>Abandons the translation of a method.</summary>
internal sealed class ObstacleException(Obstacle obstacle) : Exception(obstacle.Why)
{
    public ObstacleException(IOperation construct, string why)
        : this(new Obstacle(construct.Syntax.GetLocation(), why))
    {
    }

    public Obstacle Obstacle => obstacle;
}
