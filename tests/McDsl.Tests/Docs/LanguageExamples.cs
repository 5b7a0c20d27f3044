namespace McDsl.Tests.Language;

[MonteCarlo]
public partial class Shaft
{
    public double Limit { get; init; } = 0.2;
    public double Spread { get; init; } = 0.02;

    [Normal(20, nameof(Spread))] public double Diameter { get; set; }
    [Uniform(20.1, 20.2)] public double Bore { get; set; }

    [Mean]
    public double Clearance() => Bore - Diameter;

    [Probability]
    public bool Loose => Clearance() > Limit;
}

[MonteCarlo]
public partial class Disc
{
    [Uniform(-1, 1)] public double X { get; set; }
    [Uniform(-1, 1)] public double Y { get; set; }

    [Integral]
    public double Area() => X * X + Y * Y <= 1 ? 1 : 0;
}

public class LanguageExamples
{
    [Fact]
    public void TheShaftHasItsClosedForms()
    {
        var shaft = new Shaft { Spread = 0.03 };
        Estimate clearance = shaft.MeanOfClearance();
        Estimate loose = shaft.ProbabilityOfLoose(new() { RelativeError = 0.01, Seed = 7 });

        // 0.3 (φ(0) − φ(10/3) + 10/3 Φ(−10/3))
        Check.Near(0.15, clearance, 0.00014);
        Check.Near(0.119649, loose, 0.00062);
    }

    [Fact]
    public void TheDiscHasTheAreaPi() => Check.Near(Math.PI, new Disc().IntegralOfArea(), 0.0053);
}
