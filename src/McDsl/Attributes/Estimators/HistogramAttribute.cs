namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>HistogramOfName</c>, which estimates its density and its distribution
/// function. Each argument is a constant or <c>nameof</c> a member.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class HistogramAttribute : Attribute
{
    /// <summary>The number of bins, from 1 to 2,000. The default is 50.</summary>
    public object? Bins { get; set; }

    /// <summary>The first edge. The default comes from the first samples.</summary>
    public object? Min { get; set; }

    /// <summary>The last edge. The default comes from the first samples.</summary>
    public object? Max { get; set; }
}
