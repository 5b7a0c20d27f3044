namespace McDsl;

/// <summary>
/// Gives each of some equally likely strata of an input the same number of samples. Repeat it for a grid. On a class,
/// it is the default for every output.
/// </summary>
/// <param name="input">The <c>nameof</c> a scalar input.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class StratifiedAttribute(string input) : Attribute
{
    /// <summary>The name of the input.</summary>
    public string Input => input;

    /// <summary>The number of strata, 64 by default: a constant or <c>nameof</c> a member.</summary>
    public object? Strata { get; set; }
}
