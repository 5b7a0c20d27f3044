using static McDsl.Distribution;

namespace McDsl.Tests.Distributions;

/// <summary>Work inside a law stops with its run, and leaves the law fit for the next.</summary>
public partial class LawCancellationTests
{
    private static readonly RunOptions Few = new() { Samples = 2048, Threads = 1 };

    [Theory]
    [InlineData("rejection", false)]
    [InlineData("rejection", true)]
    [InlineData("discrete rejection", true)]
    [InlineData("density", false)]
    [InlineData("mixture", true)]
    public void AUsersFunctionIsNotCalledOnAfterCancellation(string kind, bool inverts)
    {
        using var source = new CancellationTokenSource();
        int calls = int.MinValue;
        double Counted(double value)
        {
            if (++calls == 10)
            {
                source.Cancel();
            }

            return value;
        }

        AnyLaw Model(Func<double, double> pass) => new()
        {
            Limit = 0.5,
            Law = kind switch
            {
                "rejection" => Rejection(x => pass(x), Uniform(0, 1), 1),
                "discrete rejection" => Rejection(k => pass(k), DiscreteUniform(0, 999), 1e6),
                "density" => FromDensity(x => pass(x), 0, 1),
                _ => Mixture((1, FromQuantile(p => pass(p * p))), (1, Uniform(0, 2))),
            },
        };
        Estimate Run(AnyLaw model, CancellationToken token) =>
            inverts ? model.ProbabilityOfOnSobolPoints(Few, token) : model.MeanOfValue(Few, token);

        AnyLaw model = Model(Counted);
        calls = 0;
        Assert.ThrowsAny<OperationCanceledException>(() => Run(model, source.Token));
        Assert.Equal(10, calls);

        // Neither the law nor this thread remembers it.
        Assert.Equal(Model(x => x).Law.Quantile(0.3), model.Law.Quantile(0.3));
        Assert.Equal(Run(Model(x => x), default), Run(model, default));
    }

    [Fact]
    public void ALawThatIsMadeAsTheRunStartsStopsWithIt()
    {
        using var source = new CancellationTokenSource();
        var model = new Made(source);
        Assert.ThrowsAny<OperationCanceledException>(() => model.MeanOfValue(Few, source.Token));
        Assert.Equal(1, model.Calls);
    }

    [Fact]
    public void SoDoesTheFactoringOfACovariance()
    {
        // The matrix is indefinite, which only a finished factoring would find.
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => new Factored(source).MeanOfFirst(Few, source.Token));
        Check.Refused(() => new Factored(source).MeanOfFirst(Few), "indefinite");
    }

    [MonteCarlo]
    private sealed partial class Made(CancellationTokenSource source)
    {
        public int Calls { get; private set; }

        public Distribution Law => FromDensity(Cancel, 0, 1);

        [Distribution(nameof(Law))] public double X { get; set; }

        [Mean] public double Value() => X;

        private double Cancel(double x)
        {
            Calls++;
            source.Cancel();
            return x;
        }
    }

    [MonteCarlo]
    private sealed partial class Factored(CancellationTokenSource source)
    {
        public double[] Means { get; } = new double[200];

        public double[,] Covariances
        {
            get
            {
                source.Cancel();
                return CholeskyTests.Matrix(Means.Length, (i, j) => i == j ? 1 : -0.01);
            }
        }

        [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] X { get; set; }

        [Mean] public double First() => X[0];
    }
}
