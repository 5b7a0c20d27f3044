namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>QuantilesOfName</c>, which estimates its quantiles and the means of the tails
/// beyond them.
/// </summary>
/// <param name="probabilities">
/// Each above 0 and below 1: a constant or <c>nameof</c> a member. One <c>nameof</c> a <c>double[]</c> may stand for
/// them all. None means 0.05, 0.25, 0.5, 0.75 and 0.95.
/// </param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class QuantilesAttribute(params object[] probabilities) : Attribute
{
    /// <summary>The probabilities, or the names of the members that hold them.</summary>
    public IReadOnlyList<object> Probabilities => probabilities;
}
