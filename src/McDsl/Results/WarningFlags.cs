namespace McDsl;

internal static class WarningFlags
{
    /// <summary><see cref="Enum.HasFlag"/> allocates until the JIT has optimised its caller.</summary>
    public static bool Has(this EstimateWarnings warnings, EstimateWarnings warning) => (warnings & warning) == warning;
}
