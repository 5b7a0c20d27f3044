namespace McDsl.Samples;

/// <summary>
/// A bearing and two spacers must fit in a housing, in millimetres. The spacers come off one lathe, so they err
/// together.
/// </summary>
[MonteCarlo(Vectorize = Vectorize.Required), QuasiRandom]
[Correlation(nameof(LeftSpacer), nameof(RightSpacer), nameof(SpacerCorrelation))]
internal sealed partial class ToleranceStack
{
    public double SpacerCorrelation { get; init; } = 0.8;

    [Normal(50.15, 0.03)] public double Housing { get; set; }
    [Uniform(19.96, 20.04)] public double Bearing { get; set; }
    [Normal(15, 0.025)] public double LeftSpacer { get; set; }
    [Normal(15, 0.025)] public double RightSpacer { get; set; }

    [Moments]
    public double Gap => Housing - Bearing - LeftSpacer - RightSpacer;

    [Probability]
    public bool Jams => Gap < 0;

    public static void Run() => Show.Estimates(
    [
        .. new ToleranceStack { SpacerCorrelation = 0 }.Rows("independent"),
        .. new ToleranceStack().Rows("correlated"),
    ]);

    private Row[] Rows(string spacers)
    {
        double variance = 0.03 * 0.03 + 0.08 * 0.08 / 12 + 2 * 0.025 * 0.025 * (1 + SpacerCorrelation);
        return
        [
            new($"Spread of the gap, {spacers}", MomentsOfGap().StandardDeviation, Math.Sqrt(variance)),
            new($"Share that jams, {spacers}", ProbabilityOfJams(new() { RelativeError = 0.01 })),
        ];
    }
}
