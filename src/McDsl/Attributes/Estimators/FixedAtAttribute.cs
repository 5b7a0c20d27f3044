namespace McDsl;

/// <summary>
/// The value at which <see cref="VaryAllButOneAttribute"/> fixes an input, in place of its median. On a class, it is
/// the default for every output.
/// </summary>
/// <param name="input">The <c>nameof</c> the input.</param>
/// <param name="value">A constant or <c>nameof</c> a member. Every element of an array takes it.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class FixedAtAttribute(string input, object value) : Attribute
{
    /// <summary>The name of the input.</summary>
    public string Input => input;

    /// <summary>Where it is fixed.</summary>
    public object Value => value;
}
