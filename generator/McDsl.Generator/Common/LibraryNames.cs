namespace McDsl.Generator.Common;

/// <summary>The library types that generated code names, which no name of ours may hide.</summary>
internal static class LibraryNames
{
    public static readonly IReadOnlyDictionary<string, string> NamespaceOf = new (string Namespace, string Names)[]
    {
        ("System", "Math InvalidOperationException"),
        ("System.CodeDom.Compiler", "GeneratedCode"),
        ("System.Diagnostics.CodeAnalysis", "DynamicDependency DynamicallyAccessedMemberTypes"),
        ("System.Numerics", "Vector"),
        ("System.Runtime.CompilerServices", "MethodImpl MethodImplOptions UnsafeAccessor UnsafeAccessorKind"),
        ("System.Runtime.CompilerServices", "UnsafeAccessorType"),
        ("System.Runtime.Intrinsics", "Vector512"),
        ("System.Threading", "CancellationToken"),
        ("System.Threading.Tasks", "Task"),
        ("McDsl", "Estimate RunOptions NormalMethod SampleSet MomentsEstimate QuantilesEstimate HistogramEstimate"),
        ("McDsl", "EstimateWarnings CovarianceEstimate SensitivityEstimate VaryAllButOneEstimate"),
        ("McDsl.Runtime", "Argument InputArray InputKind Kernel KernelTraits Run Sample ScalarFallback"),
        ("McDsl.Runtime", "Margin Margins ScalarBatch Overflows Vector512Overflows VectorOverflows"),
        ("McDsl.Runtime", "Vector512Batch Vector512Lanes Vector512Math Vector512Operators Vector512Samples"),
        ("McDsl.Runtime", "GuardedKernel LaneArray Vector512Arrays VectorArrays"),
        ("McDsl.Runtime", "VectorBatch VectorLanes VectorMath VectorOperators VectorSamples"),
    }.SelectMany(row => row.Names.Split(' ').Select(name => (name, row.Namespace)))
        .ToDictionary(entry => entry.name, entry => entry.Namespace);

    public static bool IsAttribute(string name) =>
        name is "GeneratedCode" or "MethodImpl" or "UnsafeAccessor" or "UnsafeAccessorType" or "DynamicDependency";
}
