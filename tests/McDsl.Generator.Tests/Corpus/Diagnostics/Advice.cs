using System.Diagnostics;

[MonteCarlo]
public partial class Support
{
    [Exponential(1)] public double Life;
    [Uniform(2, 3)] public double Gap;
    [Normal(0, 1)] public double X;
    [Poisson(3)] public int N;
    public Distribution Positive => Distribution.Exponential(1);
    public Distribution Cut { get; } = Distribution.Normal(0, 2).Truncate(1, double.PositiveInfinity);
    public Distribution Settable { get; set; } = Distribution.Exponential(1);

    [Mean, Shift(nameof(Life), /*MCD018*/2/**/)] public double A() => Life;
    [Mean, Shift(nameof(Gap), /*MCD018*/-0.5/**/)] public double B() => Gap;
    [Mean, Scale(nameof(Gap), /*MCD018*/2/**/)] public double C() => Gap;
    [Mean, Bias(nameof(X), /*MCD018*/nameof(Positive)/**/)] public double D() => X;
    [Mean, Bias(nameof(X), /*MCD018*/nameof(Cut)/**/)] public double E() => X;
    [Mean, Shift(nameof(N), /*MCD018*/1/**/)] public double F() => N;

    [Mean, Shift(nameof(Life), -2), Shift(nameof(X), 5)] public double G() => Life + X;
    [Mean, Scale(nameof(Gap), 2, About = 2.5), Bias(nameof(X), nameof(Settable))] public double H() => Gap + X;
    [Mean, Scale(nameof(Gap), 2), Shift(nameof(Gap), -2)] public double I() => Gap;
}

[MonteCarlo]
public partial class Variance
{
    [Normal(0, 2)] public double X;
    [Normal(0, 1, Min = -3, Max = 3)] public double Bounded;
    [Exponential(1)] public double Life;
    [Weibull(2, 1)] public double Wind;
    [Pareto(1, 3)] public double Loss;
    private static readonly Distribution Narrow = Distribution.Normal(3, 1.4), Enough = Distribution.Normal(3, 1.5);
    private Distribution Short => Distribution.Exponential(2);
    private Distribution Wide => Distribution.Uniform(-4, 4);

    [Mean, Scale(nameof(X), /*MCD019*/0.7/**/)] public double A() => X;
    [Mean, Scale(nameof(Life), /*MCD019*/0.5/**/)] public double B() => Life;
    [Mean, Scale(nameof(Wind), /*MCD019*/0.7/**/)] public double C() => Wind;
    [Mean, Bias(nameof(X), /*MCD019*/nameof(Narrow)/**/)] public double D() => X;
    [Mean, Bias(nameof(Life), /*MCD019*/nameof(Short)/**/)] public double E() => Life;

    [Mean, Scale(nameof(X), 0.71), Scale(nameof(Life), 0.6), Scale(nameof(Loss), 0.1)]
    public double F() => X + Life + Loss;
    [Mean, Bias(nameof(X), nameof(Enough)), Bias(nameof(Bounded), nameof(Wide))] public double G() => X + Bounded;
}

[MonteCarlo]
public partial class HeavyTails
{
    [Cauchy(0, 1)] public double C;
    [Pareto(1, 1)] public double P;
    [StudentT(0, 1, 1)] public double T;
    [StudentT(0, 1, 2)] public double Lighter;
    [Cauchy(0, 1, Min = -9, Max = 9)] public double Bounded;
    public double Gain = 2;

    [Mean] public double Itself() => /*MCD020*/C/**/;
    [Mean] public double Linear => 1 - Gain * /*MCD020*/P/**/ / 3 + Lighter;
    [Mean] public double Magnitude() { return Math.Abs(/*MCD020*/T/**/); }

    [Mean] public double Tamed() => Math.Atan(C) + 1 / P + Bounded;
    [Mean] public double Cancelled() => C - C + T * Math.Exp(-T * T);
    [Probability] public bool Exceeds() => C > 2;
}

[MonteCarlo, Correlation(nameof(Used), nameof(Partner), 0.5)]
public partial class Unused
{
    [Normal(0, 1)] public double Used, Partner, Integrated, ByControl;
    [Normal(0, 1)] public double /*MCD021*/Idle/**/ { get; set; }

    [Mean, ControlVariate(nameof(Control), 0)] public double Y() => Used;
    [Integral(nameof(Integrated))] public double Area() => Used;

    private double Control() => ByControl;

    private double NoOutputCallsThis() => Idle;
}

[MonteCarlo]
public partial class OnlyInputs
{
    [Normal(0, 1)] public double X;
}

[MonteCarlo(Vectorize = Vectorize.Never)]
public partial class Hazards
{
    private readonly Random _random = new(1);
    private static readonly double[] Table = [1, 2];
    private static int _calls;

    [Normal(0, 1)] public double X;

    [Mean] public double Shared() => X + /*MCD016*/Random.Shared.NextDouble()/**/;
    [Mean] public double Own() => X + Noise();
    [Mean] public double Fresh() => X + /*MCD016*/new Random().Next(3)/**/;
    [Mean] public double MathNets() => X + /*MCD016*/MathNet.Numerics.Distributions.Normal.Sample(0, 1)/**/;
    [Mean] public double Now() => X * /*MCD017*/DateTime.Now/**/.Second;
    [Mean] public double Ticks() => X * (/*MCD017*/Stopwatch.GetTimestamp()/**/ - /*MCD017*/Environment.TickCount/**/);
    [Mean] public double Counts() => X * /*MCD015*/_calls/**/++;
    [Mean] public double CountsSafely() => X * Interlocked.Increment(ref _calls);

    [Mean]
    public double OnlyCopiesFromATable()
    {
        (double[] copy, List<double> list) = (new double[2], []);
        Table.CopyTo(copy, 0);
        Array.Copy(Table, copy, 2);
        list.AddRange(Table);
        return X * copy[0] * list[0];
    }

    [Mean] public double CopiesIntoATable() { /*MCD015*/new[] { X }.CopyTo(Table, 0)/**/; return Table[0]; }

    private double Noise() => /*MCD016*/_random.NextDouble()/**/;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class MustVectorize
{
    [Normal(0, 1)] public double X;

    [Mean] public double ByLane() => /*MCD014*/MathNet.Numerics.SpecialFunctions.Erf(X)/**/;
    [Mean] public double Whole() { /*MCD014*/try { return X; } finally { }/**/ }
}
