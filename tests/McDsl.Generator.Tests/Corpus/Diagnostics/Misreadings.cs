[MonteCarlo]
public partial class MisreadLaws
{
    public double Typical = 500;

    [/*MCD026*/LogNormal(500, 270)/**/] public double A;
    [/*MCD026*/LogNormal(100, 15)/**/] public double B;
    [/*MCD026*/LogNormal(50, 5)/**/] public double C;
    [/*MCD026*/LogNormal(nameof(Typical), 270)/**/] public double D;
    [/*MCD026*/Weibull(500, 270)/**/] public double E;
    [Weibull(/*MCD026*/1000/**/, 1.5)] public double F;
    [Pareto(/*MCD026*/1.5/**/, 1000)] public double G;

    [LogNormal(10, 2)] public double Income;
    [LogNormal(0, 3)] public double Wide;
    [LogNormal(26, 0.05)] public double Stiffness;
    [LogNormal(Mean = 500, StandardDeviation = 270)] public double Meant;
    [Weibull(1.5, 1000)] public double Life;
    [Gamma(500, 270)] public double Rate;

    public static Distribution Misread => /*MCD026*/Distribution.LogNormal(500, 270)/**/;
    public static Distribution Logarithmic => Distribution.LogNormal(6, 0.5);

    public static RunOptions Percent => new() { RelativeError = /*MCD028*/5/**/ };
    public static RunOptions Changed => Percent with { RelativeError = /*MCD028*/1.0/**/, AbsoluteError = 5 };
    public static RunOptions Fraction => new() { RelativeError = 0.5 };
}

public interface IRated
{
    double Rating();
}

public class Bolt : IRated
{
    [Normal(10, 1)] public double Grip { get; set; }

    public double Rating() => Grip;
}

public class Component
{
    [Normal(10, 1)] public double Strength { get; set; }
    [field: Normal(10, 1)] public double Wear { get; set; }
    [Normal(10, 1)] public double Given { get; set; }
    [Normal(10, 1)] public static double Shared;

    public double Capacity() => 2 * /*MCD025*/Strength/**/;
}

[MonteCarlo]
public sealed partial class Assembled
{
    private readonly Component _part = new();
    private readonly List<Component> _parts = [new()];
    private readonly Assembled? _twin = null;
    private readonly IRated _rated = new Bolt();
    private readonly Housing _housing;

    public Assembled() => _housing = new(this);

    [Normal(0, 1)] public double X;

    [Mean] public double Direct() => X + /*MCD025*/_part.Strength/**/ + /*MCD025*/Component.Shared/**/;
    [Mean] public double OfAList() => X + /*MCD025*/_parts[0].Wear/**/;
    [Mean] public double InAHelper() => X + _part.Capacity();
    [Mean] public double BehindAnInterface() => X + /*MCD013*//*MCD025*/_rated.Rating()/**//**/;
    [Mean] public double OfItsOwnClass() => X + /*MCD013*//*MCD025*/_twin!.X/**//**/;
    [Mean] public double ByWayOfAPart() => /*MCD013*/_housing.Owner.X/**/;
    [Mean] public double PassedOn() => /*MCD013*/new Component { Given = X }/**/.Given;

    private sealed record Housing(Assembled Owner);
}
