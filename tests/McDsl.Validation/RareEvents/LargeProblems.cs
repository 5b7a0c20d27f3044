using static System.Math;
using static McDsl.Validation.Exact;

namespace McDsl.Validation;

/// <summary>Events of 10 to 1,000 inputs.</summary>
[MonteCarlo, AutoBias]
internal sealed partial class LargeProblems(int size)
{
    public int Size => size;

    [Normal(0, 1, Count = nameof(Size))] public double[] Z { get; set; }
    [Exponential(1, Count = nameof(Size))] public double[] Waits { get; set; }
    [LogNormal(0, 1, Count = nameof(Size))] public double[] Claims { get; set; }
    [Bernoulli(0.01, Count = nameof(Size))] public double[] Defaults { get; set; }

    public static Problem[] All()
    {
        static LargeProblems Of(int size) => new(size);
        double norm = Sqrt(Enumerable.Range(0, 1000).Sum(i => Pow(0.2 + Cos(2.1 * i), 2)));
        return
        [
            new("Plane1000", 1000, Tail(184 / norm), Of(1000).ProbabilityOfPlane),
            new("TwoSided50", 50, 2 * Tail(35 / Sqrt(50)), Of(50).ProbabilityOfTwoSided),
            new("Sphere30", 30, GammaTail(15, 50), Of(30).ProbabilityOfSphere),
            new("Paraboloid20", 20, Integral(s => Paraboloid(s), 0, 150), Of(20).ProbabilityOfParaboloid),
            new("Waits200", 200, GammaTail(200, 290), Of(200).ProbabilityOfLongWait),
            new("Claims10", 10, SumTail(10, x => Tail(Log(x)), 200), Of(10).ProbabilityOfRuin),
            new("Series20", 20, Any(Enumerable.Range(0, 20).Select(i => Tail(5 + (0.002 * i)))),
                Of(20).ProbabilityOfSeries),
            new("Series200", 200, Any(Enumerable.Range(0, 200).Select(i => Tail(5 + (0.002 * i)))),
                Of(200).ProbabilityOfSeries),
            new("FiveOf50", 50, AtLeast(5, 50, Tail(3)), Of(50).ProbabilityOfFiveFail),
            new("Defaults100", 100, AtLeast(12, 100, 0.01), Of(100).ProbabilityOfManyDefaults),
            new("Parallel40", 40, Pow(Tail(15 / Sqrt(20)), 2), Of(40).ProbabilityOfBothHalves),
            new("Decoy30", 30, Any(Tail(4.5), Tail(6)), Of(30).ProbabilityOfDecoy),
            new("Walk100", 100, Passage(100, 1, 0, 1, 50, -40), Of(100).ProbabilityOfWalk),
            new("Reverting200", 200, Passage(200, 0.9, 0, 1, 12, -14), Of(200).ProbabilityOfReverting),
        ];

        static double Paraboloid(double s) =>
            MathNet.Numerics.Distributions.ChiSquared.PDF(19, s) * Tail(3 + (0.15 * s));
    }

    [Probability] public bool Plane() => Sums.Dot(Z, 1, 0.2, 2.1) > 184;

    [Probability] public bool TwoSided() => Pow(Sums.Of(Z), 2) > 35 * 35;

    [Probability] public bool Sphere() => Sums.OfSquares(Z) > 100;

    [Probability] public bool Paraboloid() => Z[0] > 3 + (0.15 * (Sums.OfSquares(Z) - (Z[0] * Z[0])));

    [Probability] public bool LongWait() => Sums.Of(Waits) > 290;

    [Probability] public bool Ruin() => Sums.Of(Claims) > 200;

    [Probability]
    public bool Series()
    {
        for (int i = 0; i < Z.Length; i++)
        {
            if (Z[i] > 5 + (0.002 * i))
            {
                return true;
            }
        }

        return false;
    }

    [Probability] public bool FiveFail() => Sums.Above(Z, 3) >= 5;

    [Probability] public bool ManyDefaults() => Sums.Of(Defaults) >= 12;

    [Probability] public bool BothHalves() => Sums.Dot(Z, 0.5, 0.5, PI) > 15 && Sums.Dot(Z, -0.5, 0.5, PI) > 15;

    [Probability]
    public bool Decoy()
    {
        double all = Sums.Of(Z) / Sqrt(30), alternating = Sums.Dot(Z, 1, 0, PI) / Sqrt(30);
        return new[] { all <= 3.5 ? 1.5 - (0.05 * all) : 4.5 - all, 0.15 * (6 - alternating) }.Min() < 0;
    }

    [Probability] public bool Walk() => Sums.Passes(Z, 1, 0, 1, 50);

    [Probability] public bool Reverting() => Sums.Passes(Z, 0.9, 0, 1, 12);
}
