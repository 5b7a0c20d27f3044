namespace McDsl;

/// <summary>Any law, taken from a member at the start of a run.</summary>
/// <param name="law"><c>nameof</c> a member that is a <see cref="Distribution"/> or a Math.NET distribution.</param>
public sealed class DistributionAttribute(string law) : InputAttribute
{
    /// <summary>The name of the member that gives the law.</summary>
    public string Law { get; } = law;
}
