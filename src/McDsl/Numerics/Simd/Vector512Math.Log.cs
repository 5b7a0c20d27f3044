using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    // The first 39 and 42 bits of each constant, whose product with an exponent is exact, and the rest.
    private const double Ln2Head = 0.6931471805582987, Ln2Rest = 1.6465949582897082e-12;
    private const double Log10Of2Head = 0.30102999566395283, Log10Of2Rest = 2.8363394551044964e-14;

    private const double Log10OfE = 0.4342944819032518, Log10OfELow = 1.098319650216765e-17;

    /// <summary>The natural logarithm of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Log(V d)
    {
        V f = Bits.Split(d, out V exponent) - V.One;
        return FusedMultiplyAdd(exponent, Create(Ln2Head), LogOnePlusTail(f, exponent * Create(Ln2Rest)) + f);
    }

    /// <summary>The base 2 logarithm of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Log2(V x) => LogInBase(x, 1, 0, Log2OfE, Log2OfELow);

    /// <summary>The base 10 logarithm of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Log10(V d) => LogInBase(d, Log10Of2Head, Log10Of2Rest, Log10OfE, Log10OfELow);

    /// <summary>Sums in pairs, so that the logarithm of a power of the base comes out whole.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V LogInBase(V x, double logOf2Head, double logOf2Rest, double logOfE, double logOfELow)
    {
        V f = Bits.Split(x, out V exponent) - V.One;
        V low = LogOnePlusTail(f, V.Zero), log = f + low;
        low = FusedMultiplyAdd(f - log + low, Create(logOfE), log * Create(logOfELow));
        low = FusedMultiplyAdd(exponent, Create(logOf2Rest), low);
        exponent *= Create(logOf2Head);
        V sum = FusedMultiplyAdd(log, Create(logOfE), exponent);
        sum += FusedMultiplyAdd(log, Create(logOfE), exponent - sum) + low;
        return ConditionalSelect(LessThan<double>(Abs(exponent), Create(double.PositiveInfinity)), sum, exponent);
    }

    /// <summary>log(x 2^doublings) + addend, for an addend that corrects the rounding of x.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V CorrectedLog(V x, V doublings, V addend)
    {
        V f = Bits.Split(x, out V exponent) - V.One;
        exponent += doublings;
        return FusedMultiplyAdd(
            exponent, Create(Ln2Head), LogOnePlusTail(f, FusedMultiplyAdd(exponent, Create(Ln2Rest), addend)) + f);
    }

    /// <summary>log(1 + f) - f + addend, for 1 + f in [√½, √2).</summary>
    [MethodImpl(Lanes.Inline)]
    private static V LogOnePlusTail(V f, V addend)
    {
        // log(1 + f) = 2 atanh s = f - f²/2 + s (f²/2 + s² P), so the rounding of s touches only a small term.
        V s = f / (f + Create(2.0)), z = s * s, half = f * Create(0.5);
        z = FusedMultiplyAdd(LogTail(z, z * z), z, half * f);
        return FusedMultiplyAdd(-half, f, FusedMultiplyAdd(s, z, addend));
    }
}
