namespace McDsl;

/// <summary>
/// Makes <see cref="SensitivityAttribute"/> and <see cref="VaryAllButOneAttribute"/> treat some inputs as one, which
/// correlated inputs must be. On a class, it is the default for every output that has no groups of its own.
/// </summary>
/// <param name="name">What the results call the group.</param>
/// <param name="inputs">The <c>nameof</c> each of its inputs.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class InputGroupAttribute(string name, params string[] inputs) : Attribute
{
    /// <summary>What the results call the group.</summary>
    public string Name => name;

    /// <summary>The names of its inputs.</summary>
    public IReadOnlyList<string> Inputs => inputs;
}
