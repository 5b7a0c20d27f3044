namespace McDsl;

/// <summary>
/// Importance sampling: draws an input from w(x) = f(x − offset) instead of its own density f, and weights each sample
/// by f / w. On a class, it is the default for every output.
/// </summary>
/// <param name="input">The <c>nameof</c> the input.</param>
/// <param name="offset">A constant or <c>nameof</c> a member, which for an array input may be an array.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class ShiftAttribute(string input, object offset) : Attribute
{
    /// <summary>The name of the input.</summary>
    public string Input => input;

    /// <summary>How far the draws move.</summary>
    public object Offset => offset;
}
