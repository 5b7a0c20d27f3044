using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using McDsl.Runtime;

namespace McDsl.Tests.Simd;

/// <summary>A function in its three forms. One of a single argument ignores the second.</summary>
internal sealed record VectorFunction(
    string Name,
    Func<double, double, double> Scalar,
    Func<Vector512<double>, Vector512<double>, Vector512<double>> Wide,
    Func<Vector<double>, Vector<double>, Vector<double>> Portable)
{
    /// <summary>The name of the overload of Pow that has one exponent for all lanes.</summary>
    public const string UniformPow = "UniformPow";

    public static IReadOnlyList<VectorFunction> All { get; } =
    [
        Unary("Exp", Math.Exp, Vector512Math.Exp, VectorMath.Exp),
        Unary("Log", Math.Log, Vector512Math.Log, VectorMath.Log),
        Unary("Log2", Math.Log2, Vector512Math.Log2, VectorMath.Log2),
        Unary("Log10", Math.Log10, Vector512Math.Log10, VectorMath.Log10),
        Unary("Sin", Math.Sin, Vector512Math.Sin, VectorMath.Sin),
        Unary("Cos", Math.Cos, Vector512Math.Cos, VectorMath.Cos),
        Unary("Tan", Math.Tan, Vector512Math.Tan, VectorMath.Tan),
        Unary("SinPi", double.SinPi, Vector512Math.SinPi, VectorMath.SinPi),
        Unary("CosPi", double.CosPi, Vector512Math.CosPi, VectorMath.CosPi),
        Unary("TanPi", double.TanPi, Vector512Math.TanPi, VectorMath.TanPi),
        Unary("Asin", Math.Asin, Vector512Math.Asin, VectorMath.Asin),
        Unary("Acos", Math.Acos, Vector512Math.Acos, VectorMath.Acos),
        Unary("Atan", Math.Atan, Vector512Math.Atan, VectorMath.Atan),
        Unary("Sinh", Math.Sinh, Vector512Math.Sinh, VectorMath.Sinh),
        Unary("Cosh", Math.Cosh, Vector512Math.Cosh, VectorMath.Cosh),
        Unary("Tanh", Math.Tanh, Vector512Math.Tanh, VectorMath.Tanh),
        Unary("Asinh", Math.Asinh, Vector512Math.Asinh, VectorMath.Asinh),
        Unary("Acosh", Math.Acosh, Vector512Math.Acosh, VectorMath.Acosh),
        Unary("Atanh", Math.Atanh, Vector512Math.Atanh, VectorMath.Atanh),
        Unary("Cbrt", Math.Cbrt, Vector512Math.Cbrt, VectorMath.Cbrt),
        new("Pow", Math.Pow, Vector512Math.Pow, VectorMath.Pow),
        new("Atan2", Math.Atan2, Vector512Math.Atan2, VectorMath.Atan2),
        new("Hypot", double.Hypot, Vector512Math.Hypot, VectorMath.Hypot),
        new(UniformPow, Math.Pow, (x, y) => Vector512Math.Pow(x, y[0]), (x, y) => VectorMath.Pow(x, y[0])),
    ];

    public static VectorFunction Named(string name) => All.Single(function => function.Name == name);

    /// <summary>Whether two results are the same double, down to the sign of a zero. All NaNs count as one.</summary>
    public static bool Same(double a, double b) =>
        a.Equals(b) && (double.IsNaN(a) || double.IsNegative(a) == double.IsNegative(b));

    /// <summary>The gap from a number to the next one away from 0.</summary>
    public static double Ulp(double x) => Math.ScaleB(1, Math.Max(Math.ILogB(x), -1022) - 52);

    /// <summary>The function of one point, in every lane.</summary>
    public double At(double x, double y = 0) => Wide(Vector512.Create(x), Vector512.Create(y))[0];

    public double[] MapWide(double[] x, double[] y) => Map(Wide, x, y);

    public double[] MapPortable(double[] x, double[] y) => Map(Portable, x, y);

    private static double[] Map<T>(Func<T, T, T> function, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where T : struct
    {
        double[] results = new double[x.Length];
        Span<T> vectors = MemoryMarshal.Cast<double, T>(results.AsSpan());
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = function(MemoryMarshal.Cast<double, T>(x)[i], MemoryMarshal.Cast<double, T>(y)[i]);
        }

        return results;
    }

    private static VectorFunction Unary(
        string name,
        Func<double, double> scalar,
        Func<Vector512<double>, Vector512<double>> wide,
        Func<Vector<double>, Vector<double>> portable) =>
        new(name, (x, _) => scalar(x), (x, _) => wide(x), (x, _) => portable(x));
}
