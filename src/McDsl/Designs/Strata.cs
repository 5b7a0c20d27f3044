using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>Operations on columns of strata's numbers, in whole granules.</summary>
internal static class Strata
{
    /// <summary>Writes consecutive numbers, and repeats the last valid one in the padding.</summary>
    public static void Count(uint first, uint count, Span<uint> strata)
    {
        if (Lanes.Wide)
        {
            Vector512Strata.Count(first, count, strata);
        }
        else
        {
            VectorStrata.Count(first, count, strata);
        }
    }

    /// <summary>Writes each unit's number within its half.</summary>
    public static void Split(in Halves halves, Span<uint> strata)
    {
        if (Lanes.Wide)
        {
            Vector512Strata.Split(halves, strata);
        }
        else
        {
            VectorStrata.Split(halves, strata);
        }
    }

    /// <summary>Turns each unit's place within its half into its place in the whole.</summary>
    public static void Join(in Halves halves, Span<uint> strata)
    {
        if (Lanes.Wide)
        {
            Vector512Strata.Join(halves, strata);
        }
        else
        {
            VectorStrata.Join(halves, strata);
        }
    }

    /// <summary>Writes one digit of the numbers cell, cell + stride and so on, twice each.</summary>
    public static void Walk(long cell, long stride, uint digits, uint placeValue, Span<uint> strata)
    {
        if (Lanes.Wide)
        {
            Vector512Strata.Walk(cell, stride, digits, placeValue, strata);
        }
        else
        {
            VectorStrata.Walk(cell, stride, digits, placeValue, strata);
        }
    }

    /// <summary>Replaces each uniform by the signed tail that lies so far through its stratum.</summary>
    public static void Place(ReadOnlySpan<uint> strata, double count, Span<double> points)
    {
        if (Lanes.Wide)
        {
            Vector512Strata.Place(strata, count, points);
        }
        else
        {
            VectorStrata.Place(strata, count, points);
        }
    }
}
