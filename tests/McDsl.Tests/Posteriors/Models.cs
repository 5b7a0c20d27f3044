namespace McDsl.Tests.Posteriors;

/// <summary>A standard normal prior and one observation with a normal error.</summary>
[MonteCarlo(Vectorize = Vectorize.Required), Posterior(nameof(LogLikelihood))]
internal partial class Observed
{
    public double Datum { get; init; } = 1;
    public double Error { get; init; } = 0.5;
    public double Constant { get; init; }

    [Normal(0, 1)] public double X { get; set; }

    public double ExactMean => Datum / (1 + (Error * Error));
    public double ExactVariance => Error * Error / (1 + (Error * Error));

    [Mean]
    public double LogLikelihood() => Constant - (0.5 * (X - Datum) * (X - Datum) / (Error * Error));

    [Mean, Moments, Quantiles(0.025, 0.5), Histogram, Covariance(nameof(Square))]
    public double Y() => X;

    public double Square() => X * X;

    [Probability] public bool Negative() => X < 0;

    [Probability] public bool Never() => X > 100;
}

[MonteCarlo(Vectorize = Vectorize.Required), Metropolis]
internal sealed partial class ObservedChains : Observed;

[MonteCarlo(Vectorize = Vectorize.Never), Metropolis]
internal sealed partial class ObservedScalarChains : Observed;

/// <summary>A half-normal posterior. On the half that is ruled out the outputs fail, each in its own way.</summary>
[MonteCarlo, Posterior(nameof(LogLikelihood))]
internal partial class Halved
{
    private static readonly double[] Table = [1, 2];

    /// <summary>The log likelihood below 0.</summary>
    public double Below { get; init; } = double.NegativeInfinity;

    [Normal(0, 1)] public double X { get; set; }

    public double LogLikelihood() => X < 0 ? Below : 0;

    [Mean] public double Root() => Math.Sqrt(X) * Math.Sqrt(X);

    [Mean] public double Thrown() => X < 0 ? throw new InvalidOperationException("negative") : X;

    [Mean] public double Indexed() => X * Table[X < 0 ? -1 : 0];
}

[MonteCarlo(Vectorize = Vectorize.Never)] internal sealed partial class HalvedScalar : Halved;

[MonteCarlo, Metropolis] internal sealed partial class HalvedChains : Halved;

[MonteCarlo(Vectorize = Vectorize.Never), Metropolis] internal sealed partial class HalvedScalarChains : Halved;

/// <summary>Two inputs with any laws and any log likelihood, which is called lane by lane.</summary>
[MonteCarlo, Posterior(nameof(LogLikelihood)), Metropolis]
internal sealed partial class Custom(Func<double, double, double> logLikelihood)
{
    public Distribution First { get; init; } = Distribution.Normal(0, 10);
    public Distribution Second { get; init; } = Distribution.Normal(0, 10);

    [Distribution(nameof(First))] public double A { get; set; }
    [Distribution(nameof(Second))] public double B { get; set; }

    public double LogLikelihood() => logLikelihood(A, B);

    [Mean, Moments] public double U() => A;

    [Mean, Moments] public double V() => B;
}
