using McDsl.Distributions;

namespace McDsl;

// A value's normal score is the z at which the standard normal has the same tails. Spans are whole granules.
public abstract partial class Distribution
{
    /// <summary>Whether <see cref="FromNormals"/> is quicker than <see cref="Invert"/>.</summary>
    internal virtual bool IsFromNormal => false;

    /// <summary>Replaces normal scores by the values that have them.</summary>
    internal virtual void FromNormals(Span<double> values)
    {
        StandardNormal.ToTails(values);
        Invert(values);
    }

    /// <summary>Replaces values of a continuous law by their normal scores. Any value gets a finite one.</summary>
    internal virtual void ToNormals(Span<double> values)
    {
        foreach (ref double value in values)
        {
            Tails tails = TailsAt(value);
            value = SignedTail(tails.Lower, tails.Upper);
        }

        StandardNormal.FromTails(values);
    }

    /// <summary>The smaller of two tails, signed as for <see cref="Invert"/>, and never 0.</summary>
    internal static double SignedTail(double lower, double upper) =>
        Math.Clamp(Math.Min(lower, upper), Limits.LeastNormal, 0.5) * (lower <= upper ? 1 : -1);
}
