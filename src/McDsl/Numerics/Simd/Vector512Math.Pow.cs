using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    private const double TwoThirds = 0.6666666666666666, TwoThirdsLow = 3.700743415417188e-17;

    /// <summary>A size of y log x at which x^y is surely 0 or ∞, and its exponent can still be applied.</summary>
    private const double PowLogLimit = 1000;

    /// <summary>
    /// The roundings in the series for log x cost x^y only a fraction of an ulp while |y s³| is below 0.022, which this
    /// weight turns into <see cref="PowLogLimit"/>. That admits |y| up to about 4, and more as x nears a power of 2.
    /// </summary>
    private const double PowStrainWeight = PowLogLimit / 0.022;

    /// <summary>Each lane of <paramref name="x"/> raised to that lane of <paramref name="y"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Pow(V x, V y)
    {
        // log(1 + f) = 2s + s³ P, with s = f / (2 + f). The division's remainder adds about remainder (1 - s).
        V s = Bits.Split(x, out V exponent), f = s - V.One;
        s = f / (s + V.One);
        V z = s * s, cube = s * z, low = exponent * Create(Ln2Head), log = FusedMultiplyAdd(s, Create(2.0), low);
        low = FusedMultiplyAdd(exponent, Create(Ln2Rest), FusedMultiplyAdd(s, Create(2.0), low - log));
        low = FusedMultiplyAdd(FusedMultiplyAdd(s, f, s + s - f), s - V.One, low);
        V tail = LogTail(z, z * z), product = y * FusedMultiplyAdd(tail, cube, log);
        V power = ExpOfProduct(product, y, log, FusedMultiplyAdd(tail, cube, low));

        // Every special value, and a base that is not positive, makes this infinite or NaN.
        V strain = FusedMultiplyAdd(Abs(y * cube), Create(PowStrainWeight), Abs(product));
        if (!LessThanAll(strain, Create(PowLogLimit)))
        {
            power = Unaliased(WithUnusualPowers(power, x, y, strain));
        }

        return power;
    }

    /// <summary>Corrects the lanes where y magnifies the logarithm's error, or where IEEE 754 has a rule.</summary>
    [MethodImpl(Lanes.Cold)]
    private static V WithUnusualPowers(V power, V x, V y, V strain)
    {
        V size = Abs(x), infinity = Create(double.PositiveInfinity), whole = Equals<double>(Floor(y), y);
        V finite = GreaterThan<double>(size, V.Zero) & LessThan<double>(size, infinity)
            & LessThan<double>(Abs(y), infinity);

        // Where that is false, y log |x| is infinite or NaN. A negative base with a fractional exponent is NaN already.
        V product = AndNot(y * (size - V.One) * infinity, finite);
        V real = whole | GreaterThan<double>(x, V.Zero);
        V again = AndNot(finite & real, LessThan<double>(strain, Create(PowLogLimit)));
        if (!EqualsAll(again.As<double, long>(), Vector512<long>.Zero))
        {
            V log = PreciseLog(size, out V low);
            product = ConditionalSelect(again, y * log, product);
            power = ConditionalSelect(again, ExpOfProduct(product, y, log, low), power);
        }

        power = ConditionalSelect(GreaterThanOrEqual<double>(product, Create(PowLogLimit)), infinity, power);
        power = AndNot(power, LessThanOrEqual<double>(product, Create(-PowLogLimit)));

        V odd = AndNot(whole, Equals<double>(Floor(y * Create(0.5)) * Create(2.0), y));
        V one = Equals<double>(y, V.Zero) | Equals<double>(x, V.One)
            | (Equals<double>(size, V.One) & Equals<double>(Abs(y), infinity));
        return ConditionalSelect(one, V.One, power | (odd & x & Create(-0.0)));
    }

    /// <summary>log x as a pair, to about 2^-64: y log x can reach 745, and its error is the power's.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V PreciseLog(V x, out V low)
    {
        // log(1 + f) = 2s + s³ (2/3 + s² P), with s = f / (2 + f).
        V m = Bits.Split(x, out V exponent), f = m - V.One;
        V s = f / (m + V.One), z = s * s, square = z * z;
        V tail = PreciseLogTail(z, square), factor = FusedMultiplyAdd(z, tail, Create(TwoThirds)), cube = s * z;

        // The division's remainder adds remainder / (1 + s). Then come the roundings of the cube and of its factor.
        low = FusedMultiplyAdd(-s, f, FusedMultiplyAdd(s, Create(-2.0), f)) * (V.One - s);
        low = FusedMultiplyAdd(low, z + square, low);
        low = FusedMultiplyAdd(
            FusedMultiplyAdd(s, FusedMultiplyAdd(s, s, -z), FusedMultiplyAdd(s, z, -cube)), factor, low);
        low = FusedMultiplyAdd(FusedMultiplyAdd(z, tail, Create(TwoThirds) - factor) + Create(TwoThirdsLow), cube, low);

        s += s;
        f = FusedMultiplyAdd(cube, factor, s);
        low += FusedMultiplyAdd(cube, factor, s - f);
        s = FusedMultiplyAdd(exponent, Create(Ln2Head), f);
        low = FusedMultiplyAdd(exponent, Create(Ln2Rest), low + (FusedMultiplyAdd(exponent, Create(Ln2Head), -s) + f));
        return s;
    }

    /// <summary>
    /// e^(y (log + low)), given roughly that product, by Tang's table method. The error before the last rounding is
    /// about 0.1 ulp, so that a power which is a double comes out exact.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static V ExpOfProduct(V product, V y, V log, V low)
    {
        // The product is n ln 2 + r, where n is a whole number of eighths.
        V eighths = FusedMultiplyAdd(product, Create(Log2OfE), Create(Bits.Rounder / 8));
        V n = eighths - Create(Bits.Rounder / 8);
        V r = FusedMultiplyAdd(y, log, n * Create(-Ln2Head)) + FusedMultiplyAdd(y, low, n * Create(-Ln2Rest));
        V square = r * r, power = Bits.Lookup(EighthPowersOfTwo, eighths);
        r = FusedMultiplyAdd(ShortExpTail(r, square), square, r);
        return Bits.Scale(power + FusedMultiplyAdd(power, r, Bits.Lookup(EighthPowersOfTwoLow, eighths)), Floor(n));
    }
}
