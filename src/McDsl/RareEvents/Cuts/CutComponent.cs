using System.Buffers;
using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// The inputs' own law, given that one of some cuts is tripped. With each chosen by its probability, a draw's weight is
/// their sum over the number that are tripped, so the error is small however rare they are (Karp and Luby, 1983).
/// </summary>
internal sealed class CutComponent : Component
{
    /// <summary>For the known cuts, and for the tilt toward others. Their variance rises at most tenfold.</summary>
    public const double LeastCutShare = 0.1;

    // Keeps a draw off a threshold, where rounding would decide whether it is tripped, and off a tail of 0.
    private const double LeastFraction = 1e-100;
    private const double MostFraction = 1 - 1e-10;

    // Shared equally, since an unlikely cut may have a large output.
    private const double EvenShare = 0.1;

    private readonly BasicEvent[] _events;

    // Each cut's members, by their places among the switches.
    private readonly int[][] _cuts;
    private readonly double[] _ends;
    private readonly double[] _logRatios;

    public CutComponent(List<Cut> cuts, double logProbability)
    {
        _events = [.. cuts.SelectMany(cut => cut.Members).Distinct()];
        var places = _events.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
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

    public CutComponent(StateReader reader)
    {
        _events = reader.List(() => new BasicEvent(reader.Column(), reader.Number(), reader.Number()));
        _cuts = reader.List(() => reader.List(() => reader.Whole(0, _events.Length - 1), 1, Cut.MostMembers), 1);
        (_ends, _logRatios) = (reader.Numbers(_cuts.Length), reader.Numbers(_cuts.Length));
    }

    public override double? LeastShare => LeastCutShare;

    public override void Write(StateWriter writer)
    {
        writer.Add((int)ComponentKind.Cut);
        writer.AddList(_events, input => writer.Add(input.Column, input.Sign, input.Probability));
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
            scores[i] = points[_events[members[i]].Column, row];
        }

        StandardNormal.ToTails(scores);
        for (int i = 0; i < members.Length; i++)
        {
            double within = Math.Clamp(scores[i] - Math.Floor(scores[i]), LeastFraction, MostFraction);
            scores[i] = -_events[members[i]].Sign * _events[members[i]].Probability * within;
        }

        StandardNormal.FromTails(scores);
        for (int i = 0; i < members.Length; i++)
        {
            points[_events[members[i]].Column, row] = scores[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        // A bit for each row, so that a cut is tested at many rows at once.
        const int Bits = 64;
        ulong[] tripped = ArrayPool<ulong>.Shared.Rent(_events.Length);
        for (int first = 0; first < points.Rows; first += Bits)
        {
            for (int i = 0; i < _events.Length; i++)
            {
                ReadOnlySpan<double> scores = points.Column(_events[i].Column)[first..];
                tripped[i] = TrippedRows(_events[i], scores[..Math.Min(Bits, scores.Length)]);
            }

            for (int cut = 0; cut < _cuts.Length; cut++)
            {
                ulong rows = ulong.MaxValue;
                foreach (int member in _cuts[cut])
                {
                    rows &= tripped[member];
                }

                double ratio = rows == 0 ? 0 : Repeatable.Exp(Math.Min(_logRatios[cut] - logUnit, MostExponent));
                for (; rows != 0; rows &= rows - 1)
                {
                    sums[first + BitOperations.TrailingZeroCount(rows)] += share * ratio;
                }
            }
        }

        ArrayPool<ulong>.Shared.Return(tripped);
    }

    [MethodImpl(Lanes.Inline)]
    private static ulong TrippedRows(BasicEvent input, ReadOnlySpan<double> scores)
    {
        (ulong rows, double sign, double edge) = (0, input.Sign, input.Edge);
        for (int row = 0; row < scores.Length; row++)
        {
            rows |= (sign * scores[row] > edge ? 1UL : 0) << row;
        }

        return rows;
    }
}
