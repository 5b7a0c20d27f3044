[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Transcendentals
{
    [Cauchy(0, 2)] public double X, Y;
    [DiscreteUniform(-5, 5)] public int K;
    public double Exponent { get; init; } = 2.5;

    [Mean] public double Exp() => Math.Exp(X);
    [Mean] public double Exp2() => double.Exp2(X);
    [Mean] public double Exp10() => double.Exp10(X);
    [Mean] public double Log() => Math.Log(X);
    [Mean] public double Log2() => Math.Log2(X);
    [Mean] public double Log10() => Math.Log10(X);
    [Mean] public double LogInBase() => Math.Log(X, Y);
    [Mean] public double LogP1() => double.LogP1(X);
    [Mean] public double PowOfNegativeBase() => Math.Pow(X, K);
    [Mean] public double Pow() => Math.Pow(X, Y);
    [Mean] public double PowByParameter() => Math.Pow(X, Exponent);
    [Mean] public double PowByConstants() => Math.Pow(X, 3) * Math.Pow(Y, -0.5) * double.Pow(2, K);
    [Mean] public double Sin() => Math.Sin(X);
    [Mean] public double Cos() => double.Cos(X);
    [Mean] public double Tan() => Math.Tan(X);
    [Mean] public double HalfTurns() => double.SinPi(X) * double.CosPi(Y);
    [Mean] public double Inverses() => Math.Asin(X) * Math.Acos(X) * Math.Atan(Y);
    [Mean] public double Atan2() => Math.Atan2(Y, X) * double.Atan2Pi(X, Y);
    [Mean] public double Hyperbolic() => Math.Sinh(X) / Math.Cosh(Y) * Math.Tanh(Y);
    [Mean] public double InverseHyperbolic() => Math.Asinh(X) * Math.Acosh(Y);
    [Mean] public double Atanh() => Math.Atanh(X);
    [Mean] public double Roots() => Math.Cbrt(X) * /*MCD012*/double.RootN(Y, 5)/**/;
    [Mean] public double Hypot() => double.Hypot(X, Y);
    [Mean] public double OneOfSinCos() => Math.SinCos(X).Cos * double.SinCosPi(Y).SinPi;

    [Mean]
    public double SinCos()
    {
        var (sin, cos) = Math.SinCos(X);
        return sin / cos;
    }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class LongModels
{
    [Uniform(0.5, 1.5)] public double X, Y;
    [Normal(0, 1, Count = 8)] public double[] Z = [];
    [DiscreteUniform(0, 2)] public int K;
    public double[] Rates { get; init; } = [0.01, 0.02, 0.03];

    [Mean] public double MinusOne() =>
        double.ExpM1(X) * double.Exp2M1(2 * Y) * double.Exp10M1(X) * double.Lerp(X, 4, Y);

    // Long enough to be cut into stages, which must hand on values of every type.
    [Mean]
    public double Staged()
    {
        double discount = Math.Exp(-Rates[1]), total = Math.Pow(X, Y);
        int above = X > Y ? K : 1;
        bool large = total > 1;
        int years = 0;
        while (years < Rates.Length) years++;
        total += Math.Cosh(Y) * Stage(X) + Math.Atan(X);
        double[] pair = [total, Math.Tanh(Y)];
        if (large) total += Math.Exp(X) + Rates[above];
        total += Math.Pow(Y, X) + Math.Log(2 + X);
        return discount * total * Math.Cbrt(Y) + above * years + pair[K % 2];
    }

    [Mean]
    public double Barrier()
    {
        double price = 100;
        for (int step = 0; step < Z.Length; step++)
        {
            price *= Math.Exp(Math.Log(1 + Rates[0]) + 0.05 * Z[step]);
            if (price < 92) return Math.Exp(-Rates[2] * step);
        }

        return price;
    }

    private double Stage(double x) => Math.Pow(x, 1.3) + Math.Pow(Y, 0.7) + Math.Sin(x);
}
