namespace McDsl.Distributions;

/// <summary>A law known only by its scalar methods, which gets its moments and bulk quantiles from them.</summary>
internal abstract class DerivedLaw : Law
{
    private NumericalMoments? _moments;

    private protected DerivedLaw() => (Table, Window) = (new(QuantileAt, () => HasAtoms), new(this));

    public override double Mean => Moments.Mean;

    public override double Variance => Moments.Variance;

    private protected QuantileTable Table { get; }

    private protected AtomWindow Window { get; }

    // Threads that race here compute the same value.
    private NumericalMoments Moments => _moments ??= FindMoments();

    internal override void Invert(Span<double> points)
    {
        if (IsDiscrete)
        {
            Window.Invert(points);
        }
        else
        {
            Table.Invert(points, 0, 1, Lowest, Highest);
        }
    }

    private protected virtual NumericalMoments FindMoments() => NumericalMoments.Of(this);

    /// <summary>Drops what was computed for the previous parameters.</summary>
    private protected void Forget()
    {
        MarkChanged();
        _moments = null;
        Table.Clear();
        Window.Clear();
    }
}
