namespace McDsl.Tests;

/// <summary>Fails in several ways, at a share of its samples.</summary>
[MonteCarlo]
internal sealed partial class Faulty
{
    public double Share { get; init; } = 1e-5;

    [Uniform(0, 1)] public double U { get; set; }
    [Normal(0, 1, Count = 2)] public double[] Z { get; set; }

    [Mean] public double NotFinite() => Math.Log(U - Share) + Z[1];

    [Mean] public double OutOfRange() => U < Share ? throw new ArgumentOutOfRangeException("depth", U, "Too deep.") : U;

    [Mean, Histogram]
    public double Diverges() => U < Share ? throw new SolverException(7, [U, 2], new IOException("No mesh.")) : U;

    [Mean]
    public double Several() =>
        U < Share ? throw new AggregateException("Both.", new FormatException("A"), new TimeoutException("B")) : U;

    [Mean] public double Generic() => U < Share ? throw new TaggedException<int>() : U;

    public sealed class SolverException(int iteration, double[] residuals, Exception cause)
        : Exception($"Diverged at iteration {iteration}.", cause)
    {
        public int Iteration => iteration;

        public double[] Residuals => residuals;

        public Func<int> Retry { get; } = () => iteration;
    }

    public sealed class TaggedException<T>() : Exception($"Tagged {typeof(T).Name}.");
}
