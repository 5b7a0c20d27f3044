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
