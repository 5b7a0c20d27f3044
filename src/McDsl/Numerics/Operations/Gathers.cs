using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>
/// Table look-ups with an index in each lane. The vector is built in registers: reading it back from lanes stored one
/// by one would stall on store forwarding.
/// </summary>
internal static class Gathers
{
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Load(ReadOnlySpan<double> table, Vector512<long> at) =>
        Vector512.Create(Load(table, at.GetLower()), Load(table, at.GetUpper()));

    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Load(ReadOnlySpan<int> table, Vector512<long> at) =>
        Vector512.Create(Load(table, at.GetLower()), Load(table, at.GetUpper()));

    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Load(ReadOnlySpan<double> table, Vector<long> at)
    {
        if (Vector<long>.Count == Vector256<long>.Count)
        {
            return Load(table, at.AsVector256()).AsVector();
        }

        Vector<double> values = default;
        for (int lane = 0; lane < Vector<long>.Count; lane++)
        {
            values = values.WithElement(lane, table[(int)at[lane]]);
        }

        return values;
    }

    [MethodImpl(Lanes.Inline)]
    public static Vector<long> Load(ReadOnlySpan<int> table, Vector<long> at)
    {
        if (Vector<long>.Count == Vector256<long>.Count)
        {
            return Load(table, at.AsVector256()).AsVector();
        }

        Vector<long> values = default;
        for (int lane = 0; lane < Vector<long>.Count; lane++)
        {
            values = values.WithElement(lane, table[(int)at[lane]]);
        }

        return values;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector256<double> Load(ReadOnlySpan<double> table, Vector256<long> at) =>
        Vector256.Create(table[(int)at[0]], table[(int)at[1]], table[(int)at[2]], table[(int)at[3]]);

    [MethodImpl(Lanes.Inline)]
    private static Vector256<long> Load(ReadOnlySpan<int> table, Vector256<long> at) =>
        Vector256.Create((long)table[(int)at[0]], table[(int)at[1]], table[(int)at[2]], table[(int)at[3]]);
}
