namespace McDsl;

/// <summary>
/// Importance sampling: draws an input from w(x) = f(x / factor) / factor instead of its own density f, and weights
/// each sample by f / w. With a <see cref="ShiftAttribute"/> on the same input, the scaling comes first. On a class, it
/// is the default for every output.
/// </summary>
/// <param name="input">The <c>nameof</c> the input.</param>
/// <param name="factor">A positive constant or <c>nameof</c> a member.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class ScaleAttribute(string input, object factor) : Attribute
{
    /// <summary>The name of the input.</summary>
    public string Input => input;

    /// <summary>How much wider the draws spread.</summary>
    public object Factor => factor;

    /// <summary>The value that stays in place, 0 by default: a constant or <c>nameof</c> a member.</summary>
    public object? About { get; set; }
}
