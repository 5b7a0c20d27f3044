using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static McDsl.Distribution;
using MathNetLaw = MathNet.Numerics.Distributions;

namespace McDsl.Tests.Distributions;

/// <summary>A hash of what each law computes, by its public members.</summary>
internal static class LawBits
{
    /// <summary>Their own functions call the platform's math library.</summary>
    private static readonly string[] OfThePlatform =
    [
        "from a quantile", "from a density", "from a singular density", "truncated density", "rejection",
        "Math.NET inverse Gaussian",
    ];

    private static readonly Dictionary<string, Func<Distribution>> Others = new()
    {
        ["log-normal by moments"] = () => LogNormalByMoments(500, 270),
        ["gamma by moments"] = () => GammaByMoments(8, 3),
        ["Gumbel by moments"] = () => GumbelByMoments(8, 3),
        ["Weibull by moments"] = () => WeibullByMoments(8, 3),
        ["rational quantile"] = () => FromQuantile(p => p / (2 - p)),
        ["power tails"] = () => FromDensity(x => 1 / (1 + (x * x * x * x)), double.NegativeInfinity, 9),
        ["pole"] = () => FromDensity(x => 1 / Math.Sqrt(x), 0, 3),
        ["rejected ramp"] = () => Rejection(x => x < 1 ? x : 0, Exponential(1), 3),
        ["Math.NET inverse gamma"] = () => FromMathNet(new MathNetLaw.InverseGamma(11, 10)),
    };

    /// <summary>Reads as "name, a tab, hash".</summary>
    public static IEnumerable<string> Lines() => Catalogue.Names.Except(OfThePlatform)
        .Select(name => $"{name}\t{Of(Catalogue.Get(name))}")
        .Concat(Others.Select(other => $"{other.Key}\t{Of(other.Value())}"));

    /// <summary>Processors differ in the bits of a NaN, so all count as one.</summary>
    public static string Hash(IEnumerable<double> numbers)
    {
        long[] bits = [.. numbers.Select(x => double.IsNaN(x) ? -1 : BitConverter.DoubleToInt64Bits(x))];
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(bits.AsSpan())), 0, 8);
    }

    private static string Of(Distribution law)
    {
        double[] draws = law.Draws(256);
        return Hash([.. draws, law.Mean, law.Variance, law.Quantile(1e-9), .. draws[..8].Select(law.Survival)]);
    }
}
