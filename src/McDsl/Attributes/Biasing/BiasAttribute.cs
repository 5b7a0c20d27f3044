namespace McDsl;

/// <summary>
/// Importance sampling: draws an input from another distribution w instead of its own density f, and weights each
/// sample by f / w. On a class, it is the default for every output.
/// </summary>
/// <param name="input">The <c>nameof</c> the input.</param>
/// <param name="proposal">The <c>nameof</c> a member that is a <see cref="Distribution"/> or a Math.NET one.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property, AllowMultiple = true)]
public sealed class BiasAttribute(string input, string proposal) : Attribute
{
    /// <summary>The name of the input.</summary>
    public string Input => input;

    /// <summary>The name of the member that holds the biasing distribution.</summary>
    public string Proposal => proposal;
}
