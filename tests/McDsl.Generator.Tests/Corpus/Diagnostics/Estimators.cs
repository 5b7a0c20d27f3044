[MonteCarlo]
public partial class EstimatorArguments
{
    [Normal(0, 1)] public double X;
    [Normal(0, 1, Count = 3)] public double[] Z;
    [Poisson(2)] public int N;
    [Bernoulli(0.5)] public bool Coin;
    public string Label = "";
    public double[] Levels = [0.5];

    [Moments(Order = /*MCD009*/0/**/)] public double A() => X;
    [Quantiles(0.5, /*MCD009*/1/**/, /*MCD009*/95/**/, /*MCD008*/nameof(Label)/**/)] public double B() => X;
    [Quantiles(/*MCD008*/nameof(X)/**/)] public double C() => X;
    [Histogram(Bins = /*MCD009*/0/**/, Min = /*MCD009*/double.NegativeInfinity/**/)] public double D() => X;
    [Histogram(Min = 2, Max = /*MCD009*/2/**/)] public double E() => X;
    [Covariance(/*MCD008*/nameof(Z)/**/, /*MCD008*/nameof(Label)/**/, nameof(N), nameof(A))] public double F() => X;
    [Sensitivity(Order = /*MCD009*/11/**/)] public double G() => X;
    [VaryAllButOne, FixedAt(nameof(N), /*MCD009*/1.5/**/), FixedAt(nameof(Coin), /*MCD009*/2/**/)]
    public double H() => X;
    [VaryAllButOne, FixedAt(nameof(X), 1), /*MCD011*/FixedAt(nameof(X), 2)/**/] public double I() => X;
    [Sensitivity, InputGroup(/*MCD009*/nameof(X)/**/, nameof(N))] public double J() => X;
    [Sensitivity, InputGroup("One", nameof(X)), InputGroup(/*MCD009*/"Two"/**/, nameof(X))] public double K() => X;
    [Sensitivity, InputGroup("One", /*MCD008*/nameof(Levels)/**/)] public double L() => X;
    [Sensitivity, Shift(/*MCD008*/nameof(Label)/**/, 1)] public double M() => X;
}

[MonteCarlo, Correlation(nameof(A), nameof(B), 0.5)]
public partial class CorrelatedInfluence
{
    [Normal(0, 1)] public double A;
    [Normal(0, 1)] public double B;
    [Normal(0, 1)] public double C;

    [/*MCD011*/Sensitivity/**/, /*MCD011*/VaryAllButOne/**/] public double Both() => A + B;
    [Sensitivity] public double One() => A + C;
    [Sensitivity, InputGroup("Pair", nameof(A), nameof(B))] public double Grouped() => A + B + C;
}

[MonteCarlo]
public partial class TooManyInteractions
{
    [Normal(0, 1)] public double A, B, C, D, E, F, G, H, I, J, K;

    [Sensitivity(Order = 4)] public double Fits() => A + B + C + D + E + F + G + H + I + J + K;
    [Sensitivity(Order = /*MCD009*/5/**/)] public double Overflows() => Fits();
}

[MonteCarlo]
public partial class OwnDrawSamples
{
    [Normal(0, 1)] public double X;

    public void /*MCD010*/DrawSamples/**/() { }
}

// The kernel of all outputs says nothing that the outputs' own have not.
[MonteCarlo]
public partial class ReportedOnce
{
    [Normal(0, 1)] public double X;
    public Func<double, double> Solver = x => x;

    [Moments] public double Plain() => X;
    [Mean, Histogram] public double Solved() => /*MCD013*/Solver(X)/**/;
}
