namespace McDsl.Tests.Estimators;

public partial class SensitivityTests
{
    private static readonly string[] Names = ["X1", "X2", "X3"];

    [Fact]
    public void IshigamiMeetsItsTarget()
    {
        double squares = 0;
        for (int seed = 0; seed < 8; seed++)
        {
            SensitivityEstimate result = new Ishigami().SensitivityOfY(new() { Samples = 327_680, Seed = seed });
            Assert.Equal((327_680, EstimateWarnings.None), (result.Samples, result.Warnings));
            squares += Names.Select((name, i) =>
                Math.Pow(result.Main(name).Value - Ishigami.Mains[i], 2)
                + Math.Pow(result.Total(name).Value - Ishigami.Totals[i], 2)).Sum();
        }

        Assert.InRange(Math.Sqrt(squares / 48), 0, 0.0012);
    }

    [Fact]
    public void InteractionsAreFoundUpToTheOrder()
    {
        SensitivityEstimate result = new Ishigami().SensitivityOfDeep(new() { Samples = 400_000 });
        Assert.Equal(["X1", "X2", "X3", "Idle"], result.Inputs);
        Check.Near(13.844588, result.Variance, 0.02);
        Check.Near(0.243684, result.Interaction("X3", "X1"), 0.004);
        Assert.Equal(result.Main("X2"), result.Interaction("X2"));
        Estimate[] zeros =
        [
            result.Interaction("X1", "X2"), result.Interaction(Names), result.Interaction("X1", "Idle"),
            result.Total("Idle"),
        ];
        Assert.All(zeros, none => Assert.Equal((0, 0, EstimateWarnings.None), (none.Value, none.Upper, none.Warnings)));
        Check.Refused(() => result.Interaction("X1", "X2", "X3", "Idle"), "1 to 3", "Order");
        Check.Refused(() => result.Interaction("X1", "X1"), "different");
        Check.Refused(() => result.Main("X4"), "named X4", "X1, X2, X3, Idle");
    }

    [Fact]
    public void AProductOfThreeInputsHasEveryInteraction()
    {
        // Each factor has mean 1 and variance 1, so each of the seven effects has variance 1.
        SensitivityEstimate result = new Mixed().SensitivityOfProduct(new() { Samples = 1_000_000 });
        Check.Near(1.0 / 7, result.Main("Count"), 0.01);
        Check.Near(1.0 / 7, result.Interaction("Count", "Coin"), 0.01);
        Check.Near(1.0 / 7, result.Interaction("Count", "Coin", "Level"), 0.01);
        Check.Near(4.0 / 7, result.Total("Coin"), 0.01);
    }

    [Fact]
    public void AnOffsetChangesNoIndex()
    {
        SensitivityEstimate near = new Ishigami().SensitivityOfY();
        SensitivityEstimate far = new Ishigami { Offset = 1e8 }.SensitivityOfY();
        Assert.All(Names, name => Assert.Equal(near.Main(name).Value, far.Main(name).Value, 1e-8));
        Assert.All(Names, name => Assert.Equal(near.Total(name).Upper, far.Total(name).Upper, 1e-8));
    }

    [Fact]
    public void ArraysAndCorrelatedGroupsCountAsOne()
    {
        // The variances are 70 for the array, 3 for the multivariate normal, 1 + 1 − 1 for the group and 1 for the
        // level.
        SensitivityEstimate result = new Mixed().SensitivityOfSum();
        Assert.Equal(["Steps", "Pair"], result.Inputs.Take(2));
        Check.Near(70.0 / 75, result.Main("Steps"), 0.012);
        Check.Near(3.0 / 75, result.Total("Pair"), 0.001);
        Check.Near(1.0 / 75, result.Total("Fit"), 3e-4);
        Check.Near(1.0 / 75, result.Main("Level"), 0.002);
        Check.Refused(() => result.Main("Shaft"), "Fit", "[InputGroup]");
    }

    [Fact]
    public void CorrelatedInputsAreRefusedOnlyIfBothAreRead()
    {
        Check.Refused(() => new Mixed().SensitivityOfGap(), "Shaft and Bore are correlated", "[InputGroup]");
        Check.Near(0.5, new Mixed { Coefficient = 0 }.SensitivityOfGap().Total("Bore"), 0.001);
        SensitivityEstimate alone = new Mixed().SensitivityOfShaftAlone();
        Check.Near(0.5, alone.Main("Shaft"), 0.002);
        Assert.Equal(0, alone.Total("Bore").Upper);
    }

    [Theory]
    [MemberData(nameof(Blend.Designs), MemberType = typeof(Blend))]
    public void AClassesBiasingOrDesignDoesNoHarm(string design)
    {
        Check.Near(0.64, Blend.Named(design).SensitivityOfY().Main("A"), 0.001);
        Check.Near(0.36, Blend.Named(design).VaryAllButOneOfY().Reduction("B"), 0.001);
    }

    [Fact]
    public void AConstantOutputHasIndicesOfZeroAndAWarning()
    {
        var model = new Constant();
        Estimate[] figures =
        [
            model.SensitivityOfFlat().Main("X"), model.SensitivityOfFlat().Total("X"),
            model.SensitivityOfFixed().Total("X"),
            model.VaryAllButOneOfFlat().Reduction("X"), model.VaryAllButOneOfFixed().Reduction("X"),
        ];
        Assert.All(figures, figure => Assert.Equal((0, EstimateWarnings.NoVariation), (figure.Value, figure.Warnings)));
    }

    [Fact]
    public void TooFewSamplesForTwoPointsAreRefused() =>
        Check.Refused(() => new Ishigami().SensitivityOfY(new() { Samples = 9 }), "at least 10", "5 evaluations");

    [Fact]
    public void FixingAnInputAtItsMedianLosesTheKnownShare()
    {
        // With x1 = 0 only 7 sin² x2 is left, and with x3 = 0 that and sin x1.
        VaryAllButOneEstimate result = new Ishigami().VaryAllButOneOfY();
        Check.Near(1 - (6.125 / 13.844588), result.Reduction("X1"), 0.001);
        Check.Near(6.125 / 13.844588, result.Reduction("X2"), 0.002);
        Check.Near(1 - (6.625 / 13.844588), result.Reduction("X3"), 0.001);
        Assert.Equal(0, result.Reduction("Idle").Upper);
    }

    [Fact]
    public void AnInputCanBeFixedAtAChosenValue()
    {
        // The other two factors' product has variance 3, which a fixed factor multiplies by its square.
        VaryAllButOneEstimate result = new Mixed { Setting = 3 }.VaryAllButOneOfProduct();
        Check.Near(1 - (9 * 3.0 / 7), result.Reduction("Count"), 0.04);
        Check.Near(1 - (4 * 3.0 / 7), result.Reduction("Coin"), 0.02);
        Check.Near(1 - (3.0 / 7), result.Reduction("Level"), 0.01);
        Check.Refused(() => new Mixed { Setting = 2.5 }.VaryAllButOneOfProduct(), "Setting is 2.5", "Count");

        // Fixed at (2, 0), the group leaves twice the level, against a variance of (1 + 1 − 1) × 2.
        Check.Near(1 - (4.0 / 2), new Mixed().VaryAllButOneOfScaled().Reduction("Fit"), 0.01);
    }

    [Fingerprint]
    internal static IEnumerable<double> Indices(RunOptions options) => Fingerprints.Of(
        [.. new Mixed().SensitivityOfSum(options).MainIndices, .. new Ishigami().VaryAllButOneOfY(options).Reductions]);

    [MonteCarlo, Correlation(nameof(Shaft), nameof(Bore), nameof(Coefficient))]
    private sealed partial class Mixed
    {
        private readonly double[] _means = [5, 5];
        private readonly double[,] _covariances = { { 1, 0.5 }, { 0.5, 1 } };

        public double Coefficient { get; init; } = 0.5;

        public double Setting { get; init; }

        [Normal(0, 1, Count = 70)] public double[] Steps { get; set; }

        [MultivariateNormal(nameof(_means), nameof(_covariances))] public double[] Pair { get; set; }

        [Normal(0, 1)] public double Shaft { get; set; }

        [Normal(0, 1)] public double Bore { get; set; }

        [Normal(1, 1)] public double Level { get; set; }

        [Poisson(1)] public int Count { get; set; }

        [Bernoulli(0.5)] public bool Coin { get; set; }

        [Sensitivity, InputGroup("Fit", nameof(Shaft), nameof(Bore))]
        public double Sum() => Steps.Sum() + Pair[0] + Pair[1] + Gap() + Level;

        [Sensitivity]
        public double Gap() => Shaft - Bore;

        [Sensitivity]
        public double ShaftAlone() => Shaft + Level;

        [Sensitivity(Order = 3), VaryAllButOne, FixedAt(nameof(Count), nameof(Setting)), FixedAt(nameof(Coin), true)]
        public double Product() => Count * (Coin ? 2 : 0) * Level;

        [VaryAllButOne, InputGroup("Fit", nameof(Shaft), nameof(Bore)), FixedAt(nameof(Shaft), 2)]
        public double Scaled() => Gap() * Level;
    }
}
