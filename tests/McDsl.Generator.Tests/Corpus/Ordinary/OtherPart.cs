#nullable disable

namespace FileScoped;

public partial class InSeveralFiles
{
    private const double One = 1;

    public partial double U { get => field; set => field = value; }

    private partial double Helper(double x) => x * Local.Unit;
}

file static class Local
{
    public static double Unit => 1;
}

[MonteCarlo(Vectorize = Vectorize.Never)]
public partial class WithStatics
{
    [Uniform(0, 1)] public double U;

    private static double Backed { get => field * 2; } = 0.125;

    [Mean] public double Value() => U + Backed + Hidden.Inner.Quarter + Generic<int>.Quarter + Retired.Quarter;
}

file static class Hidden
{
    public static class Inner { public static double Quarter = 0.25; }
}

public static class Generic<T> { public static readonly double Quarter = 0.25; }

public static class Retired
{
    [Obsolete("Only the initializer below names it.", DiagnosticId = "OLD002")] public static double Source = 0.25;
    public static readonly double Quarter = Source;
}
