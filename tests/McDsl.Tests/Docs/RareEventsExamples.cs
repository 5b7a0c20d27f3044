using McDsl.Validation;

namespace McDsl.Tests;

public partial class RareEventsExamples
{
    [Fact]
    public void TheRodFailsInTwoWays()
    {
        Estimate failure = new Rod().ProbabilityOfFailure();
        string table = $"{failure.Modes}";
        double load = failure.Modes[0].Inputs["Load"];

        double either = Exact.Over(z => Exact.Any(Exact.Tail((150 - (10 * z)) / 25), Exact.Tail((80 - (10 * z)) / 10)));
        Check.Near(either, failure, 0.005 * either);
        Assert.Contains("Load > Strength", table, StringComparison.Ordinal);
        Assert.Equal(100 + (150 * 100 / 725.0), load, 0.01);
    }

    [Fact]
    public void EachWayOfBiasingGivesTheTail()
    {
        var model = new ByHand();
        Check.Near(Exact.Tail(5), model.ProbabilityOfHigh(), 0.01 * Exact.Tail(5));
        Check.Near(2 * Exact.Tail(4), model.ProbabilityOfFar(), 0.03 * Exact.Tail(4));
        Check.Near(Math.Exp(-20), model.ProbabilityOfLate(), 0.02 * Math.Exp(-20));
    }

    [Fact]
    public void AGivenMarginLeadsToAnOpaqueEvent() =>
        Check.Near(Exact.Tail(6), new Relay().ProbabilityOfTrips(), 0.005 * Exact.Tail(6));

    [MonteCarlo]
    public partial class Rod
    {
        [Normal(100, 10)] public double Load { get; set; }
        [Normal(250, 25)] public double Strength { get; set; }
        [Normal(180, 10)] public double BucklingLoad { get; set; }

        [Probability, AutoBias]
        public bool Failure() => Load > Strength || Load > BucklingLoad;
    }

    [MonteCarlo]
    public partial class Relay
    {
        public Func<double, bool> Firmware { get; init; } = current => current > 16;

        [Normal(10, 1)] public double Current { get; set; }

        [Probability, AutoBias(Margin = nameof(Headroom))]
        public bool Trips() => Firmware(Current);

        public double Headroom() => 16 - Current;
    }

    [MonteCarlo]
    public partial class ByHand
    {
        [Normal(0, 1)] public double X { get; set; }
        [Exponential(1)] public double Wait { get; set; }

        public Distribution Slow { get; } = Distribution.Exponential(0.05);

        [Probability, Shift(nameof(X), 5)]
        public bool High() => X > 5;

        [Probability, Scale(nameof(X), 4)]
        public bool Far() => Math.Abs(X) > 4;

        [Probability, Bias(nameof(Wait), nameof(Slow))]
        public bool Late() => Wait > 20;
    }
}
