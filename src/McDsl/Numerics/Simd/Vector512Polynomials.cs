// Written by scripts/fit_polynomials.py: change that, not this.
using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

using static Vector512;
using V = Vector512<double>;

/// <summary>
/// Fitted polynomials P. Each takes P's argument and its square, and sums the even and odd terms apart, which halves
/// the chain of dependent operations.
/// </summary>
internal static class Vector512Polynomials
{
    /// <summary>2^(j/8), which brings an argument into the range of ShortExpTail.</summary>
    public static ReadOnlySpan<double> EighthPowersOfTwo =>
    [
        1.0, 1.0905077326652577, 1.189207115002721, 1.2968395546510096,
        1.4142135623730951, 1.5422108254079407, 1.681792830507429, 1.8340080864093424,
    ];

    /// <summary>The rounding errors of those.</summary>
    public static ReadOnlySpan<double> EighthPowersOfTwoLow =>
    [
        0.0, -3.046782079812471e-17, 3.982015231465646e-17, 2.5382502794888315e-17,
        -9.667293313452913e-17, 7.949834809697621e-17, 8.199010020581497e-17, 3.283107224245627e-17,
    ];

    /// <summary>e^x = 1 + x + x² P(x) on [-0.3466, 0.3466], to a relative 4.1e-18.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V ExpTail(V x, V square)
    {
        V even = Create(2.763090755114223e-07);
        even = FusedMultiplyAdd(even, square, Create(2.4801491030993337e-05));
        even = FusedMultiplyAdd(even, square, Create(0.0013888888945921057));
        even = FusedMultiplyAdd(even, square, Create(0.04166666666651975));
        even = FusedMultiplyAdd(even, square, Create(0.5000000000000012));
        V odd = Create(2.5020074850572813e-08);
        odd = FusedMultiplyAdd(odd, square, Create(2.755752164644174e-06));
        odd = FusedMultiplyAdd(odd, square, Create(0.00019841269581196487));
        odd = FusedMultiplyAdd(odd, square, Create(0.008333333333458665));
        odd = FusedMultiplyAdd(odd, square, Create(0.16666666666666471));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>e^x = 1 + x + x² P(x) on [-0.04333, 0.04333], to a relative 9.4e-21.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V ShortExpTail(V x, V square)
    {
        V even = Create(2.480164136365228e-05);
        even = FusedMultiplyAdd(even, square, Create(0.0013888888905889774));
        even = FusedMultiplyAdd(even, square, Create(0.041666666666665034));
        even = FusedMultiplyAdd(even, square, Create(0.5));
        V odd = Create(0.00019842337236716098);
        odd = FusedMultiplyAdd(odd, square, Create(0.008333333320444487));
        odd = FusedMultiplyAdd(odd, square, Create(0.16666666666667138));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>2 atanh t - 2t = t³ P(t²) on [0, 0.1716], to a relative 4.6e-16.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V LogTail(V x, V square)
    {
        V even = Create(0.1461597575366542);
        even = FusedMultiplyAdd(even, square, Create(0.18182887589760893));
        even = FusedMultiplyAdd(even, square, Create(0.2857142862577281));
        even = FusedMultiplyAdd(even, square, Create(0.666666666666667));
        V odd = Create(0.1533176529940995);
        odd = FusedMultiplyAdd(odd, square, Create(0.2222221116035276));
        odd = FusedMultiplyAdd(odd, square, Create(0.3999999999990017));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>2 atanh t = 2t + 2t³/3 + t⁵ P(t²) on [0, 0.1716], to a relative 9.0e-23.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V PreciseLogTail(V x, V square)
    {
        V even = Create(0.11673596237665267);
        even = FusedMultiplyAdd(even, square, Create(0.1538455490684188));
        even = FusedMultiplyAdd(even, square, Create(0.22222222217222146));
        even = FusedMultiplyAdd(even, square, Create(0.39999999999999974));
        V odd = Create(0.11998251386138267);
        odd = FusedMultiplyAdd(odd, square, Create(0.13336384448569458));
        odd = FusedMultiplyAdd(odd, square, Create(0.18181818903293012));
        odd = FusedMultiplyAdd(odd, square, Create(0.28571428571446666));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>sin t = t + t³ P(t²) on [0, 0.7855], to a relative 3.8e-18.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V SinTail(V x, V square)
    {
        V even = Create(-2.505074224258262e-08);
        even = FusedMultiplyAdd(even, square, Create(-0.00019841269829456835));
        even = FusedMultiplyAdd(even, square, Create(-0.1666666666666663));
        V odd = Create(1.589593980958367e-10);
        odd = FusedMultiplyAdd(odd, square, Create(2.7557313581703525e-06));
        odd = FusedMultiplyAdd(odd, square, Create(0.008333333333321917));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>cos t = 1 - t²/2 + t⁴ P(t²) on [0, 0.7855], to a relative 6.2e-20.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V CosTail(V x, V square)
    {
        V even = Create(2.087568859925544e-09);
        even = FusedMultiplyAdd(even, square, Create(2.48015872884652e-05));
        even = FusedMultiplyAdd(even, square, Create(0.04166666666666659));
        V odd = Create(-1.1357954616075664e-11);
        odd = FusedMultiplyAdd(odd, square, Create(-2.755731407988205e-07));
        odd = FusedMultiplyAdd(odd, square, Create(-0.0013888888888872344));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>asin t = t + t³ P(t²) on [0, 0.5], to a relative 1.0e-18.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V AsinTail(V x, V square)
    {
        V even = Create(0.032511041925434414);
        even = FusedMultiplyAdd(even, square, Create(0.02157292878367737));
        even = FusedMultiplyAdd(even, square, Create(0.010765491205053643));
        even = FusedMultiplyAdd(even, square, Create(0.013980498610070365));
        even = FusedMultiplyAdd(even, square, Create(0.022372213519528936));
        even = FusedMultiplyAdd(even, square, Create(0.04464285717359249));
        even = FusedMultiplyAdd(even, square, Create(0.16666666666666757));
        V odd = Create(-0.02080981246775407);
        odd = FusedMultiplyAdd(odd, square, Create(0.0037619687896042024));
        odd = FusedMultiplyAdd(odd, square, Create(0.011401549996406437));
        odd = FusedMultiplyAdd(odd, square, Create(0.017351638714397925));
        odd = FusedMultiplyAdd(odd, square, Create(0.0303819427587141));
        odd = FusedMultiplyAdd(odd, square, Create(0.07499999999971792));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>atan t = t + t³ P(t²) on [0, 0.5], to a relative 2.5e-19.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V AtanTail(V x, V square)
    {
        V even = Create(-0.00831455560827158);
        even = FusedMultiplyAdd(even, square, Create(-0.0370570600114155));
        even = FusedMultiplyAdd(even, square, Create(-0.052292909690222295));
        even = FusedMultiplyAdd(even, square, Create(-0.06666206445737173));
        even = FusedMultiplyAdd(even, square, Create(-0.09090907604558811));
        even = FusedMultiplyAdd(even, square, Create(-0.14285714284904108));
        even = FusedMultiplyAdd(even, square, Create(-0.3333333333333331));
        V odd = Create(0.02357061824276126);
        odd = FusedMultiplyAdd(odd, square, Create(0.04586821613648578));
        odd = FusedMultiplyAdd(odd, square, Create(0.058776731390163456));
        odd = FusedMultiplyAdd(odd, square, Create(0.07692275977157322));
        odd = FusedMultiplyAdd(odd, square, Create(0.11111111066075895));
        odd = FusedMultiplyAdd(odd, square, Create(0.19999999999992593));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>sinh t = t + t³ P(t²) on [0, 0.3466], to a relative 2.7e-19.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V SinhTail(V x, V square)
    {
        V even = Create(2.5109135492040595e-08);
        even = FusedMultiplyAdd(even, square, Create(0.00019841269886489328));
        even = FusedMultiplyAdd(even, square, Create(0.16666666666666677));
        V odd = Create(2.755724389114881e-06);
        odd = FusedMultiplyAdd(odd, square, Create(0.00833333333332146));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>cosh t = 1 + t² P(t²) on [0, 0.3466], to a relative 8.5e-22.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V CoshTail(V x, V square)
    {
        V even = Create(2.755725203211987e-07);
        even = FusedMultiplyAdd(even, square, Create(0.0013888888888873331));
        even = FusedMultiplyAdd(even, square, Create(0.5));
        V odd = Create(2.092168840807356e-09);
        odd = FusedMultiplyAdd(odd, square, Create(2.4801587349023898e-05));
        odd = FusedMultiplyAdd(odd, square, Create(0.041666666666666685));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>tanh t = t + t³ P(t²) on [0, 0.1733], to a relative 1.4e-20.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V TanhTail(V x, V square)
    {
        V even = Create(-0.0013888096239787278);
        even = FusedMultiplyAdd(even, square, Create(-0.008863160277010175));
        even = FusedMultiplyAdd(even, square, Create(-0.0539682539615292));
        even = FusedMultiplyAdd(even, square, Create(-0.3333333333333333));
        V odd = Create(0.0035890028796833613);
        odd = FusedMultiplyAdd(odd, square, Create(0.021869487551840386));
        odd = FusedMultiplyAdd(odd, square, Create(0.13333333333331265));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>1 / cbrt x = P(x) on [0.7071, 1.414], to a relative 6.6e-06.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V InverseCbrt(V x, V square)
    {
        V even = Create(0.6871060653497757);
        even = FusedMultiplyAdd(even, square, Create(2.762571712076654));
        even = FusedMultiplyAdd(even, square, Create(1.9961357961324702));
        V odd = Create(-0.10550364250414986);
        odd = FusedMultiplyAdd(odd, square, Create(-1.8694981123954935));
        odd = FusedMultiplyAdd(odd, square, Create(-2.4708087129933856));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>-2 atanh t = t P(t²) on [0, 0.1716], to a relative 2.2e-16.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V RadiusLog(V x, V square)
    {
        V even = Create(-0.16842780095341878);
        even = FusedMultiplyAdd(even, square, Create(-0.22223452452969064));
        even = FusedMultiplyAdd(even, square, Create(-0.4000000006443004));
        even = FusedMultiplyAdd(even, square, Create(-2.0000000000000004));
        V odd = Create(-0.18121446059217325);
        odd = FusedMultiplyAdd(odd, square, Create(-0.28571415706251524));
        odd = FusedMultiplyAdd(odd, square, Create(-0.666666666665431));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>sin(πt/2) = t P(t²) on [0, 0.5], to a relative 4.6e-15.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V AngleSin(V x, V square)
    {
        V even = Create(0.00016042914555685424);
        even = FusedMultiplyAdd(even, square, Create(0.07969262615335407));
        even = FusedMultiplyAdd(even, square, Create(1.5707963267948895));
        V odd = Create(-3.5561962832132085e-06);
        odd = FusedMultiplyAdd(odd, square, Create(-0.004681752565076309));
        odd = FusedMultiplyAdd(odd, square, Create(-0.6459640975042319));
        return FusedMultiplyAdd(odd, x, even);
    }

    /// <summary>cos(πt/2) = P(t²) on [0, 0.5], to a relative 1.1e-16.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V AngleCos(V x, V square)
    {
        V even = Create(4.6539795847853267e-07);
        even = FusedMultiplyAdd(even, square, Create(0.0009192599189539713));
        even = FusedMultiplyAdd(even, square, Create(0.25366950789956444));
        even = FusedMultiplyAdd(even, square, Create(0.9999999999999999));
        V odd = Create(-2.5200031673584897e-05);
        odd = FusedMultiplyAdd(odd, square, Create(-0.020863480730522663));
        odd = FusedMultiplyAdd(odd, square, Create(-1.2337005501361429));
        return FusedMultiplyAdd(odd, x, even);
    }
}
