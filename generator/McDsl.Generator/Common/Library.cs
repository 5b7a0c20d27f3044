using System.Text;

namespace McDsl.Generator.Common;

/// <summary>
/// The library types that generated code names. Each is written between marks, which <see cref="Resolve"/> turns into
/// the short name, or the full one where the user's code gives the short one another meaning.
/// </summary>
internal static class Library
{
    public const string Open = "\u0001";
    public const string Close = "\u0002";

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

    /// <summary>One of the names in <see cref="NamespaceOf"/>.</summary>
    public static string Name(string name) => Open + name + Close;

    public static bool IsAttribute(string name) =>
        name is "GeneratedCode" or "MethodImpl" or "UnsafeAccessor" or "UnsafeAccessorType" or "DynamicDependency";

    /// <summary>Removes the marks, and collects the namespaces that the short names need.</summary>
    public static string Resolve(string text, IReadOnlyCollection<string> shadowed, ISet<string> usings)
    {
        var result = new StringBuilder(text.Length);
        int done = 0;
        for (int open; (open = text.IndexOf(Open[0], done)) >= 0;)
        {
            int close = text.IndexOf(Close[0], open);
            string name = text.Substring(open + 1, close - open - 1);
            result.Append(text, done, open - done);
            if (shadowed.Contains(name))
            {
                result.Append("global::").Append(NamespaceOf[name]).Append('.');
            }
            else
            {
                usings.Add(NamespaceOf[name]);
            }

            result.Append(name);
            done = close + 1;
        }

        return result.Append(text, done, text.Length - done).ToString();
    }
}
