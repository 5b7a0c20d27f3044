namespace McDsl;

/// <summary>
/// Corrects a mean, probability or integral by how far a related quantity's sample mean is from its known mean. Repeat
/// it for several. On a class, it is the default for every output.
/// </summary>
/// <param name="control">The <c>nameof</c> an input, or a parameterless method or property of the model.</param>
/// <param name="knownMean">The control's true mean: a constant or <c>nameof</c> a member.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class ControlVariateAttribute(string control, object knownMean) : Attribute
{
    /// <summary>The name of the control.</summary>
    public string Control => control;

    /// <summary>The control's true mean.</summary>
    public object KnownMean => knownMean;

    /// <summary>
    /// The c in output − c (control − knownMean): a constant or <c>nameof</c> a member. By default it is fitted.
    /// </summary>
    public object? Multiplier { get; set; }
}
