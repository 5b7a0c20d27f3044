using System.Reflection;

namespace McDsl.Generator.Tests;

/// <summary>Models that never end where Rate is negative, which it is in 1 sample of 741.</summary>
public class StuckLoopTests
{
    private const string Source = """
        [MonteCarlo]
        public sealed partial class Growth
        {
            [Normal(0.3, 0.1)] public double Rate;
            public double Decline = -0.1;
            public long Trips = 3_000_000;

            [Mean] public double While() { double v = 1; while (v < 2) v *= 1 + Rate; return v; }
            [Mean] public double Do() { double v = 1; do v *= 1 + Rate; while (v < 2); return v; }
            [Mean] public double Forever() { for (double v = 1; ; v *= 1 + Rate) if (v >= 2) return v; }
            [Mean] public double Nested() { double s = 0; for (int i = 0; i < 3; i++) s += Years(Rate); return s; }
            [Mean] public double Hoisted() => Rate < 0 ? Years(Decline) : Rate;
            [Mean] public double Staged() => Math.Pow(2 + Rate, Rate) + Math.Pow(3, Rate) + Math.Log(Years(Rate));
            [Mean] public double Finite() { double s = 0; for (long i = 0; i < Trips; i++) s += Rate; return s; }

            [Probability, AutoBias] public bool InAHelper() => Years(Rate) > 1e4;

            [Probability, AutoBias]
            public bool InAMargin()
            {
                // A lambda keeps it off the vector path.
                Func<double, double> same = static x => x;
                double v = 1, years = 0;
                for (; v < 2; years++) v *= 1 + Rate;
                return same(years) > 1e4;
            }

            private static int Years(double rate)
            {
                int years = 0;
                for (double v = 1; v < 2; v *= 1 + rate) years = Math.Min(years + 1, 1_000_000);
                return years;
            }
        }

        [MonteCarlo]
        public sealed partial class Rates
        {
            [Normal(0.3, 0.1)] public double Rate;
            [Mean] public double Value() => Math.Sqrt(Rate);
        }
        """;

    private static readonly Lazy<Build> Models = new(() => new(Source));

    [Theory]
    [InlineData("MeanOfWhile", 1)]
    [InlineData("MeanOfWhile", 3)]
    [InlineData("MeanOfDo", 1)]
    [InlineData("MeanOfForever", 1)]
    [InlineData("MeanOfNested", 1)]
    [InlineData("MeanOfHoisted", 1)]
    [InlineData("MeanOfStaged", 1)]
    [InlineData("ProbabilityOfInAHelper", 1)]
    [InlineData("ProbabilityOfInAMargin", 1)]
    public void CancellationStopsALoopAndNamesItsSample(string estimator, int threads)
    {
        // On a busy machine the cancellation can come before the run has reached the sample.
        SampleException stuck = null;
        for (int milliseconds = 50; stuck is not { Inputs.Count: 1 } || stuck.Inputs["Rate"] > 0; milliseconds *= 2)
        {
            Assert.InRange(milliseconds, 0, 30_000);
            using var source = new CancellationTokenSource(milliseconds);
            var cancelled = Assert.Throws<OperationCanceledException>(
                () => Call(estimator, new() { Threads = threads }, source.Token));
            Assert.Equal(source.Token, cancelled.CancellationToken);
            stuck = cancelled.InnerException as SampleException;
            Assert.Contains(stuck?.Message ?? "", cancelled.Message);
        }

        if (estimator.StartsWith("Mean", StringComparison.Ordinal))
        {
            Assert.Equal(FirstNegative(), (stuck.SampleIndex, stuck.Inputs["Rate"]));
        }
    }

    [Fact]
    public void ATimeLimitGivesUpOnAStuckSampleAndSaysWhich()
    {
        var stuck = Assert.Throws<SampleException>(
            () => Call("MeanOfWhile", new() { Threads = 1, TimeLimit = TimeSpan.FromSeconds(1) }));
        Assert.Contains("While was stuck in a loop", stuck.Message);
        Assert.Equal(FirstNegative(), (stuck.SampleIndex, stuck.Inputs["Rate"]));
    }

    [Fact]
    public void ATimeLimitLetsLongSamplesFinish()
    {
        Estimate cut = Call("MeanOfFinite", new() { Threads = 1, TimeLimit = TimeSpan.Zero });
        Assert.True(cut.Warnings.HasFlag(EstimateWarnings.TimeLimitReached));
        Assert.Equal(Call("MeanOfFinite", new() { Samples = cut.Samples }).Value, cut.Value);
    }

    private static Estimate Call(string estimator, RunOptions options, CancellationToken cancellation = default)
    {
        object model = Models.Value.Create("Growth");
        return (Estimate)model.GetType().GetMethod(estimator)
            .Invoke(model, BindingFlags.DoNotWrapExceptions, binder: null, [options, cancellation], culture: null);
    }

    // An input's draws depend only on the seed and its name.
    private static (long, double) FirstNegative()
    {
        var failure = Assert.Throws<SampleException>(() => Estimates.Mean((object)Models.Value.Create("Rates")));
        return (failure.SampleIndex, failure.Inputs["Rate"]);
    }
}
