using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Benchmarks;

/// <summary>The time for one value: a draw, or a function beside the framework's vector and scalar forms.</summary>
public class VectorMathBenchmarks
{
    private const int Length = 1024;

    private readonly Memory<double> _arguments = Aligned(), _results = Aligned();
    private RandomStream _stream;

    public VectorMathBenchmarks()
    {
        _stream.Seed(StreamKey.Of(0, "X"), 0);
        _stream.NextUniform(_arguments.Span, 0, 6);
    }

    private interface IKernel
    {
        static abstract Vector512<double> Of(Vector512<double> x);

        static abstract Vector<double> Of(Vector<double> x);
    }

    [Benchmark(OperationsPerInvoke = Length)]
    public void Uniform() => _stream.NextUniform(_results.Span);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Normal() => _stream.NextNormal(_results.Span);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Exp() => Map<ExpKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void ExpFramework() => Map<FrameworkExpKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void ExpScalar() => MapScalars(Math.Exp);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Log() => Map<LogKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void LogFramework() => Map<FrameworkLogKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void LogScalar() => MapScalars(Math.Log);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Sin() => Map<SinKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void SinFramework() => Map<FrameworkSinKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void SinScalar() => MapScalars(Math.Sin);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Atan() => Map<AtanKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void AtanScalar() => MapScalars(Math.Atan);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Tanh() => Map<TanhKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void TanhScalar() => MapScalars(Math.Tanh);

    [Benchmark(OperationsPerInvoke = Length)]
    public void Pow() => Map<PowKernel>();

    [Benchmark(OperationsPerInvoke = Length)]
    public void PowScalar() => MapScalars(x => Math.Pow(x, 1.7));

    /// <summary>A column that starts a page, so that timings do not depend on where the allocator puts it.</summary>
    private static Memory<double> Aligned()
    {
        const int PageBytes = 4096;
        double[] array = GC.AllocateArray<double>(Length + (PageBytes / sizeof(double)), pinned: true);
        nint padding = -Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (PageBytes - 1);
        return array.AsMemory((int)padding / sizeof(double), Length);
    }

    [MethodImpl(Lanes.Hot)]
    private void Map<TKernel>()
        where TKernel : struct, IKernel
    {
        ref double arguments = ref MemoryMarshal.GetReference(_arguments.Span);
        ref double results = ref MemoryMarshal.GetReference(_results.Span);
        for (nuint i = 0; i < Length; i += (nuint)(Lanes.Wide ? Vector512<double>.Count : Vector<double>.Count))
        {
            if (Lanes.Wide)
            {
                TKernel.Of(Vector512.LoadUnsafe(ref arguments, i)).StoreUnsafe(ref results, i);
            }
            else
            {
                TKernel.Of(Vector.LoadUnsafe(ref arguments, i)).StoreUnsafe(ref results, i);
            }
        }
    }

    /// <summary>The delegate adds little: the call into the platform's library cannot be inlined either.</summary>
    private void MapScalars(Func<double, double> function)
    {
        Span<double> arguments = _arguments.Span, results = _results.Span;
        for (int i = 0; i < Length; i++)
        {
            results[i] = function(arguments[i]);
        }
    }

    private readonly struct ExpKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512Math.Exp(x);

        public static Vector<double> Of(Vector<double> x) => VectorMath.Exp(x);
    }

    private readonly struct FrameworkExpKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512.Exp(x);

        public static Vector<double> Of(Vector<double> x) => Vector.Exp(x);
    }

    private readonly struct LogKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512Math.Log(x);

        public static Vector<double> Of(Vector<double> x) => VectorMath.Log(x);
    }

    private readonly struct FrameworkLogKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512.Log(x);

        public static Vector<double> Of(Vector<double> x) => Vector.Log(x);
    }

    private readonly struct SinKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512Math.Sin(x);

        public static Vector<double> Of(Vector<double> x) => VectorMath.Sin(x);
    }

    private readonly struct FrameworkSinKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512.Sin(x);

        public static Vector<double> Of(Vector<double> x) => Vector.Sin(x);
    }

    private readonly struct AtanKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512Math.Atan(x);

        public static Vector<double> Of(Vector<double> x) => VectorMath.Atan(x);
    }

    private readonly struct TanhKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512Math.Tanh(x);

        public static Vector<double> Of(Vector<double> x) => VectorMath.Tanh(x);
    }

    private readonly struct PowKernel : IKernel
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512Math.Pow(x, 1.7);

        public static Vector<double> Of(Vector<double> x) => VectorMath.Pow(x, 1.7);
    }
}
