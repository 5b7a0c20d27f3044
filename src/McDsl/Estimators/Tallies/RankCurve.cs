using System.Runtime.InteropServices;

namespace McDsl.Estimators;

/// <summary>
/// Some neighbouring samples: their range, their number, and the sums of their weights and of its square.
/// </summary>
internal readonly record struct Clump(double Least, double Greatest, double Count, double Weight, double Squares);

/// <summary>The samples so far in rising order, from which the edges of a grid are chosen.</summary>
internal sealed class RankCurve
{
    private const int OuterEdges = 16;

    private readonly List<Clump> _clumps;

    // The number of samples up to the end of each clump.
    private readonly double[] _ranks;

    private RankCurve(List<Clump> clumps, double whole)
    {
        (_clumps, Whole) = (clumps.Count == 0 ? [new(0, 0, 1, 0, 0)] : clumps, whole);
        _ranks = new double[_clumps.Count];
        for (int i = 0; i < _clumps.Count; i++)
        {
            _ranks[i] = Count += _clumps[i].Count;
        }
    }

    public ReadOnlySpan<Clump> Clumps => CollectionsMarshal.AsSpan(_clumps);

    public double Count { get; }

    /// <summary>The weight that stands for a probability of 1.</summary>
    public double Whole { get; }

    public double Least => _clumps[0].Least;

    public double Greatest => _clumps[^1].Greatest;

    public double Unit => Frame.Of(Least, Greatest - Least).Unit;

    /// <summary>Makes a clump of each distinct value.</summary>
    public static RankCurve Of(Pilot pilot)
    {
        double[] values = pilot.Output(0).ToArray(), weights = pilot.Weights.ToArray();
        Array.Sort(values, weights);
        List<Clump> clumps = new(values.Length);
        for (int first = 0, end; first < values.Length; first = end)
        {
            (double count, double weight, double squares) = (0, 0, 0);
            for (end = first; end == first || (end < values.Length && values[end] == values[first]); end++)
            {
                double w = weights[end];
                (count, weight, squares) = (count + (w > 0 ? 1 : 0), weight + w, squares + (w * w));
            }

            if (count > 0)
            {
                clumps.Add(new(values[first], values[first], count, weight, squares));
            }
        }

        return new(clumps, pilot.Whole);
    }

    /// <summary>Makes a clump of each cell that has values, with the weight of any before it that have none.</summary>
    public static RankCurve Of(Tally tally)
    {
        List<Clump> clumps = [];
        (double count, double weight, double squares) = (0, 0, 0);
        for (int cell = 0; cell < tally.Grid.Cells; cell++)
        {
            count += tally[CellField.Count, cell];
            weight += tally[CellField.Weight, cell];
            squares += tally[CellField.Squares, cell];
            if (tally.HasValues(cell))
            {
                clumps.Add(new(tally.Least(cell), tally.Greatest(cell), count, weight, squares));
                (count, weight, squares) = (0, 0, 0);
            }
        }

        return new(clumps, tally.Whole);
    }

    /// <summary>
    /// The value with some number of samples below it. A clump's last sample spans the gap to the next.
    /// </summary>
    public double ValueAt(double rank)
    {
        int index = IndexOf(rank);
        Clump clump = _clumps[index];
        double left = Math.Max(0, _ranks[index] - rank);
        double next = index + 1 < _clumps.Count ? _clumps[index + 1].Least : Greatest;
        return left <= 1 ? Between(next, clump.Greatest, left / Math.Min(1, clump.Count))
            : Between(clump.Greatest, clump.Least, (left - 1) / (clump.Count - 1));
    }

    /// <summary>Adds an edge at a rank. If samples are tied there, their value gets a cell to itself.</summary>
    public void AddEdge(List<double> edges, double rank)
    {
        Clump clump = _clumps[IndexOf(rank)];
        edges.Add(ValueAt(rank));
        if (clump.Least == clump.Greatest && clump.Count > 1)
        {
            edges.AddRange(Math.BitDecrement(clump.Least), clump.Least);
        }
    }

    /// <summary>
    /// Gives the extreme value at one end a cell, as it may be a limit, and adds ever wider cells beyond it.
    /// </summary>
    public void AddOuterEdges(List<double> edges, bool upper, double growth)
    {
        double end = upper ? Greatest : Least, inner = ValueAt(upper ? Count - 9 : 8);
        double step = (upper ? 1 : -1) * (end != inner ? Math.Abs(end - inner) : Unit / 4) / 8;
        edges.AddRange(Math.BitDecrement(end), end);

        // Values of one sign may crowd toward 0 over many decades.
        bool nearsZero = end * step < 0 && Math.Abs(end) < OuterEdges * Math.Abs(step);
        (double further, double smaller) = (end, end);
        for (int i = 0; i < OuterEdges; i++, step *= growth)
        {
            edges.Add(further += step);
            edges.Add(nearsZero ? smaller /= growth : end);
        }
    }

    private static double Between(double from, double to, double share) =>
        share >= 1 ? to : Math.Clamp(from + (share * (to - from)), Math.Min(from, to), Math.Max(from, to));

    private int IndexOf(double rank) =>
        Math.Min(_clumps.Count - 1, Array.BinarySearch(_ranks, rank) is var found && found >= 0 ? found + 1 : ~found);
}
