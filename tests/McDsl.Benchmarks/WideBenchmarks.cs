using BenchmarkDotNet.Attributes;

namespace McDsl.Benchmarks;

/// <summary>The time for a short run on one thread, where a sample has very many values.</summary>
[MemoryDiagnoser]
public partial class WideBenchmarks
{
    private static readonly RunOptions Short = new() { Samples = 32, Threads = 1 };

    private readonly Field _dense = new(_ => 0.3), _reordered = new(distance => Math.Pow(0.999, distance));

    /// <summary>A 3,000-wide multivariate normal, factored anew.</summary>
    [Benchmark]
    public Estimate Factor() => _dense.Changed().MeanOfEnds(Short);

    /// <summary>The same, with neighbours so alike that pivoting reorders them.</summary>
    [Benchmark]
    public Estimate FactorWithPivoting() => _reordered.Changed().MeanOfEnds(Short);

    [Benchmark]
    [Arguments(250_000)]
    [Arguments(4_000_000)]
    public Estimate Array(int count) => new Many { Length = count }.MeanOfEnds(Short with { Samples = 64 });

    [MonteCarlo]
    private sealed partial class Field
    {
        private const int Width = 3000;

        public Field(Func<int, double> correlation)
        {
            for (int i = 0; i < Width; i++)
            {
                for (int j = 0; j < Width; j++)
                {
                    Covariances[i, j] = i == j ? 1 : correlation(Math.Abs(i - j));
                }
            }
        }

        public double[] Means { get; } = new double[Width];

        public double[,] Covariances { get; } = new double[Width, Width];

        [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] X { get; set; }

        [Mean] public double Ends() => X[0] + X[Width - 1];

        /// <summary>A run keeps its factor until the matrix changes.</summary>
        public Field Changed()
        {
            Covariances[0, 0] = Math.BitIncrement(Covariances[0, 0]);
            return this;
        }
    }

    [MonteCarlo]
    private sealed partial class Many
    {
        public int Length { get; init; }

        [Normal(0, 1, Count = nameof(Length))] public double[] X { get; set; }

        [Mean] public double Ends() => X[0] + X[Length - 1];
    }
}
