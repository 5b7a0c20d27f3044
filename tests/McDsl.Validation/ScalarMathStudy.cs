using System.Globalization;
using System.Runtime.Intrinsics.X86;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Validation;

/// <summary>
/// Counts the arguments at which the laws' scalar functions differ from the platform's, which release 0.1.0 used.
/// </summary>
internal sealed class ScalarMathStudy : IStudy
{
    public string Name => "scalar-math";

    public string Description => "[COUNT]  The laws' Exp, Log, Pow and log gamma against glibc's, bit for bit";

    public bool Run(string[] arguments)
    {
        long count = arguments is [string given] ? long.Parse(given, CultureInfo.InvariantCulture) : 100_000_000;
        if (!OperatingSystem.IsLinux() || !Fma.IsSupported)
        {
            Console.Error.WriteLine("This study needs glibc 2.28 or later, on an x64 processor with FMA.");
            return false;
        }

        var random = new Random(1);

        // Any double but a signalling NaN, which no arithmetic makes.
        double Any() => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)) is var x
            && double.IsNaN(x) ? double.NaN : x;
        double Signed(double size) => size * ((2 * random.NextDouble()) - 1);
        double Scaled(int least, int most) => Math.ScaleB(Signed(1), random.Next(least, most));
        double Exponent() => random.Next(4) switch
        {
            0 => Any(),
            1 => Signed(760),
            2 => Signed(40),
            _ => Scaled(-60, 4),
        };
        double Base() => random.Next(4) switch
        {
            0 => Any(),
            1 => 1 + Scaled(-54, 0),
            2 => random.NextDouble(),
            _ => Math.Abs(Scaled(-40, 40)),
        };
        (double, double) Power() => Base() is var x && random.Next(4) is var kind && kind == 0 ? (x, Exponent())
            : kind == 1 ? (Signed(x), random.Next(-5, 6))
            : (x, Signed(760) / Math.Log(x));

        long Differences(
            string name, long points, Func<(double, double)> pick, Func<double, double, (double, double)> both)
        {
            long found = 0;
            for (long i = 0; i < points; i++)
            {
                (double x, double y) = pick();
                (double ours, double theirs) = both(x, y);
                found += ours.Equals(theirs) && (ours != 0 || 1 / ours == 1 / theirs) ? 0 : 1;
            }

            Console.WriteLine($"{name,-14}{found,10:N0} of {points:N0} differ");
            return found;
        }

        long differences = Differences("Exp", count, () => (Exponent(), 0), (x, _) => (ScalarMath.Exp(x), Math.Exp(x)))
            + Differences("Log", count, () => (Base(), 0), (x, _) => (ScalarMath.Log(x), Math.Log(x)))
            + Differences("Pow", count, Power, (x, y) => (ScalarMath.Pow(x, y), Math.Pow(x, y)))
            + Differences(
                "LogFactorial",
                count / 10,
                () => (0.1 + Math.Abs(Scaled(-4, 60)), 0),
                (x, _) => (Special.LogFactorial(x), MathNet.Numerics.SpecialFunctions.GammaLn(1 + x)));

        // For information: glibc's own is not always the nearest double.
        Differences(
            "Acot", count / 10, () => (Math.Abs(Scaled(-8, 12)), 0), (x, _) => (ScalarMath.Acot(x), Math.Atan2(1, x)));
        return differences == 0;
    }
}
