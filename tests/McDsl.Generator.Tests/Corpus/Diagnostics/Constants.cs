[MonteCarlo]
public partial class ImpossibleConstants
{
    private const double Negative = -1;

    [Normal(0, /*MCD009*/-1/**/)] public double A;
    [Normal(standardDeviation: /*MCD009*/0/**/, mean: 0)] public double B;
    [Normal(/*MCD009*/double.NaN/**/, /*MCD009*/nameof(Negative)/**/)] public double C;
    [Uniform(2, /*MCD009*/1/**/)] public double D;
    [Triangular(0, 1, /*MCD009*/2/**/)] public double E;
    [Bernoulli(/*MCD009*/1.5/**/)] public bool F;
    [Binomial(0.5, /*MCD009*/2.5/**/)] public int G;
    [Categorical(1, /*MCD009*/-2/**/, 3)] public int H;
    [/*MCD009*/Categorical(0, 0)/**/] public int I;
    [Normal(0, 1, Count = /*MCD009*/0/**/)] public double[] J = [];
    [Normal(0, 1, Min = 2, Max = /*MCD009*/1/**/)] public double K;
    [Exponential(1, Max = /*MCD009*/-1/**/)] public double L;
    [Uniform(0, 1, Min = /*MCD009*/2/**/)] public double M;
    [/*MCD009*/LogNormal(Mean = 1)/**/] public double N;
    [LogNormal(Mean = /*MCD009*/-1/**/, StandardDeviation = 1)] public double O;

    [Mean, Scale(nameof(A), /*MCD009*/0/**/), Shift(nameof(G), /*MCD009*/0.5/**/)] public double Y() => A;
}

[MonteCarlo]
[Correlation(nameof(A), nameof(B), 0.9), Correlation(nameof(B), nameof(C), 0.9)]
[Correlation(nameof(A), nameof(C), /*MCD009*/-0.9/**/)]
public partial class ImpossibleMatrix
{
    [Normal(0, 1)] public double A, B, C;
}

[MonteCarlo]
[Correlation(nameof(A), nameof(B), /*MCD009*/1.5/**/), Correlation(nameof(A), /*MCD008*/nameof(A)/**/, 0.5)]
public partial class ImpossibleCoefficients
{
    [Normal(0, 1)] public double A, B;
}

[MonteCarlo]
public partial class Combinations
{
    [Normal(0, 1)] public double X;
    [Poisson(3)] public int N;
    public Distribution Wide => Distribution.Normal(0, 2);

    [Mean, /*MCD011*/Scale(nameof(N), 2)/**/] public double Scaled() => N;
    [Mean, Shift(nameof(X), 1), /*MCD011*/Bias(nameof(X), nameof(Wide))/**/] public double Twice() => X;
    [Mean, LatinHypercube, /*MCD011*/QuasiRandom/**/] public double TwoDesigns() => X;
    [Mean, Stratified(nameof(X), Strata = /*MCD009*/0/**/)] public double NoStrata() => X;
    [Probability, /*MCD022*/AutoBias/**/] public bool NoComparison() => double.IsNaN(X);
    [Probability, AutoBias(Margin = /*MCD008*/nameof(Wide)/**/)] public bool WrongMargin() => X > 5;
    [Probability, AutoBias, /*MCD011*/Antithetic/**/] public bool Rival() => X > 5;
    [Mean, /*MCD011*/Metropolis/**/] public double NoPosterior() => X;
    [Mean, Posterior(/*MCD008*/nameof(Rival)/**/)] public double NoLikelihood() => X;
    [Mean, Posterior(nameof(Twice)), Metropolis, /*MCD011*/Antithetic/**/] public double ChainsInPairs() => X;
    [Mean, ControlVariate(/*MCD008*/nameof(Wide)/**/, 0)] public double WrongControl() => X;
}
