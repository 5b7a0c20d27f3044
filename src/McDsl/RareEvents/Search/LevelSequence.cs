using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// The nested levels of one failure mode or a group of them: each level keeps the points with the
/// least margins, and Markov chains from those fill the next. Among equal margins, further from the origin counts as
/// less, which carries the levels across a plateau.
/// </summary>
internal sealed class LevelSequence
{
    public const int ChainLength = 6;

    // A level keeps one point of each chain, so this is about the log of the chains' length.
    private const double LogShrinkage = 1.8;

    // Successive points of a chain are correlated, and so many count as one. Tuned.
    private const double AutocorrelationTime = 4;

    // The event's distance for planning, until the margin's trend gives one: a probability of 6e-16.
    private const double UsualScore = 8;

    private readonly (int Mode, double Scale)[] _modes;
    private readonly RegionMoves _moves;
    private readonly SearchRandom _random;
    private Point[] _chains = [];
    private RegionMoves.Kind[] _kinds = [];
    private (double Margin, double Square) _bound;
    private (double Score, double Margin) _last;
    private double _expectedScore = UsualScore;

    /// <param name="modes">Each with the spread of its margin, which makes them comparable.</param>
    /// <param name="crude">Draws of the inputs' own law.</param>
    /// <param name="readings">At those.</param>
    /// <param name="random">The search's.</param>
    public LevelSequence((int Mode, double Scale)[] modes, List<Point> crude, Readings readings, SearchRandom random)
    {
        (_modes, _random, _moves) = (modes, random, new RegionMoves(random, crude[0].Z.Length));
        Points = [.. crude.Select((point, i) => Read(new Point(point.Z), readings, i))];
        Points.Sort(Compare);
        _last = (0, Points[Points.Count / 2].Margin);
    }

    /// <summary>Spread over the present level as the inputs' law is.</summary>
    public List<Point> Points { get; private set; }

    /// <summary>Of the present level.</summary>
    public double LogProbability { get; private set; }

    /// <summary>Roughly the variance of <see cref="LogProbability"/>.</summary>
    public double LogVariance { get; private set; }

    /// <summary>
    /// How far too low <see cref="LogProbability"/> may be. Chains mix slowly after crossing a plateau.
    /// </summary>
    public double PlateauAllowance { get; private set; }

    /// <summary>Whether the margin has ever fallen, which that of a constant arm does not.</summary>
    public bool HasAdvanced { get; private set; }

    /// <summary>Whether the present level is the event itself.</summary>
    public bool HasArrived => _bound.Margin < 0;

    /// <summary>Guesses the levels to come from the margin's trend, if none below some probability is needed.</summary>
    public double LevelsLeft(double leastLogProbability)
    {
        double levels = ((_expectedScore * _expectedScore) - (_last.Score * _last.Score)) / 2 / LogShrinkage;
        return HasArrived
            ? 1
            : 2 + Math.Max(0, Math.Min(levels, (LogProbability - leastLogProbability) / LogShrinkage));
    }

    /// <summary>Narrows the level, and leaves the points that are in the new one.</summary>
    public void Narrow()
    {
        Points.Sort(Compare);
        int count = Points.Count, wanted = Math.Max(2, count / ChainLength);
        Point last = Points[wanted - 1];
        int failing = CountWithin((-1, 0)), upTo = CountWithin((last.Margin, 0));
        int below = CountWithin((last.Margin, double.PositiveInfinity));
        _bound = 2 * failing >= wanted ? (-1, 0)
            : 2 * upTo <= count ? (last.Margin, 0)
            : below >= Math.Max(2, wanted / 8) ? (Points[below - 1].Margin, 0)
            : (last.Margin, last.Square);
        int kept = CountWithin(_bound);
        Points.RemoveRange(kept, count - kept);

        LogVariance += (LogProbability < 0 ? AutocorrelationTime : 1) * (count - kept) / count / kept;
        double loss = Repeatable.Log((double)count / kept);
        LogProbability -= loss;
        HasAdvanced |= _bound.Margin < _last.Margin;
        PlateauAllowance += _bound.Square > 0 ? loss / 2 : 0;
        double score = Vectors.Score(LogProbability);
        double expected = score + (_bound.Margin * (score - _last.Score) / (_last.Margin - _bound.Margin));
        double most = Math.Max(UsualScore, score + 1);
        (_expectedScore, _last) = (expected >= score && expected < most ? expected : most, (score, _bound.Margin));
    }

    /// <summary>Starts chains from the points, evenly.</summary>
    public void Begin(int chains)
    {
        (_chains, _kinds) = (new Point[chains], new RegionMoves.Kind[chains]);
        double offset = _random.Uniform();
        for (int i = 0; i < chains; i++)
        {
            _chains[i] = Points[Math.Min(Points.Count - 1, (int)((i + offset) * Points.Count / chains))];
        }

        Points = new(chains * ChainLength);
    }

    [MethodImpl(Lanes.Hot)]
    public void Propose(List<Point> proposals)
    {
        for (int i = 0; i < _chains.Length; i++)
        {
            proposals.Add(_moves.Propose(_chains[i], _bound.Square > 0, out _kinds[i]));
        }
    }

    /// <summary>Takes or refuses its proposals, which start at an index, and moves that index past them.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Decide(List<Point> proposals, Readings readings, ref int index)
    {
        for (int i = 0; i < _chains.Length; i++, index++)
        {
            bool isTaken = IsWithin(Read(proposals[index], readings, index), _bound);
            _moves.Learn(_kinds[i], isTaken, _chains.Length);
            Points.Add(_chains[i] = isTaken ? proposals[index] : _chains[i]);
        }
    }

    private static bool IsWithin(Point point, (double Margin, double Square) bound) =>
        point.Margin < bound.Margin || (point.Margin == bound.Margin && point.Square >= bound.Square);

    [MethodImpl(Lanes.Hot)]
    private static int Compare(Point a, Point b) =>
        a.Margin != b.Margin ? (a.Margin < b.Margin ? -1 : 1) : b.Square.CompareTo(a.Square);

    [MethodImpl(Lanes.Hot)]
    private int CountWithin((double Margin, double Square) bound)
    {
        int count = 0;
        while (count < Points.Count && IsWithin(Points[count], bound))
        {
            count++;
        }

        return count;
    }

    /// <summary>Gives a point the group's margin, which is −1 throughout the event.</summary>
    [MethodImpl(Lanes.Hot)]
    private Point Read(Point point, Readings readings, int index)
    {
        (point.Margin, point.Mode) = (double.MaxValue, _modes[0].Mode);
        foreach ((int mode, double scale) in _modes)
        {
            double own = readings.Margin(index, mode), margin = own < 0 ? -1 : own / scale;
            if (margin < point.Margin)
            {
                (point.Margin, point.Mode) = (margin, mode);
            }
        }

        return point;
    }
}
