using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Maps a truncated law's signed tails to those of the law it was cut from, by adding the share of the kept mass to
/// what lies beyond each end.
/// </summary>
internal readonly struct Truncation : IKernel
{
    /// <summary>A term under this share of the tail at an end keeps fewer than ten digits in their sum.</summary>
    private const double LeastShare = 1e-6;

    /// <summary>A term under this is too near underflow to keep its digits.</summary>
    private const double LeastTerm = 1e-302;

    private readonly double _mass, _belowMin, _aboveMin, _belowMax, _aboveMax;

    /// <summary>If the law can do no better, <paramref name="acceptsRounding"/> loses only what underflows.</summary>
    public Truncation(Tails beforeMin, Tails atMax, double logMass, bool acceptsRounding)
    {
        double share = acceptsRounding ? 0 : LeastShare;
        _mass = ScalarMath.Exp(logMass);
        (_belowMin, _aboveMin, _belowMax, _aboveMax) = (beforeMin.Lower, beforeMin.Upper, atMax.Lower, atMax.Upper);
        LeastLowerTail = Math.Max(share * Math.Min(_belowMin, _aboveMin), LeastTerm) / _mass;
        LeastUpperTail = Math.Max(share * Math.Min(_belowMax, _aboveMax), LeastTerm) / _mass;
    }

    /// <summary>A lower tail under this is lost to rounding or underflow in the sum.</summary>
    public double LeastLowerTail { get; }

    /// <summary>The same for an upper tail.</summary>
    public double LeastUpperTail { get; }

    /// <summary>Whether the map serves all but a few pseudo-random points.</summary>
    public bool IsUseful => LeastLowerTail + LeastUpperTail < 1e-3;

    [MethodImpl(Lanes.Inline)]
    public bool Loses(double tail) => (tail < LeastLowerTail) & (tail > -LeastUpperTail);

    [MethodImpl(Lanes.Inline)]
    public T Apply<T>(T x)
        where T : struct, IReals<T>
    {
        T fromMax = x < 0.0;
        T below = T.Fma(x, _mass, T.Select(fromMax, _belowMax, _belowMin));
        T above = T.Fma(x, -_mass, T.Select(fromMax, _aboveMax, _aboveMin));
        T smaller = T.AtMost(T.AtLeast(T.AtMost(below, above), Limits.LeastNormal), 0.5);
        return T.TimesSign(smaller, above - below);
    }

    /// <summary>Holds a quantile from least to most, or marks it if the map loses its tail.</summary>
    internal readonly struct Finish(Truncation map, double least, double most) : IPairKernel
    {
        /// <summary>The mark. No quantile is infinite once it is held.</summary>
        public const double Lost = double.PositiveInfinity;

        private readonly double _lowerLimit = map.LeastLowerTail, _upperLimit = -map.LeastUpperTail;

        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x, T y)
            where T : struct, IReals<T> =>
            T.Select((y < _lowerLimit) & (y > _upperLimit), Lost, T.AtMost(T.AtLeast(x, least), most));
    }
}
