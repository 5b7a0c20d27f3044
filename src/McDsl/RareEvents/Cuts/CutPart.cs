using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.RareEvents;

/// <summary>
/// The inputs' own law, given that one of some cuts is tripped. With each chosen by its probability, a draw's weight is
/// their sum over the number that are tripped, so the error is small however rare they are (Karp and Luby, 1983).
/// </summary>
internal sealed class CutPart : Part
{
    // Shared equally, since an unlikely cut may have a large output.
    private const double EvenShare = 0.1;

    private readonly Switch[] _switches;

    // Each cut's members, by their places among the switches.
    private readonly int[][] _cuts;
    private readonly double[] _ends;
    private readonly double[] _logRatios;

    public CutPart(List<Cut> cuts, double logProbability)
    {
        _switches = [.. cuts.SelectMany(cut => cut.Members).Distinct()];
        var places = _switches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _cuts = [.. cuts.Select(cut => Array.ConvertAll(cut.Members, member => places[member]))];
        (_ends, _logRatios) = (new double[cuts.Count], new double[cuts.Count]);
        double sum = 0;
        for (int i = 0; i < cuts.Count; i++)
        {
            double own = Repeatable.Exp(cuts[i].LogProbability - logProbability);
            double share = ((1 - EvenShare) * own) + (EvenShare / cuts.Count);
            (_ends[i], _logRatios[i]) = (sum += share, Repeatable.Log(share) - cuts[i].LogProbability);
        }
    }

    public CutPart(StateReader reader)
    {
        _switches = reader.List(() => new Switch(reader.Column(), reader.Number(), reader.Number()));
        _cuts = reader.List(() => reader.List(() => reader.Whole(0, _switches.Length - 1), 1, Cut.MostMembers), 1);
        (_ends, _logRatios) = (reader.Numbers(_cuts.Length), reader.Numbers(_cuts.Length));
    }

    public override void Write(StateWriter writer)
    {
        writer.Add((int)PartKind.Cut);
        writer.AddList(_switches, input => writer.Add(input.Column, input.Sign, input.Probability));
        writer.AddList(_cuts, members => writer.AddList(members, member => writer.Add(member)));
        writer.Add([.. _ends, .. _logRatios]);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        int[] members = _cuts[Bins.Rank(_ends.AsSpan(..^1), choice)];
        Span<double> scores = stackalloc double[Cut.MostMembers];
        scores.Clear();
        for (int i = 0; i < members.Length; i++)
        {
            scores[i] = points[_switches[members[i]].Column, row];
        }

        StandardNormal.ToTails(scores);
        for (int i = 0; i < members.Length; i++)
        {
            // It stays off the edge, where rounding would decide whether the switch is tripped.
            double within = Math.Clamp(scores[i] - Math.Floor(scores[i]), 1e-100, 1 - 1e-10);
            scores[i] = -_switches[members[i]].Sign * _switches[members[i]].Probability * within;
        }

        StandardNormal.FromTails(scores);
        for (int i = 0; i < members.Length; i++)
        {
            points[_switches[members[i]].Column, row] = scores[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        // A bit for each row, so that a cut is tested at many rows at once.
        const int Bits = 64;
        var tripped = new ulong[_switches.Length];
        var ratios = new double[_cuts.Length];
        for (int first = 0; first < points.Rows; first += Bits)
        {
            for (int i = 0; i < tripped.Length; i++)
            {
                ReadOnlySpan<double> scores = points.Column(_switches[i].Column)[first..];
                tripped[i] = TrippedRows(_switches[i], scores[..Math.Min(Bits, scores.Length)]);
            }

            for (int cut = 0; cut < _cuts.Length; cut++)
            {
                ulong rows = ulong.MaxValue;
                foreach (int member in _cuts[cut])
                {
                    rows &= tripped[member];
                }

                if (rows != 0 && ratios[cut] == 0)
                {
                    ratios[cut] = share * Repeatable.Exp(Math.Min(_logRatios[cut] - logUnit, MostExponent));
                }

                for (; rows != 0; rows &= rows - 1)
                {
                    sums[first + BitOperations.TrailingZeroCount(rows)] += ratios[cut];
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ulong TrippedRows(Switch input, ReadOnlySpan<double> scores)
    {
        (ulong rows, double sign, double edge) = (0, input.Sign, input.Edge);
        for (int row = 0; row < scores.Length; row++)
        {
            rows |= (sign * scores[row] > edge ? 1UL : 0) << row;
        }

        return rows;
    }
}
