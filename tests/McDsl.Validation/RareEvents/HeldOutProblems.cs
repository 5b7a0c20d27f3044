using static System.Math;
using static McDsl.Validation.Exact;

namespace McDsl.Validation;

/// <summary>Problems that had no part in choosing the search's constants.</summary>
[MonteCarlo, AutoBias]
internal sealed partial class HeldOutProblems(int size)
{
    public int Size => size;

    [Normal(0, 1)] public double X { get; set; }
    [Normal(0, 1)] public double Y { get; set; }
    [Normal(0, 1, Count = nameof(Size))] public double[] Z { get; set; }
    [Gumbel(10, 2)] public double Flood { get; set; }
    [Weibull(8, 60)] public double Dyke { get; set; }
    [StudentT(0, 1, 3)] public double Shock { get; set; }
    [Binomial(0.1, 40)] public int Faults { get; set; }
    [Poisson(0.2, Count = nameof(Size))] public double[] Arrivals { get; set; }
    [Weibull(0.5, 1, Count = nameof(Size))] public double[] Jobs { get; set; }
    [Uniform(0, 1, Count = nameof(Size))] public double[] U { get; set; }

    public static Problem[] All()
    {
        static HeldOutProblems Of(int size) => new(size);
        var model = new HeldOutProblems(0);
        return
        [
            new("Diamond", 2, Any(2 * Tail(8.3 / Sqrt(2)), 2 * Tail(8.3 / Sqrt(2))), model.ProbabilityOfDiamond),
            new("Ellipse", 2, Integral(t => Exp(-0.5 / (Pow(Cos(t) / 5.6, 2) + Pow(Sin(t) / 6.1, 2))), 0, PI) / PI,
                model.ProbabilityOfEllipse),
            new("Petals", 2, Integral(t => Exp(-0.5 * Pow(6 + Cos(7 * t), 2)), 0, PI) / PI, model.ProbabilityOfPetals),
            new("Cubic", 2, Over(x => Tail(5.3 - (0.08 * x * x * x) + (0.1 * x * x))), model.ProbabilityOfCubic),
            new("Saddle", 3, Over(x => Over(y => Tail(5.2 + (0.2 * x * x) - (0.15 * y * y)))),
                Of(1).ProbabilityOfSaddle),
            new("Band", 2, Tail(5.4) - Tail(5.6), model.ProbabilityOfBand),
            new("Dyke", 2, Integral(x => Overtopped(x), 0, 120), model.ProbabilityOfOvertopping),
            new("Student", 2, Over(x => (Atan(Sqrt(3) / (300 - x)) - (Sqrt(
                3) * (300 - x) / (3 + Pow(300 - x, 2)))) / PI), model.ProbabilityOfStudent),
            new("Binomial", 2, Enumerable.Range(0, 41).Sum(k =>
                MathNet.Numerics.Distributions.Binomial.PMF(0.1, 40, k) * Tail(21.3 - k)), model.ProbabilityOfOverload),
            new("Bridge", 6, Any(Pow(Tail(3.6), 2), Pow(Tail(3.7), 2), Tail(2.9) * Tail(4.4)),
                Of(6).ProbabilityOfCutSets),
            new("Equicorrelated", 9, Over(x => Pow(Tail((3.3 - (0.8 * x)) / 0.6), 8)), Of(8).ProbabilityOfAllFail),
            new("ThreeOfTen", 10, AtLeast(3, 10, Tail(3.37)), Of(10).ProbabilityOfThreeFail),
            new("TwoProducts", 4, Exp(-17.3) / 2, Of(4).ProbabilityOfTwoProducts),
            new("Simplex", 8, Pow(0.7, 8) / 40320, Of(8).ProbabilityOfSimplex),
            new("Jobs5", 5, SumTail(5, x => Exp(-Sqrt(x)), 300), Of(5).ProbabilityOfBacklog),
            new("Arrivals60", 60, PoissonTail(12, 38), Of(60).ProbabilityOfRush),
            new("Portfolio", 51, Over(x => AtLeast(25, 50, Tail((2.6 - (0.5 * x)) / Sqrt(0.75)))),
                Of(50).ProbabilityOfPortfolio),
            new("Ruin150", 150, Passage(150, 1, -0.4, 1, 20, -45), Of(150).ProbabilityOfRuin),
            new("Bowl300", 301, Over(x => Tail(5.1 + (0.2 * x * x))), Of(300).ProbabilityOfBowl),
            new("Digital", 40, Exp(0.005) * Tail((33 / Sqrt(40)) - 0.1), Of(40).MeanOfDigital),
        ];

        static double Overtopped(double x) =>
            MathNet.Numerics.Distributions.Weibull.PDF(8, 60, x) * -MathNet.Numerics.SpecialFunctions.Expm1(
                -Exp((10 - x) / 2));
    }

    [Probability] public bool Diamond() => Abs(X) + Abs(Y) > 8.3;

    [Probability] public bool Ellipse() => Pow(X / 5.6, 2) + Pow(Y / 6.1, 2) > 1;

    [Probability] public bool Petals() => Sqrt((X * X) + (Y * Y)) > 6 + Cos(7 * Atan2(Y, X));

    [Probability] public bool Cubic() => Y > 5.3 - (0.08 * X * X * X) + (0.1 * X * X);

    [Probability] public bool Saddle() => Z[0] > 5.2 + (0.2 * X * X) - (0.15 * Y * Y);

    [Probability] public bool Band() => (0.6 * X) + (0.8 * Y) is > 5.4 and < 5.6;

    [Probability] public bool Overtopping() => Flood > Dyke;

    [Probability] public bool Student() => Shock + X > 300;

    [Probability] public bool Overload() => Faults + X > 21.3;

    [Probability]
    public bool CutSets() => (Z[0] > 3.6 && Z[1] > 3.6) || (Z[2] > 3.7 && Z[3] < -3.7) || (Z[4] > 2.9 && Z[5] > 4.4);

    [Probability]
    public bool AllFail()
    {
        double least = double.MaxValue;
        foreach (double z in Z)
        {
            least = Min(least, (0.8 * X) + (0.6 * z));
        }

        return least > 3.3;
    }

    [Probability] public bool ThreeFail() => Sums.Above(Z, 3.37) >= 3;

    [Probability] public bool TwoProducts() => (Z[0] * Z[1]) + (Z[2] * Z[3]) > 17.3;

    [Probability] public bool Simplex() => Sums.Of(U) < 0.7;

    [Probability] public bool Backlog() => Sums.Of(Jobs) > 300;

    [Probability] public bool Rush() => Sums.Of(Arrivals) >= 38;

    [Probability] public bool Portfolio() => Sums.Above(Z, (2.6 - (0.5 * X)) / Sqrt(0.75)) >= 25;

    [Probability] public bool Ruin() => Sums.Passes(Z, 1, -0.4, 1, 20);

    [Probability] public bool Bowl() => Sums.Of(Z) / Sqrt(300) > 5.1 + (0.2 * X * X);

    [Mean] public double Digital() => Sums.Of(Z) > 33 ? Exp(0.1 * Sums.Of(Z) / Sqrt(40)) : 0;
}
