using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

/// <summary>
/// Compares the laws with mpmath's values in reference.tsv, which scripts/distribution_table.py writes.
/// </summary>
public class ReferenceTableTests
{
    private const double Tolerance = 1e-9;

    private static readonly ILookup<string, double[]> Rows = File
        .ReadLines(Path.Combine(AppContext.BaseDirectory, "Distributions", "reference.tsv"))
        .Skip(1)
        .Select(line => line.Split('\t'))
        .ToLookup(cells => cells[0], cells => Numbers(string.Join(' ', cells[1..])));

    public static TheoryData<string> Names => [.. Rows.Select(rows => rows.Key)];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryRowIsMatched(string name)
    {
        Distribution law = Parse(name);
        List<string> misses = [];
        foreach (double[] row in Rows[name])
        {
            void Check(string what, double expected, double actual, double absolute = 0)
            {
                if (!IsClose(expected, actual, Tolerance, absolute))
                {
                    misses.Add($"{what} at tail {row[0]} is {actual}, not {expected}");
                }
            }

            if (row is [0, double mean, double variance])
            {
                Check("Mean", mean, law.Mean);
                Check("Variance", variance, law.Variance);
            }
            else if (row is [double tail, double x, double logDensity, double beyond])
            {
                double[] bulk = [.. Enumerable.Repeat(tail, 16)];
                law.Invert(bulk);
                Check("The quantile", x, law.At(tail));
                Check("The bulk quantile", x, bulk[0]);
                Check("The tail", beyond, law.Beyond(x, tail), absolute: 1e-320);
                Check("LogDensity", logDensity, law.LogDensity(x), absolute: 1e-13);
                Check("Density", Math.Exp(logDensity), law.Density(x), absolute: 1e-320);
            }
        }

        Assert.True(misses.Count == 0, string.Join('\n', misses));
    }
}
