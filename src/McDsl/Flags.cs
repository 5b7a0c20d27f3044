using McDsl.Runtime;

namespace McDsl;

/// <summary>Tests of flags. <see cref="Enum.HasFlag"/> allocates until the JIT has optimised its caller.</summary>
internal static class Flags
{
    public static bool Has(this KernelTraits traits, KernelTraits trait) => (traits & trait) == trait;

    public static bool Has(this EstimateWarnings warnings, EstimateWarnings warning) => (warnings & warning) == warning;
}
