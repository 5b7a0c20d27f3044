using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace McDsl.Simd;

/// <summary>Bit operations that AVX-512 has an instruction for, each beside a portable form with the same result.</summary>
internal static class Bits
{
    [MethodImpl(Lanes.Inline)]
    public static Vector512<ulong> RotateLeft(Vector512<ulong> x, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? Avx512F.RotateLeft(x, count) : (x << count) | (x >> (64 - count));

    [MethodImpl(Lanes.Inline)]
    public static Vector<ulong> RotateLeft(Vector<ulong> x, [ConstantExpected] byte count) =>
        (x << count) | (x >> (64 - count));
}
