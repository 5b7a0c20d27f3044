using System.Reflection;

namespace McDsl.Tests;

/// <summary>
/// Marks a static method that runs something and returns its numbers, which must never differ by a bit.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FingerprintAttribute : Attribute;

/// <summary>
/// Collects every <c>static IEnumerable&lt;double&gt; Name(RunOptions options)</c> that is so marked.
/// </summary>
internal static class Fingerprints
{
    public static string[] All(int threads) =>
    [
        .. typeof(Fingerprints).Assembly.GetTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(method => method.IsDefined(typeof(FingerprintAttribute)))
            .Select(method => $"{method.DeclaringType.Name}.{method.Name}: {Bits(method, threads)}")
            .Order(StringComparer.Ordinal),
    ];

    public static IEnumerable<double> Of(params Estimate[] estimates) => estimates.SelectMany(estimate =>
        new[] { estimate.Value, estimate.StandardError, estimate.Lower, estimate.Upper, estimate.Samples });

    private static string Bits(MethodInfo method, int threads)
    {
        var numbers = (IEnumerable<double>)method.Invoke(null, [new RunOptions { Seed = 11, Threads = threads }]);
        return string.Join(' ', numbers.Select(number => BitConverter.DoubleToInt64Bits(number).ToString("x", null)));
    }
}
