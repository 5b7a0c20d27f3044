using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions;

/// <summary>
/// Circular and hyperbolic functions. By default they are our own, which have the same bits everywhere. This is the one
/// type that may call the platform's math library.
/// </summary>
internal readonly struct Trigonometry
{
    /// <summary>The platform's, for a checkpoint of release 0.1.0, which has their last bits.</summary>
    public static Trigonometry FirstRelease => new() { IsPlatforms = true };

    private bool IsPlatforms { get; init; }

    public double Sin(double x) => IsPlatforms ? Math.Sin(x) : VectorMath.Sin(Vector.Create(x))[0];

    public double Cos(double x) => IsPlatforms ? Math.Cos(x) : VectorMath.Cos(Vector.Create(x))[0];

    public double Tan(double x) => IsPlatforms ? Math.Tan(x) : VectorMath.Tan(Vector.Create(x))[0];

    public double Atan(double x) => IsPlatforms ? Math.Atan(x) : VectorMath.Atan(Vector.Create(x))[0];

    /// <summary>For x ≥ 0.</summary>
    public double Acot(double x) => IsPlatforms ? Math.Atan2(1, x) : ScalarMath.Acot(x);

    public double Tanh(double x) => IsPlatforms ? Math.Tanh(x) : VectorMath.Tanh(Vector.Create(x))[0];

    public double Atanh(double x) => IsPlatforms ? Math.Atanh(x) : VectorMath.Atanh(Vector.Create(x))[0];
}
