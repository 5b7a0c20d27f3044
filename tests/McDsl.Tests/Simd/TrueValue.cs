using System.Globalization;

namespace McDsl.Tests.Simd;

/// <summary>A row of a table from scripts/tabulate_functions.py: the true value is Nearest plus Excess ulps.</summary>
internal readonly record struct TrueValue(double X, double Y, double Nearest, double Excess)
{
    /// <summary>The rows of a table, by the name of the function.</summary>
    public static ILookup<string, TrueValue> Read(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split('\t')).ToLookup(
            cells => cells[0],
            cells => new TrueValue(Parse(cells[1]), Parse(cells[2]), Parse(cells[3]), Parse(cells[4])));

    /// <summary>How many ulps a result is from the true value: infinitely many if it is NaN.</summary>
    public double ErrorOf(double result) => double.IsNaN(result)
        ? double.PositiveInfinity
        : Math.Abs(((result - Nearest) / VectorFunction.Ulp(Nearest)) - Excess);

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
