using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl;

/// <summary>An immutable probability law on the real line. Its static methods make one.</summary>
public abstract partial class Distribution
{
    private protected Distribution()
    {
    }

    /// <summary>The expected value: infinite where it diverges, NaN where it is undefined.</summary>
    public abstract double Mean { get; }

    /// <summary>The variance: infinite where it diverges, NaN where it is undefined.</summary>
    public abstract double Variance { get; }

    /// <summary>The share of proposals that a <c>Rejection</c> law accepts; 1 for any other law.</summary>
    public virtual double AcceptanceRate => 1;

    /// <summary>The least value of the support, or negative infinity.</summary>
    internal abstract double Minimum { get; }

    /// <summary>The greatest value of the support, or infinity.</summary>
    internal abstract double Maximum { get; }

    /// <summary>Whether <see cref="Density"/> is a probability mass.</summary>
    internal virtual bool IsDiscrete => false;

    /// <summary>Whether any single value has a probability of its own.</summary>
    internal virtual bool HasAtoms => IsDiscrete;

    /// <summary>Whether every value is a whole number, so the law can feed an integer input.</summary>
    internal virtual bool IsInteger => false;

    /// <summary>Whether <see cref="Invert"/> works.</summary>
    internal virtual bool HasQuantile => true;

    /// <summary>Whether <see cref="AddLogDensity"/> works and is normalised.</summary>
    internal virtual bool HasDensity => true;

    /// <summary>The probability of values that a double cannot hold. Their draws are the nearest that it can.</summary>
    internal virtual double MassBeyondRange =>
        (double.IsFinite(Minimum) ? 0 : Cdf(double.MinValue))
        + (double.IsFinite(Maximum) ? 0 : Survival(double.MaxValue));

    /// <summary>If <see cref="MassBeyondRange"/> comes of a known mistake, sentences that say what was meant.</summary>
    internal virtual string? RangeMistake => null;

    /// <summary>Changes whenever a recycled law is given different parameters.</summary>
    internal long Revision { get; private protected set; }

    /// <summary>The density at <paramref name="x"/>; for a discrete law, the probability of that value.</summary>
    public virtual double Density(double x) => ScalarMath.Exp(LogDensity(x));

    /// <summary>The natural logarithm of <see cref="Density"/>, accurate where the density itself underflows.</summary>
    public abstract double LogDensity(double x);

    /// <summary>P(X ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>P(X &gt; x), accurate where 1 − <see cref="Cdf"/> would round to 0.</summary>
    public abstract double Survival(double x);

    /// <summary>The least x with P(X ≤ x) ≥ <paramref name="p"/>. 0 and 1 give the ends of the support.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="p"/> is not in [0, 1].</exception>
    public double Quantile(double p) => p switch
    {
        0 => Minimum,
        1 => Maximum,
        > 0 and < 1 => QuantileCore(p),
        _ => throw new ArgumentOutOfRangeException(nameof(p), p, "A probability must be from 0 to 1."),
    };

    /// <summary>The least x with P(X &gt; x) ≤ <paramref name="q"/>, accurate where 1 − q would round to 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="q"/> is not in [0, 1].</exception>
    public double UpperQuantile(double q) => q switch
    {
        0 => Maximum,
        1 => Minimum,
        > 0 and < 1 => UpperQuantileCore(q),
        _ => throw new ArgumentOutOfRangeException(nameof(q), q, "A probability must be from 0 to 1."),
    };

    /// <summary>
    /// Fills <paramref name="values"/> with independent draws. A longer span starts with the same ones.
    /// </summary>
    public void Sample(Span<double> values, long seed)
    {
        RandomStream stream = default;
        stream.Seed(StreamKey.Of(seed, ""), 0);

        // Short runs stay in the cache for laws that take several passes.
        const int Run = 1024;
        int whole = values.Length & -Lanes.Granule;
        for (int start = 0; start < whole; start += Math.Min(Run, whole - start))
        {
            Draw(ref stream, values.Slice(start, Math.Min(Run, whole - start)));
        }

        if (whole < values.Length)
        {
            Span<double> last = stackalloc double[Lanes.Granule];
            Draw(ref stream, last);
            last[..(values.Length - whole)].CopyTo(values[whole..]);
        }
    }

    /// <summary>
    /// <see cref="Cdf"/> and <see cref="Survival"/>, with logarithms that hold where those underflow.
    /// </summary>
    internal virtual Tails TailsAt(double x) => Tails.FromBoth(Cdf(x), Survival(x));

    /// <summary>The law with <see cref="Trigonometry.FirstRelease"/>; or itself, if it uses no trigonometry.</summary>
    internal virtual Distribution AsInFirstRelease() => this;

    // The bulk operations below take spans whose length is a multiple of Lanes.Granule. They are thread-safe, and give
    // the same bits at every vector width and however a column is cut into such spans.

    internal virtual void Draw(ref RandomStream stream, Span<double> values)
    {
        stream.NextTails(values);
        Invert(values);
    }

    /// <summary>
    /// Replaces points by quantiles. A point is a signed tail probability, which keeps both tails exact: p in (0, 1/2]
    /// stands for <c>Quantile(p)</c>, and −q in [−1/2, 0) for <c>UpperQuantile(q)</c>.
    /// </summary>
    internal virtual void Invert(Span<double> points)
    {
        foreach (ref double point in points)
        {
            point = point > 0 ? QuantileCore(point) : UpperQuantileCore(-point);
        }
    }

    /// <summary>Adds <paramref name="sign"/> (1 or −1) times the log density of each value to its sum.</summary>
    internal virtual void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums)
    {
        for (int i = 0; i < values.Length; i++)
        {
            sums[i] += sign * LogDensity(values[i]);
        }
    }

    /// <summary>
    /// Adds log(scale f(offset + scale x) / f(x)) for each draw x, if the law has a quicker way than its two densities.
    /// </summary>
    internal virtual bool TryAddLogRatio(ReadOnlySpan<double> draws, double offset, double scale, Span<double> sums) =>
        false;

    /// <summary>The first stretch of the support from x on, cut to start no earlier than x.</summary>
    internal virtual Stretch StretchFrom(double x)
    {
        double start = Math.Max(IsInteger ? Math.Ceiling(x) : x, Minimum);
        return start < Maximum || (start == Maximum && IsDiscrete) ? new(start, Maximum) : Stretch.None;
    }

    /// <summary><see cref="Quantile"/> for p strictly between 0 and 1.</summary>
    private protected abstract double QuantileCore(double p);

    /// <summary><see cref="UpperQuantile"/> for q strictly between 0 and 1.</summary>
    private protected abstract double UpperQuantileCore(double q);
}
