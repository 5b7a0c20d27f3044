using static System.Math;
using static McDsl.Validation.Exact;
using static McDsl.Validation.OpaqueModel;

namespace McDsl.Validation;

/// <summary>Events of 3 to 50 failure regions, all within one opaque call.</summary>
internal static class RegionProblems
{
    private static readonly Distribution Normal = Distribution.Normal(0, 1);

    public static Problem[] All() =>
    [
        Blocks(10, 30), Blocks(10, 100), Blocks(10, 300), Blocks(3, 12), Blocks(3, 300), Blocks(10, 10),
        Blocks(50, 100), Blocks(50, 300),
        Of(100, 20, (x, k) => Abs(BlockScore(x, k, 20)), 5).Probability("TwoSided", AnyOf(20, 2 * Tail(5))),
        Of(100, 20, (x, k) => BlockScore(x, k, 20) - (0.08 * k), 4.8)
            .Probability("Graded", Any(Enumerable.Range(0, 20).Select(k => Tail(4.8 + (0.08 * k))))),

        // Near the origin the shallowest arm is the largest, and hides the others.
        Of(60, 6, (x, k) => (BlockScore(x, k, 6) - 5) * Pow(2, k), 0).Probability("Slopes", AnyOf(6, Tail(5))),
        Cosines(10, 60), Cosines(5, 200),
        Of(51, 10, (x, k) => (0.6 * x[50]) + (0.8 * BlockScore(x, k, 10)), 5)
            .Probability("Factor", Over(z => AnyOf(10, Tail((5 - (0.6 * z)) / 0.8)))),
        Waits(10, 50, 25), Waits(5, 100, 50),
        Of(40, 10, (x, k) => Dot(x[(4 * k)..((4 * k) + 4)], x[(4 * k)..((4 * k) + 4)]), 36)
            .Probability("Squares", AnyOf(10, GammaTail(2, 18))),
        Of(60, 6, (x, k) => BlockSum(x, k, 6), 28.5, Distribution.Poisson(1))
            .Probability("Counts", AnyOf(6, PoissonTail(10, 29))),
        Of(100, 10, (x, k) => BlockScore(x, k, 10), 5).Mean("Payoff", Integral(t => AnyOf(10, Tail(t)), 5, 12)),
        new OpaqueModel(60, Normal, x => Enumerable.Range(0, 10).Sum(k => Max(BlockScore(x, k, 10) - 5, 0)), 0)
            .Mean("Layers", 10 * Excess(5)),
        Of(30, 10, (x, k) => BlockScore(x, k, 10) > 5 ? 1 : 0, 0.5).Probability("Verdict", AnyOf(10, Tail(5))),
        Of(40, 40, (x, k) => x[k], 15, Distribution.Exponential(1)).Probability("Singles", AnyOf(40, Exp(-15))),
        Of(72, 12, (x, k) => BlockSum(x, k, 12), 5.7, Distribution.Uniform(0, 1))
            .Probability("Uniforms", AnyOf(12, Pow(0.3, 6) / 720)),

        // Thirty directions in a plane, whose safe side is a regular polygon.
        Of(20, 30, (x, k) => (Cos(PI * k / 15) * BlockScore(x, 0, 2)) + (Sin(PI * k / 15) * BlockScore(x, 1, 2)), 5)
            .Probability("Polygon", 30 / PI * Integral(t => Exp(-12.5 / Pow(Cos(t), 2)), 0, PI / 30)),

        // Rings. A sum of two products of normals has Laplace's law.
        Of(50, 25, (x, k) => Sqrt(Pow(x[2 * k], 2) + Pow(x[(2 * k) + 1], 2)), 5.5)
            .Probability("Amplitudes", AnyOf(25, Exp(-5.5 * 5.5 / 2))),
        Of(24, 12, (x, k) => Pow(x[2 * k], 2) + (0.85 * Pow(x[(2 * k) + 1], 2)), 30).Probability(
            "Ellipses", AnyOf(12, 2 / PI * Integral(t => Exp(-15 / (1 - (0.15 * Pow(Sin(t), 2)))), 0, PI / 2))),
        Of(32, 8, (x, k) => (x[4 * k] * x[(4 * k) + 1]) + (x[(4 * k) + 2] * x[(4 * k) + 3]), 14)
            .Probability("Saddles", AnyOf(8, Exp(-14) / 2)),

        // Corners.
        Of(60, 6, (x, k) => Min(BlockScore(x, 2 * k, 12), BlockScore(x, (2 * k) + 1, 12)), 3.3)
            .Probability("Pairs", AnyOf(6, Pow(Tail(3.3), 2))),
        Of(30, 5, (x, k) => -Largest(3, j => -BlockScore(x, (3 * k) + j, 15)), 2.5)
            .Probability("Triples", AnyOf(5, Pow(Tail(2.5), 3))),
    ];

    /// <summary>The largest of some independent standardised sums of normal inputs is above 5.</summary>
    public static Problem Blocks(int regions, int inputs) =>
        Of(inputs, regions, (x, k) => BlockScore(x, k, regions), 5)
            .Probability($"Blocks{regions}x{inputs / regions}", AnyOf(regions, Tail(5)));

    /// <summary>The same with orthogonal directions that each take in every input.</summary>
    public static Problem Cosines(int regions, int inputs)
    {
        double[] Direction(int k) =>
            [.. Enumerable.Range(0, inputs).Select(i => Sqrt(2.0 / inputs) * Cos(PI * (k + 1) * (i + 0.5) / inputs))];
        double[][] directions = [.. Enumerable.Range(0, regions).Select(Direction)];
        return Of(inputs, regions, (x, k) => Dot(x, directions[k]), 5)
            .Probability($"Cosines{regions}", AnyOf(regions, Tail(5)));
    }

    /// <summary>A model whose solver returns the largest of some arms.</summary>
    public static OpaqueModel Of(
        int inputs, int arms, Func<double[], int, double> arm, double limit, Distribution law = null) =>
        new(inputs, law ?? Normal, x => Largest(arms, k => arm(x, k)), limit);

    private static Problem Waits(int regions, int inputs, double limit) =>
        Of(inputs, regions, (x, k) => BlockSum(x, k, regions), limit, Distribution.Exponential(1))
            .Probability($"Waits{regions}x{inputs / regions}", AnyOf(regions, GammaTail(inputs / regions, limit)));
}
