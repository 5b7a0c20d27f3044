namespace McDsl.Tests;

public partial class AllocationTests
{
    [Theory]
    [InlineData(nameof(Model.MeanOfPlain))]
    [InlineData(nameof(Model.ProbabilityOfShifted))]
    [InlineData(nameof(Model.MeanOfSobol))]
    [InlineData(nameof(Model.MeanOfLatin))]
    public void ACallOnOneThreadAllocatesNothingAfterTheFirst(string method)
    {
        var estimate = typeof(Model).GetMethod(method).CreateDelegate<Func<RunOptions, CancellationToken,
            Estimate>>(new Model());
        estimate(new() { Samples = 100_000, Threads = 1 }, default);

        // A collection that another test causes may empty the pools in between, so one clean call of several will do.
        long least = long.MaxValue;
        for (int seed = 1; seed <= 3; seed++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            estimate(new() { Samples = 100_000, Threads = 1, Seed = seed }, default);
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    [Correlation(nameof(X), nameof(G), 0.5)]
    private sealed partial class Model
    {
        public double Spread { get; init; } = 2;

        [Normal(0, nameof(Spread))] public double X { get; set; }
        [Gamma(2.5, 1)] public double G { get; set; }
        [Uniform(0, 1, Count = 3)] public double[] U { get; set; }

        [Mean] public double Plain() => Math.Exp(U[0]) + (X * G);

        [Probability, Shift(nameof(X), 8)] public bool Shifted() => X > 8;

        [Mean, QuasiRandom] public double Sobol() => Plain();

        [Mean, LatinHypercube, Antithetic, ControlVariate(nameof(G), 2.5)] public double Latin() => Plain();
    }
}
