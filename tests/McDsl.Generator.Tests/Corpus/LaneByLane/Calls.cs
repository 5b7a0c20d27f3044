using System.Numerics;
using MathNet.Numerics;

[MonteCarlo]
public partial class LibraryCalls
{
    [Normal(0, 1)] public double X;
    [DiscreteUniform(0, 3)] public int K;
    public Dictionary<int, double> Prices { get; init; } = new() { [0] = 5, [1] = 7, [2] = 11 };
    public Distribution Law { get; init; } = Distribution.Gamma(2, 1);

    [Mean] public double Function() => 1 + /*MCD012*/SpecialFunctions.Erf(X)/**/;
    [Mean] public double Guarded() => K < 3 ? /*MCD012*/Prices[K]/**/ : X;
    [Mean] public double Throwing() => /*MCD012*/Prices[K]/**/ * X;
    [Mean] public double NeverHoisted() => K > 5 ? /*MCD012*/Prices[9]/**/ : X;
    [Mean] public double OnAnObject() => /*MCD012*/Law.Cdf(X)/**/;
    [Mean] public double InSinglePrecision() => /*MCD012*/MathF.Exp((float)X)/**/ * 2f;
    [Mean] public double WithoutInstruction() => /*MCD012*/Math.IEEERemainder(X, 0.3)/**/;
    [Probability] public bool Predicate() => /*MCD012*/X.AlmostEqual(K, 0.5)/**/;
}

[MonteCarlo]
public partial class UntranslatedHelpers
{
    [Normal(0, 1)] public double X;
    [Normal(0, 1, Count = 3)] public double[] Z = [];
    [DiscreteUniform(0, 6)] public int K;

    [Mean] public double Recursive() => X * Factorial(K);
    [Mean] public double Generic() => Square(X) + 1;
    [Mean] public double ReadsInputs() => X > 0 ? Median() : X;
    [Mean] public double SortsACopy() => X * Middle();
    [Mean] public double Catches() => Safe(K) * X;

    private static double Factorial(int n) => n < 2 ? 1 : n * /*MCD012*/Factorial(n - 1)/**/;

    private static T /*MCD012*/Square/**/<T>(T value) where T : INumber<T> => value * value;

    private double Median() => /*MCD012*/Z.Order()/**/.ElementAt(1) + K;

    private double Middle()
    {
        double[] sorted = (double[])/*MCD012*/Z.Clone()/**/;
        Array.Sort(sorted);
        return sorted[1];
    }

    private static int Safe(int divisor)
    {
        /*MCD012*/try { return 12 / divisor; } catch (DivideByZeroException) { return -1; }/**/
    }
}
