using System.Globalization;
using CsCheck;

namespace McDsl.Generator.Tests;

/// <summary>
/// Which cases a fuzzer tries: a few by default, or those in the range that MCDSL_FUZZ gives, such as 0..10000. Each
/// case has its own seed, so one that fails can be run alone.
/// </summary>
internal static class FuzzRun
{
    public static IEnumerable<int> Cases(int byDefault) =>
        Environment.GetEnvironmentVariable("MCDSL_FUZZ")?.Split("..") is [var from, var to]
            ? Enumerable.Range(Parse(from), Parse(to) - Parse(from))
            : Enumerable.Range(0, byDefault);

    public static T Draw<T>(this Gen<T> generator, int number) =>
        generator.Generate(new PCG(1, unchecked((ulong)(number + 1) * 0x9E3779B97F4A7C15)), null, out _);

    public static void AssertNone(List<(string Fault, string Source)> failures) => Assert.True(
        failures.Count == 0,
        $"{failures.Count} failed.\n{string.Join("\n", failures.Take(12).Select(failure => failure.Fault))}\n"
            + $"The shortest: {failures.OrderBy(failure => failure.Source.Length).FirstOrDefault()}");

    private static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
