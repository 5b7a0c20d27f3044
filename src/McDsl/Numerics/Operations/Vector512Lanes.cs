using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. Masks and single lanes. A mask is a vector of doubles whose lanes have all bits set or
/// none; it is also how vector code holds a <see langword="bool"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Vector512Lanes
{
    /// <summary>The same truth value in every lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Mask(bool value) => Vector512.Create(value ? -1L : 0).As<long, double>();

    /// <summary>The lanes in which both truth values hold.</summary>
    /// <remarks>
    /// Not <c>a &amp; b</c>: with AVX-512, .NET 10.0.12 takes that for <c>b</c> when <c>a</c> is a comparison that it
    /// can tell is false, as one with NaN is (dotnet/runtime#123399). </remarks>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Both(Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(a, b, Vector512<double>.Zero);

    /// <summary>The lanes in which two truth values differ.</summary>
    /// <remarks>
    /// Not <c>a ^ b</c>: with AVX-512, .NET 10.0.12 compiles <c>allSet ^ ~(mask | mask)</c> to an illegal instruction.
    /// </remarks>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Differ(Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(a, ~b, b);

    /// <summary>Whether any lane is set.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool Any(Vector512<double> mask) => mask.As<double, long>() != Vector512<long>.Zero;

    /// <summary>Whether one lane is set.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool IsSet(Vector512<double> mask, int lane) => mask.As<double, long>()[lane] != 0;

    /// <summary>One lane of a variable, to write to.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ref T Lane<T>(ref Vector512<T> vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector512<T>, T>(ref vector), lane & (Vector512<T>.Count - 1));

    /// <summary>The lane of a mask that stands for a truth value.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double MaskLane(bool value) => BitConverter.Int64BitsToDouble(value ? -1 : 0);

    /// <summary>Hands the sample over to the model's own method if any lane is set.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void FallBackIfAny(Vector512<double> mask)
    {
        if (Any(mask))
        {
            ScalarFallback.Throw();
        }
    }

    /// <summary>Each active lane's own element of a table.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Gather(
        ReadOnlySpan<double> table, Vector512<long> indices, Vector512<double> active) =>
        Gathers.Load(table, CheckIndices(indices, table.Length, active));

    /// <summary>Each active lane's own element of a table.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Gather(ReadOnlySpan<int> table, Vector512<long> indices, Vector512<double> active) =>
        Gathers.Load(table, CheckIndices(indices, table.Length, active));

    /// <summary>Falls back if an active lane is out of range, and sends the other lanes to element 0.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<long> CheckIndices(Vector512<long> indices, int length, Vector512<double> active)
    {
        indices &= active.As<double, long>();
        if (length == 0 || Vector512.GreaterThanOrEqualAny(indices.As<long, ulong>(), Vector512.Create((ulong)length)))
        {
            ScalarFallback.Throw();
        }

        return indices;
    }
}
