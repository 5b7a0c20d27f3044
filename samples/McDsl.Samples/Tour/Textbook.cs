namespace McDsl.Samples;

/// <summary>Small cases from any course on Monte Carlo, each with a known answer.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Textbook
{
    private static readonly Distribution Table = Distribution.Discrete([1, 2, 3, 4], [0.4, 0.2, 0.1, 0.3]);

    private static readonly Distribution Mixture = Distribution.Mixture(
        (0.3, Distribution.Uniform(0, 1)),
        (0.2, Distribution.Uniform(0.1, 0.5)),
        (0.5, Distribution.Uniform(0.7, 0.9)));

    private static readonly Distribution HalfNormal = Distribution.Rejection(
        x => Math.Sqrt(2 / Math.PI) * Math.Exp(-x * x / 2), Distribution.Exponential(1), bound: 1.3155);

    [Normal(0, 1)] public double X { get; set; }
    [Uniform(0, 1)] public double U { get; set; }
    [Cauchy(0, 1)] public double C { get; set; }
    [Distribution(nameof(Mixture))] public double M { get; set; }
    [Distribution(nameof(HalfNormal))] public double H { get; set; }

    [Mean] public double Normal => X;

    [Moments] public double Mixed => M;

    [Mean] public double Rejected => H;

    [Probability] public bool TwoSigma() => X <= -2;

    [Moments, Quantiles(0.5)] public double ExpX() => Math.Exp(X);

    [Mean] public double Logistic() => 1 / (1 + Math.Exp(-(2 * X + 1)));

    [Mean, Antithetic] public double PairedExpU() => Math.Exp(U);

    [Mean, ControlVariate(nameof(U), 0.5)] public double ControlledExpU() => Math.Exp(U);

    [Probability] public bool CauchyCounted() => C > 2;

    [Mean] public double CauchyBothSides() => Math.Abs(C) > 2 ? 0.5 : 0;

    [Mean] public double CauchyComplement() => 0.5 - 2 / (Math.PI * (1 + 4 * U * U));

    [Mean] public double CauchyInverted() => 1 / (2 * Math.PI * (1 + U * U / 4));

    public static void Run()
    {
        const double CauchyTail = 0.1475836, ThreeSigma = 0.9973;
        var model = new Textbook();
        var options = new RunOptions { Samples = 1_000_000 };
        (MomentsEstimate exp, MomentsEstimate mixed) = (model.MomentsOfExpX(options), model.MomentsOfMixed(options));
        SensitivityEstimate ishigami = new Ishigami().SensitivityOfResponse();
        Show.Estimates(
            new("P(X <= -2)", model.ProbabilityOfTwoSigma(options), 0.02275013),
            new("Mean of e^X", exp.Mean, Math.Exp(0.5)),
            new("Variance of e^X", exp.Variance, Math.E * (Math.E - 1)),
            new("Median of e^X", model.QuantilesOfExpX(options)[0.5], 1),
            new("Logistic function of 2X + 1", model.MeanOfLogistic(options), 0.6477264),
            new("Mean of a mixture", mixed.Mean, 0.61),
            new("Variance of a mixture", mixed.Variance, 0.0702333),
            new("Half-normal by rejection", model.MeanOfRejected(options), Math.Sqrt(2 / Math.PI)),
            new("e^U in antithetic pairs", model.MeanOfPairedExpU(options), Math.E - 1),
            new("e^U with U as control", model.MeanOfControlledExpU(options), Math.E - 1),
            new("Cauchy tail, counted", model.ProbabilityOfCauchyCounted(options), CauchyTail),
            new("Cauchy tail, both sides", model.MeanOfCauchyBothSides(options), CauchyTail),
            new("Cauchy tail, complement", model.MeanOfCauchyComplement(options), CauchyTail),
            new("Cauchy tail, inverted", model.MeanOfCauchyInverted(options), CauchyTail),
            new("Ishigami, main index of X1", ishigami.Main("X1"), 0.313905),
            new("Ishigami, main index of X2", ishigami.Main("X2"), 0.442411),
            new("Ishigami, total index of X3", ishigami.Total("X3"), 0.243684));

        long Needed(double error) =>
            model.MeanOfNormal(new() { AbsoluteError = error, Confidence = ThreeSigma }).Samples;
        (long rough, long fine) = (Needed(0.1), Needed(0.01));
        string quantiles = $"{Table.Quantile(0.31)}, {Table.Quantile(0.65)} and {Table.Quantile(0.95)}";
        Show.Text($"""
            The mean of X to ±0.1 and ±0.01 at three sigma took {rough:N0} and {fine:N0} samples.
            In theory it takes 900 and 90,000.
            The table's quantiles at 0.31, 0.65 and 0.95 are {quantiles}; exactly, 1, 3 and 4.
            Rejection accepts {HalfNormal.AcceptanceRate:F4} of its proposals; exactly, 0.7602.
            """);
    }
}
