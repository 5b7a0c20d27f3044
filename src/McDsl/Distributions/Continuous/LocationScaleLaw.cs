using System.Runtime.CompilerServices;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions;

/// <summary>The law of location + scale Z, where Z takes every real value and has no parameters.</summary>
internal abstract class LocationScaleLaw<TStandard> : ClosedFormLaw<LocationScaleLaw<TStandard>.Moved>
    where TStandard : struct, IClosedForm
{
    private protected double Location { get; private set; }

    private protected double Scale { get; private set; }

    private protected abstract string Name { get; }

    public Distribution Set(Argument location, Argument scale)
    {
        (Location, Scale) = (location.Finite(Name, nameof(location)), scale.Positive(Name, nameof(scale)));
        SetSupport(double.NegativeInfinity, double.PositiveInfinity);
        Formula = new(Location, Scale, 1 / Scale, ScalarMath.Log(Scale));
        return this;
    }

    public sealed override string ToString() => Describe(Name, Location, Scale);

    private protected abstract Tails StandardTails(double z);

    private protected sealed override Tails TailsInside(double x) => StandardTails((x - Location) / Scale);

    internal readonly struct Moved(double location, double scale, double inverseScale, double logScale) : IClosedForm
    {
        // A finite z keeps the Gumbel density from ∞ − ∞.
        [MethodImpl(Lanes.Inline)]
        public T LogDensity<T>(T x)
            where T : struct, IReals<T> =>
            default(TStandard).LogDensity(T.AtLeast((x - location) * inverseScale, double.MinValue)) - logScale;

        [MethodImpl(Lanes.Inline)]
        public T Quantile<T>(T point)
            where T : struct, IReals<T> => T.Fma(default(TStandard).Quantile(point), scale, location);
    }
}
