namespace McDsl.Tests.Methods;

[MonteCarlo]
public partial class Growth
{
    [Uniform(0, 1)] public double U { get; set; }

    [Mean, QuasiRandom]
    public double Smooth() => Math.Exp(U);

    [Mean, Stratified(nameof(U), Strata = 100), Antithetic]
    public double Layered() => Math.Exp(U);

    [Mean, ControlVariate(nameof(U), 0.5), ControlVariate(nameof(Square), 1.0 / 3)]
    public double Controlled() => Math.Exp(U);

    private double Square() => U * U;
}

public class MethodsExamples
{
    [Fact]
    public void EachMethodFindsTheMean()
    {
        Check.Near(Math.E - 1, new Growth().MeanOfSmooth(), 1e-6);
        Check.Near(Math.E - 1, new Growth().MeanOfLayered(), 2e-5);
        Check.Near(Math.E - 1, new Growth().MeanOfControlled(), 2e-5);
    }
}
