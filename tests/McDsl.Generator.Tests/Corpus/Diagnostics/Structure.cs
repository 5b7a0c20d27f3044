[MonteCarlo]
public class /*MCD001*/NotPartial/**/
{
    [Normal(0, 1)] public double X;
    [Mean] public double Y() => X;
}

public struct /*MCD001*/Container/**/
{
    [MonteCarlo] public partial class Inner { [Normal(0, 1)] public double X; [Mean] public double Y() => X; }
    [MonteCarlo] public partial class Other { [Normal(0, 1)] public double X; [Mean] public double Y() => X; }
}

public partial class NotAModel
{
    [Normal(0, 1)] public double X;
    [/*MCD002*/Mean/**/] public double Y() => X;
}

[MonteCarlo] public static partial class /*MCD003*/Static/**/;

[MonteCarlo] file partial class /*MCD003*/FileLocal/**/;

[MonteCarlo]
public partial class Unsettable
{
    [Normal(0, 1)] public readonly double /*MCD004*/A/**/;
    [Normal(0, 1)] public double /*MCD004*/B/**/ { get; }
    [Normal(0, 1)] public double /*MCD004*/C/**/ => 0;
    [Normal(0, 1)] public static double /*MCD004*/D/**/;
    [Normal(0, 1)] public const double /*MCD004*/E/**/ = 0;
    [Mean] public double Y() => A + B + C + D + E;
}

[MonteCarlo]
public partial class WrongTypes
{
    [/*MCD005*/Normal(0, 1)/**/] public int A;
    [/*MCD005*/Normal(0, 1)/**/] public float B;
    [/*MCD005*/Poisson(1)/**/] public bool C;
    [/*MCD005*/Normal(0, 1)/**/] public double[] D = [];
    [/*MCD005*/Normal(0, 1, Count = 2)/**/] public double E;
    [/*MCD005*/Normal(0, 1, Count = 2)/**/] public List<double> F = [];
    [/*MCD005*/Normal(0, 1)/**/] public double? G;
    [Normal(0, 1), /*MCD006*/Uniform(0, 1)/**/] public double H;
}

[MonteCarlo]
public partial class WrongOutputs
{
    [Normal(0, 1)] public double X;
    [/*MCD007*/Mean/**/] public double WithParameter(double k) => k * X;
    [/*MCD007*/Mean/**/] public void Nothing() { }
    [/*MCD007*/Mean/**/] public string Text => "";
    [/*MCD007*/Mean/**/] public static double Static() => 0;
    [/*MCD007*/Mean/**/] public double Generic<T>() => X;
    [/*MCD007*/Probability/**/] public double NotBool() => X;
    [Mean] public double Y() => X;

    public double /*MCD010*/MeanOfY/**/ => 0;
}

[MonteCarlo]
public partial class WrongNames
{
    public string Label = "";
    public double Spread = 1;
    public Other Steel = new();
    public double Varying => X;

    [Normal(0, /*MCD008*/"Missing"/**/)] public double X;
    [Normal(0, /*MCD008*/nameof(Label)/**/)] public double A;
    [Normal(0, /*MCD008*/nameof(X)/**/)] public double B;
    [Normal(0, /*MCD008*/nameof(Varying)/**/)] public double C;
    [Normal(0, /*MCD008*/nameof(Steel.Spread)/**/)] public double D;
    [Normal(/*MCD008*/true/**/, /*MCD008*/null!/**/)] public double E;
    [Distribution(/*MCD008*/nameof(Spread)/**/)] public double F;

    [Mean, Shift(/*MCD008*/nameof(Spread)/**/, 1)] public double Y() => X;
    [Integral(nameof(X), /*MCD008*/nameof(Y)/**/)] public double Z() => X;

    public class Other { public double Spread; }
}

[MonteCarlo]
public partial class Strings
{
    private const string Named = "Spread";
    public double Spread = 1;

    [Normal(0, /*MCD023*/"Spread"/**/, Max = Named)] public double X;
    [Mean, Shift(/*MCD023*/"X"/**/, 0)] public double Y() => X;
}
