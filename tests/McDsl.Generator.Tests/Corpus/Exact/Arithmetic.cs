using static System.Math;
using Real = double;

// Cauchy inputs are how the tests ask for NaN, infinities and other corners.
#pragma warning disable MCD020

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Arithmetic
{
    private const float Tenth = 0.1f;
    private const uint Large = 4_000_000_000;

    [Cauchy(0, 2)] public double X, Y;
    public double Gain { get; init; } = 1.7;
    public float Single { get; init; } = 0.3f;
    public decimal Price { get; init; } = 19.99m;
    public byte Small { get; init; } = 200;

    [Mean] public double Operators() => (X + Y) * (X - Y) / (Y * Gain) - -X + +Y;
    [Mean] public double NotFused() => X * Y + Gain * X - 1e-3;
    [Mean] public double NotReassociated() => X + 1e16 - 1e16 + (Y - (X - Gain)) / (Gain * Y) / 3;
    [Mean] public double DivisionOfLiterals() => 1 / 2 * X + 7 / 2 * Y + 1 / 2.0;
    [Mean] public double FloatAndUnsignedConstants() => X * Tenth + Large + 0.7f * Y + ulong.MaxValue + 'a';
    [Mean] public double SpecialConstants() => X > 1 ? double.NaN : X > 0 ? double.NegativeInfinity : -0.0;
    [Mean] public double TinyAndHugeConstants() => X * double.Epsilon + Y / double.MaxValue + 5e-324;
    [Mean] public double NegativeZero() => 1 / (X * -0.0) + 1 / -(Y - Y);
    [Mean] public double ImplicitConversions() => X * Single + Small * Y + (double)Price + Small / 3;
    [Mean] public double Remainders() => X % Y;
    [Mean] public double RemaindersOfNegatives() => -X % 3 + X % -0.7;
    [Mean] public Real UsingStaticAndAlias() => Sqrt(Abs(X)) * PI;
    [Mean] public double Constant() => 42;
    [Mean] public double Parameter => Gain;
    [Mean] public double Stored { get; } = 3.5;
    [Mean] public float SingleOutput() => Single * 2;

    [Mean]
    public double Assignments()
    {
        const double Half = 0.5;
        double a = X, b, c = b = Y;
        a += b;
        a -= c * Half;
        a *= 3 + c;
        a /= Gain * b;
        a %= 5;
        (a, b) = (b, a + b);
        var (d, _) = (a++, --b);
        return a + (b = d) * b + (c += a) - c;
    }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Comparisons
{
    [Cauchy(0, 2)] public double X, Y;
    [Bernoulli(0.5)] public bool Flag;
    public bool Enabled { get; init; } = true;

    [Probability] public bool Less() => X < Y;
    [Probability] public bool NotLessIsNotAtLeast() => !(X < Y) != X >= Y;
    [Probability] public bool Equality() => X == Y || X != X;
    [Probability] public bool Logic() => (X <= 0 & Flag) | (Y > 1 ^ !Flag) && Enabled;
    [Probability] public bool Flags() => Flag == X > 0 ? Enabled : !Enabled;
    [Probability] public bool Patterns() => X is > 0 and <= 2.5 or double.NaN or -1 && Y is not (< 0 or 2);
    [Mean] public double ConstantDiffers() => true ^ !(X == 0 | X > 3) && Y > 0 ? X : Y;
    [Probability] public bool NeverTrue() => X >= double.NaN && Y > 0 || Within(X, double.NaN) || Within(Y, -9);
    [Mean] public int Count() => (X > 0 ? 1 : 0) + Convert.ToInt32(Y > 0) + (Flag is true ? 4 : 8);
    [Mean] public double Indicator() => Convert.ToDouble(Flag) + Convert.ToDouble(Count());

    private static bool Within(double value, double limit) => value < limit && value > -1;

    [Probability]
    public bool Accumulated()
    {
        bool failed = false, safe = true;
        failed |= X > 1;
        safe &= Y < 2;
        failed ^= Flag;
        return failed || !safe;
    }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class ExactFunctions
{
    [Cauchy(0, 2)] public double X, Y;
    [DiscreteUniform(-1100, 1100)] public int Power;
    public int Digits { get; init; } = 3;

    [Mean] public double Minimum() => Math.Min(X, Y);
    [Mean] public double Maximum() => double.Max(X, -Y);
    [Mean] public double Numbers() => double.MinNumber(X, Y) - 3 * double.MaxNumber(X, 0);
    [Mean] public double Magnitudes() => Math.MinMagnitude(X, Y) - 3 * Math.MaxMagnitude(X, Y);
    [Mean] public double MagnitudeNumbers() => double.MinMagnitudeNumber(X, Y) - 3 * double.MaxMagnitudeNumber(X, Y);
    [Mean] public double Whole() => Math.Floor(X) + 3 * Math.Ceiling(Y) + 7 * Math.Truncate(X);
    [Mean] public double ToEven() => Math.Round(X);
    [Mean] public double AwayFromZero() => Math.Round(X, MidpointRounding.AwayFromZero);
    [Mean] public double ToDigits() => Math.Round(X, 2) + double.Round(Y, 1, MidpointRounding.AwayFromZero);
    [Mean] public double ToGivenDigits() => /*MCD012*/Math.Round(X, Digits)/**/;
    [Mean] public double Directed() => /*MCD012*/Math.Round(X, 1, MidpointRounding.ToZero)/**/;
    [Mean] public double Clamped() => Math.Clamp(X, 0, 1);
    [Mean] public double ClampedByDouble() => double.Clamp(X, -0.0, 1);
    [Mean] public double ClampedBetween() => Math.Clamp(1, X, Y);
    [Mean] public double Sign() => Math.Sign(X) * Y;
    [Mean] public double SignOfDouble() => double.Sign(X) + Math.CopySign(X, Power);
    [Mean] public double Fused() => Math.FusedMultiplyAdd(X, Y, 0.1);
    [Mean] public double Angles() => double.DegreesToRadians(X) + double.RadiansToDegrees(Y);
    [Mean] public double NearestRemainder() => /*MCD012*/Math.IEEERemainder(X, Y)/**/;
    [Mean] public double Scaled() => /*MCD012*/Math.ScaleB(X, Power)/**/;
    [Mean] public double Exponent() => /*MCD012*/Math.ILogB(X)/**/;
    [Mean] public double Neighbours() => /*MCD012*/Math.BitIncrement(X)/**/ - /*MCD012*/Math.BitDecrement(Y)/**/;
    [Probability] public bool Finite() => double.IsFinite(X) ^ double.IsNaN(Y) ^ double.IsInfinity(Y);
    [Probability] public bool Infinite() => double.IsPositiveInfinity(X) || double.IsNegativeInfinity(Y);
    [Probability] public bool Integral() => double.IsInteger(X) ^ double.IsEvenInteger(Y) ^ double.IsOddInteger(X);
    [Probability] public bool Classes() => double.IsNormal(X) ^ double.IsSubnormal(Y) ^ double.IsNegative(X);
    [Probability] public bool Real() => double.IsRealNumber(X) ^ /*MCD012*/double.IsPow2(Y)/**/;
}
