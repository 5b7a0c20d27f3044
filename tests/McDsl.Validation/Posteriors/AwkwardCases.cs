namespace McDsl.Validation.Posteriors;

/// <summary>Only the sum of two inputs is observed, to 1e-5.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class RidgeChains : PosteriorCase
{
    [Normal(0, 1)] public double A { get; set; }
    [Normal(0, 1)] public double B { get; set; }

    public override Distribution Exact => Distribution.Normal(0.5, Math.Sqrt(0.5));

    public override double LogLikelihood() => -0.5 * Square((A + B - 1) / 1e-5);

    public override double Y() => A;
}

/// <summary>Only the product of two inputs is observed, to 3 %.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class HyperbolaChains : PosteriorCase
{
    [Uniform(0.2, 5)] public double A { get; set; }
    [Uniform(0, 10)] public double B { get; set; }

    public override Distribution Exact => Distribution.FromDensity(a => 1 / a, 0.2, 5);

    public override double LogLikelihood() => -0.5 * Square(((A * B) - 1) / 0.03);

    public override double Y() => A;
}

/// <summary>A circle of radius 5 and thickness 0.2. The output is the angle.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class RingChains : PosteriorCase
{
    [Normal(0, 5)] public double A { get; set; }
    [Normal(0, 5)] public double B { get; set; }

    public override Distribution Exact => Distribution.Uniform(-Math.PI, Math.PI);

    public override double LogLikelihood() => -0.5 * Square((Math.Sqrt((A * A) + (B * B)) - 5) / 0.2);

    public override double Y() => Math.Atan2(B, A);
}

/// <summary>Six inputs must be in order, as 1 draw in 720 is.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class OrderedChains : PosteriorCase
{
    [Uniform(0, 1, Count = 6)] public double[] X { get; set; }

    public override Distribution Exact => Distribution.Beta(2, 5);

    public override double LogLikelihood() =>
        X[0] < X[1] && X[1] < X[2] && X[2] < X[3] && X[3] < X[4] && X[4] < X[5] ? 0 : double.NegativeInfinity;

    public override double Y() => X[1];
}

/// <summary>Twelve observations of unknown mean and deviation, with mean 3 and squares 11 about it.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class StudentChains : PosteriorCase
{
    [Uniform(-1000, 1000)] public double Mean { get; set; }
    [Uniform(-10, 10)] public double LogDeviation { get; set; }

    public override Distribution Exact => Distribution.StudentT(3, Math.Sqrt(1.0 / 12), 11);

    public override double LogLikelihood() =>
        (-12 * LogDeviation) - (0.5 * (11 + (12 * Square(Mean - 3))) * Math.Exp(-2 * LogDeviation));

    public override double Y() => Mean;
}

/// <summary>Only the magnitudes of three inputs are observed, which leaves eight modes.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class EightModesChains : PosteriorCase
{
    [Uniform(-10, 10, Count = 3)] public double[] X { get; set; }

    public override Distribution Exact =>
        Distribution.Mixture((0.5, Distribution.Normal(-4, 0.1)), (0.5, Distribution.Normal(4, 0.1)));

    public override double LogLikelihood() =>
        -50 * (Square(Math.Abs(X[0]) - 4) + Square(Math.Abs(X[1]) - 2) + Square(Math.Abs(X[2]) - 6));

    public override double Y() => X[0];
}

/// <summary>Eight values whose log variance is a standard normal, written the centred way.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class HierarchyChains : PosteriorCase
{
    [Normal(0, 1)] public double V { get; set; }
    [Uniform(-50, 50, Count = 8)] public double[] X { get; set; }

    public override Distribution Exact => Distribution.Normal(0, 1);

    public override bool IsRegular => false;

    public override double LogLikelihood() => LogNormalDensity(X, logVariance: V);

    public override double Y() => V;
}
