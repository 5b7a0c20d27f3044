using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>One term of a <see cref="Mixture"/>, in standard normal space. It never changes.</summary>
internal abstract class Component
{
    // Keeps a sum of ratios within the range of doubles.
    protected const double MostExponent = 690;

    // For a component that seldom is the best. It is enough to show in one round where it is. Tuned.
    protected const double TrialShare = 0.15;

    /// <summary>How many normal values a draw takes besides one for each coordinate.</summary>
    public virtual int Axes => 0;

    /// <summary>Its share of the first round, beside 1 for all the components that were fitted to clusters.</summary>
    public virtual double FirstShare => 1;

    /// <summary>The share that it keeps whatever the hits say, or null for an even share of a common reserve.</summary>
    public virtual double? LeastShare => null;

    public static Component Read(StateReader reader) => (ComponentKind)reader.Whole(0, int.MaxValue) switch
    {
        ComponentKind.Gaussian => GaussianComponent.From(reader),
        ComponentKind.Product => ProductComponent.From(reader),
        ComponentKind.Cut => new CutComponent(reader),
        ComponentKind.Shell => new ShellComponent(reader),
        ComponentKind.Wide => new WideComponent(reader.Number()),
        ComponentKind.Region => RegionComponent.From(reader),
        ComponentKind.Ring => RingComponent.From(reader),
        _ => throw new InvalidDataException("The density has a component of an unknown kind."),
    };

    /// <summary>
    /// Writes its <see cref="ComponentKind"/>, and then whatever gives back the same draws and weights.
    /// </summary>
    public abstract void Write(StateWriter writer);

    /// <summary>Turns a row of standard normal values into a draw.</summary>
    /// <param name="points">Holds the row.</param>
    /// <param name="row">Which one.</param>
    /// <param name="choice">A uniform value.</param>
    /// <param name="axes">The further normal values, in the same row.</param>
    public abstract void Place(in Grid points, int row, double choice, in Grid axes);

    /// <summary>Adds a share of its density over the standard normal's, in units of exp(logUnit).</summary>
    public abstract void AddRatios(in Grid points, double logUnit, double share, Span<double> sums);

    /// <summary>Adds a share of the exponential of each logarithm, which it overwrites.</summary>
    [MethodImpl(Lanes.Hot)]
    protected static void AddExps(Span<double> logs, double share, Span<double> sums)
    {
        Vector<double> most = Vector.Create(MostExponent);
        for (int i = 0; i < logs.Length; i += Vector<double>.Count)
        {
            Vector.MaxNative(Vector.MinNative(Vector.Create<double>(logs[i..]), most), -most).CopyTo(logs[i..]);
        }

        Columns.Exp(logs);
        Vectors.AddTo(sums[..logs.Length], share, logs);
    }

    /// <summary>Adds a x² + b x to each sum.</summary>
    [MethodImpl(Lanes.Hot)]
    protected static void AddQuadratic(ReadOnlySpan<double> xs, double a, double b, Span<double> sums)
    {
        for (int i = 0; i < xs.Length; i += Vector<double>.Count)
        {
            Vector<double> x = Vector.Create(xs[i..]);
            (Vector.Create<double>(sums[i..]) + (x * ((x * a) + Vector.Create(b)))).CopyTo(sums[i..]);
        }
    }
}
