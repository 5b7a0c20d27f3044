using static System.Math;
using static McDsl.Validation.Exact;
using static McDsl.Validation.OpaqueModel;
using static McDsl.Validation.RegionProblems;

namespace McDsl.Validation;

/// <summary>Relatives of <see cref="RegionProblems"/> that had no part in designing the search for regions.</summary>
internal static class HeldOutRegionProblems
{
    // The regions of "Stakes" overlap in less than 1e-5 of its mean, which is left out.
    public static Problem[] All() =>
    [
        Of(120, 15, (x, k) => Strided(x, k, 15) / Sqrt(8), 5.5).Probability("Strided", AnyOf(15, Tail(5.5))),
        Of(78, 12, (x, k) => Sums.Of(x[(k * (k + 1) / 2)..((k + 1) * (k + 2) / 2)]) / Sqrt(k + 1), 4.5)
            .Probability("Uneven", AnyOf(12, Tail(4.5))),
        Of(64, 8, (x, k) => Abs(Walsh(x, (5 * k) + 3)), 6).Probability("Walsh", AnyOf(8, 2 * Tail(6))),
        Of(200, 25, (x, k) => BlockScore(x, k, 25) - (k == 0 ? 0 : 0.7), 4.6)
            .Probability("OneAndMany", Any(Tail(4.6), AnyOf(24, Tail(5.3)))),
        Of(48, 8, (x, k) => x[(6 * k)..((6 * k) + 6)].Aggregate((a, b) => a * b), 50, Distribution.LogNormal(0, 0.3))
            .Probability("Products", AnyOf(8, Tail(Log(50) / (0.3 * Sqrt(6))))),
        Of(70, 7, (x, k) => -BlockSum(x, k, 7), -6, Distribution.Gamma(2, 1))
            .Probability("Spares", AnyOf(7, 1 - GammaTail(20, 6))),
        Of(50, 10, (x, k) => Floor(10 * BlockScore(x, k, 10)), 49.5).Probability("Rounded", AnyOf(10, Tail(5))),
        Of(150, 5, (x, k) => BlockSum(x, k, 5), 13.5, Distribution.Bernoulli(0.1))
            .Probability("Votes", AnyOf(5, AtLeast(14, 30, 0.1))),
        Of(40, 8, (x, k) => BlockSum(x, k, 8), 150, Distribution.LogNormal(0, 1))
            .Probability("Claims", AnyOf(8, SumTail(5, x => Tail(Log(x)), 150))),
        Of(80, 16, (x, k) => Exp(BlockScore(x, k, 16)), Exp(5))
            .Mean("Options", Integral(t => Exp(t) * AnyOf(16, Tail(t)), 5, 13)),
        Of(40, 8, (x, k) => BlockSum(x, k, 8), 26.5, Distribution.Binomial(0.2, 10))
            .Probability("Batches", AnyOf(8, AtLeast(27, 50, 0.2))),
        Of(30, 30, (x, k) => Abs(x[k]) * (1 + (0.01 * k)), 18, Distribution.Laplace(0, 1))
            .Probability("Gusts", Any(Enumerable.Range(0, 30).Select(k => Exp(-18 / (1 + (0.01 * k)))))),
        Of(144, 12, (x, k) => x[(12 * k)..((12 * k) + 12)].Aggregate((a, b) => b - (0.7 * a)), 7)
            .Probability("Echoes", AnyOf(12, Tail(7 / Sqrt((1 - Pow(0.49, 12)) / 0.51)))),
        Of(90, 9, (x, k) => Pow(3, k) * (BlockScore(x, k, 9) - 4.5 - (0.2 * k)), 0)
            .Mean("Stakes", Enumerable.Range(0, 9).Sum(k => Pow(3, k) * Excess(4.5 + (0.2 * k)))),
    ];

    private static double Strided(double[] x, int first, int stride)
    {
        double sum = 0;
        for (int i = first; i < x.Length; i += stride)
        {
            sum += x[i];
        }

        return sum;
    }

    private static double Walsh(double[] x, int row)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += int.PopCount(i & row) % 2 == 0 ? x[i] : -x[i];
        }

        return sum / Sqrt(x.Length);
    }
}
