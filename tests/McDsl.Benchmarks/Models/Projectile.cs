namespace McDsl.Benchmarks;

/// <summary>Trigonometry: where a shot lands on a slope, and how far that is off line.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Projectile
{
    [Normal(50, 2)] public double Speed { get; set; }
    [Uniform(0.6, 0.9)] public double Elevation { get; set; }
    [Normal(0, 0.05)] public double Slope { get; set; }

    [Mean]
    public double Offset()
    {
        double forward = Speed * Math.Cos(Elevation), upward = Speed * Math.Sin(Elevation);
        double range = 2 * forward * (upward - forward * Math.Tan(Slope)) / 9.81;
        return range * Math.Atan(Slope / Elevation);
    }
}
