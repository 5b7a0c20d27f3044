namespace McDsl.Tests;

public partial class MeanTests
{
    private static readonly RunOptions Million = new() { Samples = 1_000_000 };

    [Fact]
    public void ExponentialOfAUniformHasItsMeanAndVariance()
    {
        Estimate estimate = new Textbook().MeanOfExpU(Million);
        Check.Near(Math.E - 1, estimate, 0.0005);
        Check.Relative(0.242036, Check.VariancePerSample(estimate), 0.004);
        Check.Relative(1.959964, (estimate.Upper - estimate.Value) / estimate.StandardError, 1e-5);
        Assert.Equal((1_000_000, 1e6, 0.95), (estimate.Samples, estimate.EffectiveSamples, estimate.Confidence));
    }

    [Fact]
    public void NormalInputsGiveTheTextbookMeans()
    {
        Check.Near(Math.Exp(0.5), new Textbook().MeanOfExpX(Million), 0.003);
        Check.Near(0.64772644, new Textbook().MeanOfLogistic(Million), 0.0004);
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e300)]
    [InlineData(1e-290, 1e-300)]
    public void TheStandardErrorSurvivesAnyLocationAndScale(double centre, double spread)
    {
        Estimate estimate = new Textbook { Centre = centre, Spread = spread }.MeanOfMoved(Million);
        Check.Near(centre, estimate, 0.00101 * spread);
        Check.Relative(new Textbook().MeanOfMoved(Million).StandardError, estimate.StandardError / spread, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(13)]
    [InlineData(65)]
    [InlineData(1023)]
    [InlineData(2049)]
    public void CountsThatFillNoVectorAverageExactlyThoseSamples(int count)
    {
        var recorder = new Recorder();
        recorder.MeanOfSeen(new() { Samples = count, Threads = 1 });
        Estimate estimate = new Textbook().MeanOfExpU(new() { Samples = count });
        Assert.Equal((count, count), (recorder.Values.Count, estimate.Samples));
        Check.Relative(recorder.Values.Average(Math.Exp), estimate.Value, 1e-14);
        Assert.Equal(count < 30, estimate.Warnings.HasFlag(EstimateWarnings.FewSamples));
    }

    [Fact]
    public void FewSamplesGetStudentsInterval()
    {
        Estimate three = new Textbook().MeanOfExpU(new() { Samples = 3, Confidence = 0.99 });
        Check.Relative(9.924843, (three.Upper - three.Value) / three.StandardError, 1e-6);
        Assert.Equal(double.PositiveInfinity, new Textbook().MeanOfExpU(new() { Samples = 1 }).Upper);
    }

    [Fact]
    public void CountsPastTwoToThe32Work()
    {
        const long Count = (1L << 32) + 5;
        Estimate estimate = new Textbook().ProbabilityOfLow(new() { Samples = Count });
        Assert.Equal(Count, estimate.Samples);
        Check.Near(0.75, estimate, 1e-5);
        Check.Relative(Math.Sqrt(0.1875 / Count), estimate.StandardError, 1e-4);
    }

    [Fact]
    public void AnIntegralDividesByTheNamedInputsDensity()
    {
        Check.Near(Math.Sqrt(Math.PI) / 2, new Textbook().IntegralOfBell(Million), 0.001);
        Check.Near(8.0 / 3 * 9, new Box().IntegralOfProduct(Million), 0.04);
    }

    [Fact]
    public void AConstantOutputIsExactButAFlatLookingOneIsDoubted()
    {
        Estimate constant = new Textbook { Centre = 3 }.MeanOfConstant();
        Assert.Equal(
            (3, 3, 3, EstimateWarnings.None), (constant.Value, constant.Lower, constant.Upper, constant.Warnings));
        Assert.True(new Textbook().MeanOfRarelyOff().Warnings.HasFlag(EstimateWarnings.NoVariation));
    }

    [Fact]
    public void AMeanThatDoesNotExistIsWarnedOf() =>
        Assert.True(new Textbook().MeanOfReciprocal().Warnings.HasFlag(EstimateWarnings.HeavyTail));

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Textbook
    {
        public double Centre { get; init; }
        public double Spread { get; init; } = 1;

        [Uniform(0, 1)] public double U { get; set; }
        [Normal(0, 1)] public double X { get; set; }
        [Normal(nameof(Centre), nameof(Spread))] public double Y { get; set; }

        [Mean] public double Moved => Y;

        [Mean] public double ExpU() => Math.Exp(U);

        [Mean] public double ExpX() => Math.Exp(X);

        [Mean] public double Logistic() => 1 / (1 + Math.Exp(-((2 * X) + 1)));

        [Probability] public bool Low() => U < 0.75;

        [Integral(nameof(X))] public double Bell() => Math.Exp(-X * X) * U;

        [Mean] public double Constant() => Centre;

        [Mean] public double RarelyOff() => X > 7 ? 1e12 : 1;

        [Mean] public double Reciprocal() => 1 / U;
    }

    [MonteCarlo]
    private sealed partial class Box
    {
        [Uniform(0, 2)] public double A { get; set; }
        [Uniform(0, 3, Count = 2)] public double[] B { get; set; }

        [Integral] public double Product() => A * A * B[0] * 2 / 3;
    }

    [MonteCarlo(Vectorize = Vectorize.Never)]
    private sealed partial class Recorder
    {
        public System.Collections.Concurrent.ConcurrentQueue<double> Values { get; } = [];

        [Uniform(0, 1)] public double U { get; set; }

        [Mean]
        public double Seen()
        {
            Values.Enqueue(U);
            return U;
        }
    }
}
