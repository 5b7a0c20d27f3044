namespace McDsl.RareEvents;

/// <summary>
/// Finds the minimal cut sets of a fault tree, whose margins are flat or have many corners and so defeat subset
/// simulation. It moves many coordinates out at random, and resets those that the event does not need. Known cuts are
/// broken before a point is evaluated, so every hit leads to a new one, and a long run of misses shows that none is
/// left.
/// </summary>
internal sealed class CutSearch
{
    // Subset simulation copes with switches that are tripped more often than this.
    private const double Rare = 0.05;
    private const double Furthest = 8;
    private const int MostTrips = 64;
    private const int LongestUsualCut = 8;
    private const int MostCuts = 2000;
    private const int DrawsAtOnce = 32;
    private const int FewestDimensions = 3;
    private const int MostToRecogniseTree = 400;

    // Shares of the plan: for a tree of switches alone, for one with other inputs, which subset simulation searches
    // too, and to find whether a model is a tree. More lists more cuts, and costs final samples. Tuned.
    private const double PureShare = 0.3;
    private const double MixedShare = 0.2;
    private const double RecognitionShare = 0.04;

    // A draw moves out at most this share of the coordinates, and supposes this probability for a threshold. Tuned.
    private const double MostMovedShare = 0.7;
    private const double SupposedThreshold = 1e-3;

    // The shares of draws that put thresholds just past their known edges, and that start from a known cut. More finds
    // the likely cuts sooner, and unlike ones later. Tuned.
    private const double KnownEdgeShare = 0.6;
    private const double NeighbourShare = 0.5;

    // In the test for a sum, one member falls this far short of its threshold, and the others go this far past theirs.
    private const double Shortfall = 0.02;
    private const double Surplus = 1.5;

    private readonly Prober _prober;
    private readonly SearchRandom _random;
    private readonly BasicEvent?[] _switches;
    private readonly double[] _edges;
    private readonly HashSet<string> _seen = [];
    private List<Cut> _cuts = [];
    private bool _isTree;
    private int _checksLeft;
    private int _tooLong;

    private CutSearch(Prober prober, List<BasicEvent> switches)
    {
        (_prober, _random, _switches) = (prober, new(prober.Inputs.Key.With(-4)), new BasicEvent?[prober.Dimensions]);
        _edges = new double[prober.Dimensions];
        switches.ForEach(input => _switches[input.Column] = input);
        _isTree = switches.Exists(input => input.Probability < Rare);
        _checksLeft = _isTree ? 0 : 3;
    }

    /// <summary>Returns null if the model has neither rare switches nor thresholds that fail it together.</summary>
    /// <param name="prober">The search's.</param>
    /// <param name="triesNeighbours">False for release 0.1.0's search, which ended with its random draws.</param>
    public static CutSets? Run(Prober prober, bool triesNeighbours)
    {
        List<BasicEvent> switches = BasicEvent.Among(prober.Inputs);
        var search = new CutSearch(prober, switches);
        return search._isTree || prober.Dimensions >= FewestDimensions
            ? search.Find(switches, triesNeighbours)
            : null;
    }

    private CutSets? Find(List<BasicEvent> switches, bool triesNeighbours)
    {
        int start = _prober.Spent, allowed = _prober.Allow(switches.Count < _switches.Length ? MixedShare : PureShare);
        int patience = Math.Min(40 * _switches.Length, allowed / 3), lastFound = start;
        int toRecognise = _prober.Allow(RecognitionShare, most: MostToRecogniseTree);
        double[][] chances = MoveChances();
        int End() => start + (_isTree ? allowed : toRecognise);
        while (_prober.Spent - lastFound < patience && _cuts.Count < MostCuts && _prober.Spent + DrawsAtOnce <= End())
        {
            List<Pruning> draws = [.. Enumerable.Range(0, DrawsAtOnce).Select(i => Draw(chances[i % chances.Length]))];
            if (_tooLong == 0)
            {
                // With everything out, even an event that needs most of the inputs shows itself.
                draws[_random.Below(DrawsAtOnce)] = Draw(Array.ConvertAll(_switches, _ => 1.0));
            }

            Readings readings = _prober.Margins([.. draws.Select(draw => draw.Point)]);

            // Hits that are pruned side by side often end at the same cut, until the likeliest are known.
            List<Pruning> hits =
                [.. draws.Where((_, i) => readings.FirstFailing(i) >= 0).Take(Math.Max(2, _cuts.Count / 2))];
            List<Cut> found = Prune(hits, End());
            _tooLong += hits.Count(hit => hit.IsTooLong);
            _cuts = [.. _cuts.Concat(found).OrderByDescending(cut => cut.LogProbability)];
            if (ShowsACount() || ShowsASum(found))
            {
                return null;
            }

            lastFound = found.Count > 0 ? _prober.Spent : lastFound;
        }

        int lateFrom = _prober.Spent - Math.Min(patience, (_prober.Spent - start) / 3);
        if (triesNeighbours && _isTree && _prober.Spent - lastFound >= patience)
        {
            AddNeighbours(End());
        }

        bool isPureTree = switches.Count == _switches.Length && _tooLong == 0;
        return _isTree && _cuts.Count > 0 ? new(_cuts, switches, lateFrom) { IsPureTree = isPureTree } : null;
    }

    /// <summary>
    /// Once nearly all cuts are known, a random draw seldom trips one of the last few and no other. Those are likely
    /// to be neighbours of known ones.
    /// </summary>
    private void AddNeighbours(int end)
    {
        HashSet<ulong> tried = [];
        for (bool hasGrown = true; hasGrown && _prober.Spent + DrawsAtOnce <= end;)
        {
            Pruning[] draws = [.. CutNeighbours.Of(_cuts, _switches, tried).Take(DrawsAtOnce).Select(PruningOf)];
            if (draws.Length == 0)
            {
                return;
            }

            // They were sought out, so finding them late is no sign of others.
            Readings readings = _prober.Margins([.. draws.Select(draw => draw.Point)]);
            List<Cut> found = Prune([.. draws.Where((_, i) => readings.FirstFailing(i) >= 0)], end);
            _cuts = [.. _cuts.Concat(found.Select(cut => cut with { FoundAt = 0 }))];
            _cuts = [.. _cuts.OrderByDescending(cut => cut.LogProbability)];
            hasGrown = found.Count > 0;
        }
    }

    /// <summary>Each coordinate's chances of moving out. Low ones favour likely cuts, and high ones long.</summary>
    private double[][] MoveChances()
    {
        BasicEvent[] all = [.. _switches.Select((input, column) => input ?? new(column, 1, SupposedThreshold))];
        double most = Math.Min(MostTrips, MostMovedShare * all.Length);
        double[] Moving(double count) => BasicEvent.Chances(all, Math.Max(count, 2));
        double[] highest = Moving(most);
        return [Moving(most / 4), Moving(most / 2), highest, highest];
    }

    private Pruning Draw(double[] chances)
    {
        // Like inputs fail on the same side, so most draws move all of theirs one way.
        (int way, double reach) = (_random.Below(3) - 1, 2 + ((Furthest - 2) * _random.Uniform()));
        bool followsEdges = _random.Uniform() < KnownEdgeShare;
        double Out(int column) => _switches[column] is { } input ? input.ScoreFor(isTripped: true)
            : followsEdges && _edges[column] != 0 ? _edges[column] + Math.CopySign(Pruning.Grain, _edges[column])
            : reach * (way != 0 ? way : (2 * _random.Below(2)) - 1);
        double[] z = [.. _switches.Select((input, i) => _random.Uniform() < chances[i] ? Out(i) : Pruning.Rest(input))];

        // A likely cut's neighbours, which differ in a member or two, are often likely too.
        if (_cuts.Count > 0 && _random.Uniform() < NeighbourShare)
        {
            Cut near = _cuts[(int)(_cuts.Count * _random.Uniform() * _random.Uniform())];
            Array.ForEach(near.Members, member => z[member.Column] = near.Corner[member.Column]);
        }

        for (int i = 0, first = _random.Below(Math.Max(1, _cuts.Count)); i < _cuts.Count; i++)
        {
            if (_cuts[(first + i) % _cuts.Count] is var known && known.IsTrippedAt(z))
            {
                int column = known.Members[_random.Below(known.Members.Length)].Column;
                z[column] = Pruning.Rest(_switches[column]);
            }
        }

        return PruningOf(z);
    }

    private Pruning PruningOf(double[] z)
    {
        IEnumerable<int> roughlyRarestFirst = Enumerable.Range(0, z.Length)
            .Where(i => z[i] != Pruning.Rest(_switches[i]))
            .OrderByDescending(i => z[i] * z[i] * (1 + _random.Uniform()));
        return new(_switches, _edges, z, [.. roughlyRarestFirst]);
    }

    /// <summary>Returns the cuts that are new.</summary>
    private List<Cut> Prune(List<Pruning> hits, int end)
    {
        while (hits.FindAll(hit => hit.IsOpen) is { Count: > 0 } open && _prober.Spent + open.Count <= end)
        {
            List<Point> trials = open.ConvertAll(hit => hit.Trial());
            Readings readings = _prober.Margins(trials);
            for (int i = 0; i < open.Count; i++)
            {
                open[i].Learn(trials[i], stillOccurs: readings.FirstFailing(i) >= 0);
            }
        }

        return
        [
            .. hits.Select(hit => hit.Result).OfType<Cut>()
                .Where(cut => _seen.Add(string.Join(' ', cut.Members.Select(m => (m.Column, m.Sign, m.Probability)))))
                .Select(cut => cut with { FoundAt = _prober.Spent }),
        ];
    }

    /// <summary>Whether the first cuts are all long, as when the event is that many of the inputs fail.</summary>
    private bool ShowsACount() =>
        _tooLong + _cuts.Count >= (_isTree ? 4 : 1) && _cuts.TrueForAll(cut => cut.Members.Length > LongestUsualCut);

    /// <summary>
    /// Decides whether a model with no rare switch is a tree, by its first cuts of several thresholds. In a sum,
    /// unlike in a tree, the others make up for one that falls short.
    /// </summary>
    private bool ShowsASum(List<Cut> found)
    {
        if (_checksLeft == 0 || _prober.Left == 0 || found.Find(cut => cut.Members.Length > 1) is not { } cut)
        {
            return false;
        }

        double[] z = [.. cut.Corner];
        Array.ForEach(cut.Members, member => z[member.Column] += member.Sign * Surplus);
        z[cut.Members[0].Column] = cut.Members[0].Sign * (cut.Members[0].Edge - Shortfall);
        _checksLeft--;
        _isTree = _prober.Margins([new(z)]).FirstFailing(0) < 0;
        return !_isTree;
    }
}
