[MonteCarlo]
public partial class PosteriorRivals
{
    [Normal(0, 1)] public double X;
    public double Log() => -X * X;
    public bool Holds() => X > 0;
    [Integral, /*MCD011*/Posterior(nameof(Log))/**/] public double A() => X;
    [Sensitivity, /*MCD011*/Posterior(nameof(Log))/**/] public double B() => X;
    [VaryAllButOne, /*MCD011*/Posterior(nameof(Log))/**/] public double C() => X;
    [Mean, Posterior(nameof(Log)), /*MCD011*/ControlVariate(nameof(X), 0)/**/] public double D() => X;
    [Probability, Posterior(nameof(Log)), /*MCD011*/AutoBias/**/] public bool E() => X > 4;
    [Mean, /*MCD011*/Metropolis/**/] public double F() => X;
    [Mean, Posterior(nameof(Log)), Metropolis, /*MCD011*/QuasiRandom/**/] public double G() => X;
    [Mean, Posterior(nameof(Log)), Metropolis, /*MCD011*/Shift(nameof(X), 1)/**/] public double H() => X;
    [Mean, Posterior(/*MCD008*/nameof(Holds)/**/)] public double I() => X;
    [Mean, Posterior(nameof(Log)), Metropolis(Chains = /*MCD009*/1/**/)] public double J() => X;
}

[MonteCarlo, /*MCD011*/Posterior(nameof(Log))/**/, Metropolis]
public partial class PosteriorOfAll
{
    [Normal(0, 1)] public double X;
    public double Log() => -X * X;
    [Integral] public double A() => X;
    [Probability, /*MCD011*/AutoBias/**/] public bool B() => X > 4;
    [Mean, /*MCD011*/Antithetic/**/] public double C() => X;
}

[MonteCarlo, /*MCD011*/Metropolis/**/]
public partial class ChainsOfNothing
{
    [Normal(0, 1)] public double X;
    [Mean] public double Y() => X;
}
