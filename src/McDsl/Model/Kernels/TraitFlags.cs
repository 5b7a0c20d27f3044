namespace McDsl.Runtime;

internal static class TraitFlags
{
    /// <summary><see cref="Enum.HasFlag"/> allocates until the JIT has optimised its caller.</summary>
    public static bool Has(this KernelTraits traits, KernelTraits trait) => (traits & trait) == trait;
}
