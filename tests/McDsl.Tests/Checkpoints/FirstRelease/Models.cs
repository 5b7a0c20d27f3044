using MathNet.Numerics.Distributions;

namespace McDsl.Tests.FirstRelease;

// The stored files hold a hash of this code, so it must never change. Cases.cs names what is run.

/// <summary>Counts the evaluations of every model here, and can interrupt their run.</summary>
internal static class Meter
{
    private static long _count;

    public static long Count => _count;

    public static Action<long> OnCount { get; set; }

    public static void Reset() => _count = 0;

    public static double Pass(double value)
    {
        long count = Interlocked.Increment(ref _count);
        OnCount?.Invoke(count);
        return value;
    }
}

[MonteCarlo]
internal sealed partial class Designs
{
    public double Spread { get; init; } = 1;
    public Distribution Wide { get; init; } = Distribution.Normal(2, 1.5);

    [Normal(0, nameof(Spread))] public double X { get; set; }
    [Uniform(0, 1)] public double U { get; set; }

    [Mean, Moments, Quantiles(0.1, 0.9), Histogram(Bins = 4), Covariance(nameof(X))]
    [Sensitivity(Order = 2), VaryAllButOne]
    public double Plain() => Meter.Pass(X + (U * U) + (X * U));

    [Integral(nameof(U))] public double Area() => Plain();

    [Probability] public bool High() => Plain() > 2;

    [Probability, Shift(nameof(X), 3)] public bool Shifted() => Plain() > 5;

    [Probability, Scale(nameof(X), 2)] public bool Scaled() => Plain() > 5;

    [Mean, Quantiles(0.99), Bias(nameof(X), nameof(Wide))] public double Biased() => Plain();

    [Mean, Moments, Sensitivity, QuasiRandom] public double Sobol() => Plain();

    [Mean, Quantiles(0.5), LatinHypercube] public double Latin() => Plain();

    [Mean, Stratified(nameof(X), Strata = 10)] public double Strata() => Plain();

    [Mean, Antithetic] public double Pairs() => Plain();

    [Mean, MomentMatching] public double Matched() => Plain();

    [Mean, ControlVariate(nameof(U), 0.5)] public double Controlled() => Plain();
}

/// <summary>Laws whose draws need special functions. Each output reads them all.</summary>
[MonteCarlo]
[Correlation(nameof(Wind), nameof(Wave), 0.7)]
internal sealed partial class Laws
{
    public double[] Means { get; init; } = [0.5, 0.2, -0.1];
    public double[,] Covariances { get; init; } = { { 4, -0.6, 0.3 }, { -0.6, 1, 0.2 }, { 0.3, 0.2, 2 } };
    public Distribution Given { get; init; } = Distribution.Gamma(3.5, 2);

    [Gamma(2.5, 1.5)] public double Gamma { get; set; }
    [Gamma(0.4, 1)] public double SmallGamma { get; set; }
    [StudentT(0, 1, 9)] public double Student { get; set; }
    [Weibull(1.7, 2)] public double Weibull { get; set; }
    [Beta(2, 5)] public double Beta { get; set; }
    [Poisson(3.5)] public int Poisson { get; set; }
    [Poisson(400)] public int LargePoisson { get; set; }
    [Binomial(0.3, 20)] public int Binomial { get; set; }
    [Normal(0, 1, Min = -0.5, Max = 2)] public double CutNormal { get; set; }
    [Gamma(2, 1, Max = 3)] public double CutGamma { get; set; }
    [Distribution(nameof(Given))] public double Named { get; set; }
    [Weibull(2, 3)] public double Wind { get; set; }
    [LogNormal(0.3, 0.4)] public double Wave { get; set; }
    [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] Returns { get; set; } = [];

    [Mean]
    public double Plain() => Meter.Pass(
        Gamma + SmallGamma + Student + Weibull + Beta + Poisson + (LargePoisson / 20.0) + Binomial + CutNormal
        + CutGamma + Named + Wind + Wave + Returns[0] + Returns[1] + Returns[2]);

    [Mean, QuasiRandom] public double Sobol() => Plain();
}

/// <summary>Laws whose last bits release 0.2.0 changed.</summary>
[MonteCarlo]
internal sealed partial class HeldLaws
{
    public Distribution Stable { get; init; } = Distribution.FromMathNet(new Stable(1.9, 0.3, 1, 0));
    public Distribution Cauchy { get; init; } = Distribution.Cauchy(0, 1).Truncate(3, 40);

    [Distribution(nameof(Stable))] public double X { get; set; }
    [Distribution(nameof(Cauchy))] public double Y { get; set; }

    [Mean] public double Sum() => Meter.Pass(X + Y);
}

/// <summary>What release 0.2.0 treats otherwise than 0.1.0 did: a rare input, a jump and a heavy tail.</summary>
[MonteCarlo]
internal sealed partial class Outage
{
    [Normal(100, 5)] public double Running { get; set; }
    [Bernoulli(0.002)] public bool Down { get; set; }
    [LogNormal(0, 2)] public double Claim { get; set; }

    [Mean, Sensitivity] public double Cost() => Meter.Pass(Running + (Down ? 2000 : 0));

    [Mean, QuasiRandom] public double Sobol() => Cost();

    [Mean, LatinHypercube] public double Latin() => Cost();

    [Mean, QuasiRandom] public double Heavy() => Meter.Pass(Claim);
}

[MonteCarlo]
internal sealed partial class Rod
{
    [Normal(100, 10)] public double Load { get; set; }
    [Normal(250, 25)] public double Strength { get; set; }
    [Gumbel(170, 10)] public double BucklingLoad { get; set; }

    [Probability, AutoBias] public bool Failure() => Meter.Pass(Load) > Strength || Load > BucklingLoad;

    [Mean, AutoBias] public double Excess() => Math.Max(Meter.Pass(Load) - 145, 0);
}

[MonteCarlo]
internal sealed partial class FaultTree
{
    [Bernoulli(1e-3, Count = 5)] public bool[] Failed { get; set; } = [];

    [Probability, AutoBias]
    public bool Top() => Meter.Pass(1) > 0 && ((Failed[0] && Failed[1]) || (Failed[2] && (Failed[3] || Failed[4])));
}

[MonteCarlo]
internal sealed partial class Opaque(Func<double[], double> solver)
{
    [Normal(0, 1, Count = 4)] public double[] Z { get; set; } = [];

    [Probability, AutoBias] public bool Failure() => Meter.Pass(solver(Z)) > 4.5;
}

[MonteCarlo, Posterior(nameof(LogLikelihood))]
internal sealed partial class Spring
{
    [Normal(0.5, 0.1)] public double Compliance { get; set; }
    [Uniform(-1, 1)] public double Slack { get; set; }

    public double LogLikelihood()
    {
        double residual = Meter.Pass(4.3 - (10 * Compliance) - Slack) / 0.5;
        return -residual * residual / 2;
    }

    [Mean, Quantiles(0.9)] public double Weighted() => 80 * Compliance;

    [Mean, Quantiles(0.9), Metropolis] public double Chained() => 80 * Compliance;
}

[MonteCarlo, Posterior(nameof(LogLikelihood)), Metropolis]
internal sealed partial class TwoModes
{
    [Uniform(-3, 3)] public double X { get; set; }

    public double LogLikelihood()
    {
        double residual = Meter.Pass((X * X) - 2) / 0.3;
        return -residual * residual / 2;
    }

    [Probability] public bool Positive() => X > 0;
}

/// <summary>Its parameters are of kinds that 0.1.0 did not compare, and one is of a kind that nothing can.</summary>
[MonteCarlo]
internal sealed partial class Uncompared
{
    public static int Steps { get; set; } = 3;

    public Lazy<double> Rate { get; init; } = new(() => 0.25);
    public System.Collections.Concurrent.ConcurrentDictionary<string, double> Fees { get; } = new() { ["in"] = 2 };
    public Stream Data { get; init; } = new BufferedStream(Stream.Null);
    public nint Handle { get; init; } = 5;

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => Meter.Pass((X * Rate.Value) + Fees["in"] + Steps + Data.Length + Handle);
}

/// <summary>It has no meter, so it is all vector code, with a loop, masks, a gather and vector math.</summary>
[MonteCarlo]
internal sealed partial class Barrier
{
    public double[] Fees { get; init; } = [0.1, 0.2, 0.4];

    [Normal(0, 1, Count = 6)] public double[] Shocks { get; set; } = [];
    [DiscreteUniform(0, 2)] public int Class { get; set; }

    [Mean]
    public double Payoff()
    {
        double price = 100;
        foreach (double shock in Shocks)
        {
            price *= Math.Exp(0.08 * shock);
            if (price < 85)
            {
                return 0;
            }
        }

        return Math.Max(price - 100, 0) + Math.Sin(Math.Log(price)) - (Fees[Class] * Math.Pow(price, 0.3));
    }

    [Probability, AutoBias] public bool Soars() => Payoff() > 120;
}
