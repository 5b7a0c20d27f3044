namespace McDsl.Validation.Posteriors;

/// <summary>
/// Neighbours have the correlation 0.9, and the deviations differ tenfold. The flat prior's ends are far off.
/// </summary>
[MonteCarlo, Metropolis]
internal partial class TenChains : PosteriorCase
{
    [Uniform(-50, 50, Count = nameof(Count))] public double[] X { get; set; }

    public int Count { get; init; } = 10;

    public double Width { get; init; } = 1;

    public override Distribution Exact => Distribution.Normal(1, Width * 0.2);

    public override double LogLikelihood()
    {
        double sum = 0, before = 0;
        for (int i = 0; i < X.Length; i++)
        {
            double score = (X[i] - 1 - (0.5 * i)) / (Width * (0.2 + (0.2 * (i % 10))));
            sum += i == 0 ? score * score : Square(score - (0.9 * before)) / 0.19;
            before = score;
        }

        return -0.5 * sum;
    }

    public override double Y() => X[0];
}

[MonteCarlo]
internal sealed partial class NarrowTenChains : TenChains
{
    public NarrowTenChains() => Width = 1e-3;
}

[MonteCarlo]
internal sealed partial class ThirtyChains : TenChains
{
    public ThirtyChains() => Count = 30;

    public override bool IsRegular => false;
}

/// <summary>Ten inputs, each 30 prior deviations away.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class FarTenChains : PosteriorCase
{
    [Normal(0, 1, Count = 10)] public double[] X { get; set; }

    public override Distribution Exact => Updated(1, 30, 0.05);

    public override double LogLikelihood()
    {
        double sum = 0;
        for (int i = 0; i < X.Length; i++)
        {
            sum += Square((X[i] - 30) / (0.05 * (1 + i)));
        }

        return -0.5 * sum;
    }

    public override double Y() => X[0];
}

/// <summary>A hundred inputs, of which only the sum is observed.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class HundredChains : PosteriorCase
{
    [Normal(0, 1, Count = 100)] public double[] X { get; set; }

    public override Distribution Exact => Updated(10, 15, 3);

    public override bool IsRegular => false;

    public override double LogLikelihood() => -0.5 * Square((Y() - 15) / 3);

    public override double Y()
    {
        double sum = 0;
        foreach (double x in X)
        {
            sum += x;
        }

        return sum;
    }
}

/// <summary>A normal of deviation 10 that is bent by 0.1 x². The output is the bent coordinate.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class BananaChains : PosteriorCase
{
    [Normal(0, 10)] public double A { get; set; }
    [Uniform(-500, 500)] public double B { get; set; }

    // The trapezoid rule over A.
    public override Distribution Exact => Distribution.Mixture(
    [
        .. Enumerable.Range(0, 700).Select(i =>
            ((i == 0 ? 0.5 : 1) * Math.Exp(-Square(i * 0.01) / 2),
                Distribution.Normal(10 - (0.1 * Square(i * 0.1)), 1))),
    ]);

    public override double LogLikelihood() => -0.5 * Square(B + (0.1 * A * A) - 10);

    public override double Y() => B;
}

/// <summary>Nine values whose log variance is a normal of deviation 3: Neal's funnel.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class FunnelChains : PosteriorCase
{
    [Normal(0, 3)] public double V { get; set; }
    [Uniform(-5000, 5000, Count = 9)] public double[] X { get; set; }

    public override Distribution Exact => Distribution.Normal(0, 3);

    public override bool IsRegular => false;

    public override double LogLikelihood() => LogNormalDensity(X, logVariance: V);

    public override double Y() => V;
}

/// <summary>Two modes with 30 % and 70 % of the mass, 50 deviations apart in each input.</summary>
[MonteCarlo, Metropolis]
internal partial class TwoModesChains : PosteriorCase
{
    [Uniform(-20, 20, Count = nameof(Count))] public double[] X { get; set; }

    public int Count { get; init; } = 1;

    /// <summary>The deviation of the greater mode.</summary>
    public double Width { get; init; } = 0.2;

    public override Distribution Exact =>
        Distribution.Mixture((0.3, Distribution.Normal(-5, 0.2)), (0.7, Distribution.Normal(5, Width)));

    public override bool IsRegular => Count == 1;

    public override double LogLikelihood()
    {
        double left = Math.Log(0.3), right = Math.Log(0.7);
        foreach (double x in X)
        {
            left -= (0.5 * Square((x + 5) / 0.2)) + Math.Log(0.2);
            right -= (0.5 * Square((x - 5) / Width)) + Math.Log(Width);
        }

        return LogSum(left, right);
    }

    public override double Y() => X[0];
}

[MonteCarlo]
internal sealed partial class TwoModesTenChains : TwoModesChains
{
    public TwoModesTenChains() => Count = 10;
}

/// <summary>The greater mode is ten times narrower in each of two inputs.</summary>
[MonteCarlo]
internal sealed partial class UnequalModesChains : TwoModesChains
{
    public UnequalModesChains() => (Count, Width) = (2, 0.02);
}

/// <summary>
/// The greater mode is 2.5 times narrower in each of five inputs, and its basin is under 1 % of the prior.
/// </summary>
[MonteCarlo]
internal sealed partial class HiddenModeChains : TwoModesChains
{
    public HiddenModeChains() => (Count, Width) = (5, 0.08);
}

/// <summary>
/// A count of which each was seen with probability 0.6, and 40 were; the output adds a uniform to it.
/// </summary>
[MonteCarlo, Metropolis]
internal sealed partial class CountChains : PosteriorCase
{
    [Poisson(30)] public int N { get; set; }
    [Uniform(0, 1)] public double U { get; set; }

    public override Distribution Exact => Distribution.Mixture(
        [.. Enumerable.Range(0, 70).Select(k =>
            (Distribution.Poisson(12).Density(k), Distribution.Uniform(40 + k, 41 + k)))]);

    public override double LogLikelihood()
    {
        double sum = N * Math.Log(0.4);
        for (int i = 0; i < 40; i++)
        {
            sum += Math.Log(Math.Max(0, N - i));
        }

        return sum;
    }

    public override double Y() => N + U;
}
