namespace McDsl.Tests;

public partial class FailureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void ANonFiniteOutputNamesTheFirstSuchSample(int threads)
    {
        var options = new RunOptions { Samples = 20_000_000, Threads = threads };
        SampleException failure = Assert.Throws<SampleException>(() => new Fragile().MeanOfRoot(options));
        Assert.Equal("Root", failure.Output);
        Assert.True(failure.Inputs["X"] < -4.5);
        Assert.Contains(
            $"Root is NaN at sample {failure.SampleIndex}, where X = -", failure.Message, StringComparison.Ordinal);

        // It is the first: a run of all the samples before it is sound.
        Assert.Equal(
            failure.SampleIndex, new Fragile().MeanOfRoot(options with { Samples = failure.SampleIndex }).Samples);
        Assert.Throws<SampleException>(
            () => new Fragile().MeanOfRoot(options with { Samples = failure.SampleIndex + 1 }));
    }

    [Fact]
    public void AModelsOwnExceptionComesWithItsSampleOnEitherPath()
    {
        var options = new RunOptions { Samples = 20_000_000 };
        SampleException vector = Assert.Throws<SampleException>(() => new Fragile().MeanOfThrows(options));
        SampleException scalar = Assert.Throws<SampleException>(() => new ScalarFragile().MeanOfThrows(options));
        Assert.Equal("too low", Assert.IsType<InvalidOperationException>(vector.InnerException).Message);
        Assert.Equal(scalar.Message, vector.Message);
        Assert.Equal(
            Assert.Throws<SampleException>(() => new Fragile().MeanOfRoot(options)).SampleIndex, vector.SampleIndex);
    }

    [Fact]
    public void InfinityFailsToo() =>
        Assert.Contains("Infinity", Assert.Throws<SampleException>(() => new Fragile().MeanOfHuge()).Message,
            StringComparison.Ordinal);

    [Fact]
    public void SkippingGivesTheMeanOfTheFiniteSamplesUnderAnyMethod()
    {
        // The mean of √X given that X > 0 is 2^(1/4) Γ(3/4) / √π.
        const double Exact = 0.8221789586624588;
        var options = new RunOptions { OnNonFinite = NonFinite.Skip, Samples = 1_000_000 };
        var model = new Fragile();
        Estimate[] estimates =
            [model.MeanOfHalf(options), model.MeanOfShiftedHalf(options), model.MeanOfLatinHalf(options)];
        foreach (Estimate estimate in estimates)
        {
            Assert.Equal(EstimateWarnings.SkippedSamples, estimate.Warnings);
            Check.Near(Exact, estimate with { Warnings = default }, 0.002);
        }
    }

    [Fact]
    public void ABadParameterNamesItsMemberAndValue()
    {
        Check.Refused(() => new Fragile { Spread = -2.5 }.MeanOfRoot(), "Spread", "-2.5");
        Check.Refused(() => new Fragile { Spread = double.NaN }.MeanOfRoot(), "Spread", "NaN");
        Assert.Equal(10, new Fragile().MeanOfRoot(new() { Samples = 10 }).Samples);
    }

    [Fact]
    public void ABadOptionNamesItselfAndItsValue()
    {
        Check.Refused(() => new Fragile().MeanOfRoot(new() { Samples = 0 }), "Samples", "0");
        Check.Refused(() => new Fragile().MeanOfRoot(new() { Threads = -1 }), "Threads", "-1");
        Check.Refused(() => new Fragile().MeanOfRoot(new() { Confidence = 95 }), "Confidence", "95");
        Check.Refused(() => new Fragile().MeanOfRoot(new() { RelativeError = double.NaN }), "RelativeError", "NaN");
        Check.Refused(() => new Fragile().MeanOfRoot(new() { AbsoluteError = 0 }), "AbsoluteError", "0");
        Check.Refused(() => new Fragile().MeanOfRoot(new() { TimeLimit = TimeSpan.FromSeconds(-1) }), "TimeLimit");
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private partial class Fragile
    {
        public double Spread { get; init; } = 1;

        [Normal(0, nameof(Spread))] public double X { get; set; }

        [Mean] public double Root() => Math.Sqrt(X + 4.5);

        [Mean] public double Throws() => X < -4.5 ? throw new InvalidOperationException("too low") : X;

        [Mean] public double Huge() => Math.Exp(400 * X);

        [Mean] public double Half() => Math.Sqrt(X);

        [Mean, Shift(nameof(X), 0.7)] public double ShiftedHalf() => Half();

        [Mean, LatinHypercube, Antithetic] public double LatinHalf() => Half();
    }

    [MonteCarlo(Vectorize = Vectorize.Never)]
    private sealed partial class ScalarFragile : Fragile;
}
