using static System.Math;
using static McDsl.Validation.Exact;

namespace McDsl.Validation;

/// <summary>Awkward regions of a few inputs, and awkward laws.</summary>
[MonteCarlo, AutoBias]
[Correlation(nameof(Load), nameof(Resistance), 0.6)]
internal sealed partial class ShapeProblems
{
    [Normal(0, 1)] public double X { get; set; }
    [Normal(0, 1)] public double Y { get; set; }
    [Normal(0, 1)] public double Z { get; set; }
    [Normal(0, 1, Count = 5)] public double[] Five { get; set; }
    [Uniform(0, 1, Count = 3)] public double[] Cube { get; set; }
    [Cauchy(0, 1, Count = 2)] public double[] Wild { get; set; }
    [Gamma(0.5, 1, Count = 3)] public double[] Skewed { get; set; }
    [Poisson(3)] public int Calls { get; set; }
    [Poisson(5)] public int Visits { get; set; }
    [Bernoulli(1e-4)] public bool Pump { get; set; }
    [Bernoulli(1e-3)] public bool Valve { get; set; }
    [Bernoulli(1e-5)] public bool Diesel { get; set; }
    [Bernoulli(3e-12)] public bool Meteor { get; set; }
    [LogNormal(0, 0.3)] public double Load { get; set; }
    [LogNormal(1.5, 0.1)] public double Resistance { get; set; }
    [Pareto(1, 3)] public double Claim { get; set; }
    [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] Joint { get; set; }

    private double[] Means { get; } = [1, 2, 3];

    private double[,] Covariances { get; } = { { 1, 0.5, 0.2 }, { 0.5, 2, -0.3 }, { 0.2, -0.3, 1.5 } };

    public static Problem[] All()
    {
        var model = new ShapeProblems();
        return
        [
            new("OneInput", 1, Tail(7.94), model.ProbabilityOfOneInput),
            new("Square", 1, Tail(5.1) + Tail(4.9), model.ProbabilityOfSquare),
            new("Product", 2, 2 * Over(x => Tail(15 / x), 0), model.ProbabilityOfProduct),
            new("Triple", 3, 4 * Over(x => Over(y => Tail(30 / (x * y)), 0), 0), model.ProbabilityOfTriple),
            new("Concave", 2, Over(x => Tail(6 - (0.3 * (x - 0.1) * (x - 0.1)))), model.ProbabilityOfConcave),
            new("Wavy", 2, Over(x => Tail(5 + Sin(4 * x))), model.ProbabilityOfWavy),
            new("Wedge", 2, Over(x => Tail(4 + (3 * Abs(x)))), model.ProbabilityOfWedge),
            new("Circle", 2, Exp(-18), model.ProbabilityOfCircle),
            new("Sphere", 5, GammaTail(2.5, 24.5), model.ProbabilityOfSphere),
            new("Island", 2, Integral(t => Island(t), -PI / 2, PI / 2), model.ProbabilityOfIsland),
            new("Slab", 2, (Tail(0.99) - Tail(1.01)) * Tail(4), model.ProbabilityOfSlab),
            new("Parallel", 3, Tail(3) * Tail(4) * Tail(2.5), model.ProbabilityOfParallel),
            new("ParallelFive", 5, Pow(Tail(2.5), 5), model.ProbabilityOfParallelFive),
            new("TwoOfFive", 5, AtLeast(2, 5, Tail(4)), model.ProbabilityOfTwoOfFive),
            new("HiddenDecoy", 2, Any(Tail(4.2), Tail(5.5)), model.ProbabilityOfHiddenDecoy),
            new("Plateau", 2, Tail(6), model.ProbabilityOfPlateau),
            new("NaNRegion", 2, Over(x => Tail(7 - Sqrt(x)), 0), model.ProbabilityOfNaNRegion),
            new("Common", 2, Tail(0.5 / Sqrt(2)), model.ProbabilityOfCommon),
            new("CubeCorner", 3, Pow(0.001, 3) / 6, model.ProbabilityOfCubeCorner),
            new("Cauchy", 2, Atan(2 / 1e7) / PI, model.ProbabilityOfCauchy),
            new("Gamma", 3, GammaTail(1.5, 25), model.ProbabilityOfGamma),
            new("Counts", 2, PoissonTail(8, 32), model.ProbabilityOfCounts),
            new("FaultTree", 4, Any(1e-12, 3e-12), model.ProbabilityOfFaultTree),
            new("Switched", 2, (1e-4 * Tail(3)) + ((1 - 1e-4) * Tail(5.2)), model.ProbabilityOfSwitched),
            new("Correlated", 2, Tail(1.5 / Sqrt(0.09 + 0.01 - 0.036)), model.ProbabilityOfCorrelated),
            new("Multivariate", 3, Tail(14 / Sqrt(5.3)), model.ProbabilityOfMultivariate),
            new("Payoff", 2, Sqrt(2) * (Bell(8 / Sqrt(2)) - (8 / Sqrt(2) * Tail(8 / Sqrt(2)))), model.MeanOfPayoff),
            new("HeavyPayoff", 1, 0.5e-6, model.MeanOfHeavyPayoff),
        ];

        static double Island(double t) =>
            0.5 * Cos(t) * Bell(3 + (0.5 * Sin(t))) * (Tail(4 - (0.5 * Cos(t))) - Tail(4 + (0.5 * Cos(t))));
    }

    [Probability] public bool OneInput() => X > 7.94;

    [Probability] public bool Square() => (X - 0.1) * (X - 0.1) > 25;

    [Probability] public bool Product() => X * Y > 15;

    [Probability] public bool Triple() => X * Y * Z > 30;

    [Probability] public bool Concave() => Y > 6 - (0.3 * (X - 0.1) * (X - 0.1));

    [Probability] public bool Wavy() => Y > 5 + Sin(4 * X);

    [Probability] public bool Wedge() => Y > 4 + (3 * Abs(X));

    [Probability] public bool Circle() => (X * X) + (Y * Y) > 36;

    [Probability] public bool Sphere() => Sums.OfSquares(Five) > 49;

    [Probability] public bool Island() => ((X - 3) * (X - 3)) + ((Y - 4) * (Y - 4)) < 0.25;

    [Probability] public bool Slab() => X > 4 && Abs(Y - 1) < 0.01;

    [Probability] public bool Parallel() => X > 3 && Y > 4 && Z < -2.5;

    [Probability] public bool ParallelFive() => Five.Min() > 2.5;

    [Probability] public bool TwoOfFive() => Sums.Above(Five, 4) >= 2;

    // One arm as far as the generator can see.
    [Probability]
    public bool HiddenDecoy() => new[] { X <= 3 ? 1.5 - (0.05 * X) : 4.2 - X, 0.15 * (5.5 - Y) }.Min() < 0;

    [Probability] public bool Plateau() => Floor((X + Y) / Sqrt(2) / 6) >= 1;

    [Probability] public bool NaNRegion() => Sqrt(X) + Y > 7;

    [Probability] public bool Common() => X + Y > 0.5;

    [Probability] public bool CubeCorner() => Sums.Of(Cube) > 2.999;

    [Probability] public bool Cauchy() => Wild[0] + Wild[1] > 1e7;

    [Probability] public bool Gamma() => Sums.Of(Skewed) > 25;

    [Probability] public bool Counts() => Calls + Visits >= 32;

    [Probability] public bool FaultTree() => (Pump && Valve && Diesel) || Meteor;

    [Probability] public bool Switched() => X > (Pump ? 3 : 5.2);

    [Probability] public bool Correlated() => Load > Resistance;

    [Probability] public bool Multivariate() => Joint[0] + Joint[1] + Joint[2] > 20;

    [Mean] public double Payoff() => Max(X + Y - 8, 0);

    [Mean] public double HeavyPayoff() => Max(Claim - 1000, 0);
}
