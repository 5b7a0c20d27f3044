using McDsl.Numerics;
using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Runs a <see cref="Track"/> for each failure mode, side by side, until each arrives or no longer matters.
/// </summary>
internal sealed class Climb(Prober prober)
{
    // A mode 30,000 times rarer than another changes no digit that a run can show.
    private const double LogNegligible = 10.3;
    private const double LeastLogProbability = -680;

    // The rounds, and not the tracks' rough estimates, decide that a mode that was reached is negligible.
    private const double LeastWeight = 1e-3;
    private const int FewestChains = 4;
    private const int PlanPerTrack = 6000;

    private readonly List<Track> _arrived = [];
    private readonly List<Track> _abandoned = [];

    /// <summary>Points in the event, each weighted by its share of its track's probability.</summary>
    public List<Point> Particles { get; } = [];

    /// <summary>Of the likeliest track that arrived, or −∞.</summary>
    public double LogProbability { get; private set; } = double.NegativeInfinity;

    /// <summary>The log probability of the likeliest level at which a track had to give up, or −∞.</summary>
    public double Unfinished => _abandoned
        .Select(track => track.LogProbability + (track.HasAdvanced ? track.Leeway : 0))
        .Append(double.NegativeInfinity).Max();

    /// <summary>A log probability that the likeliest track's is unlikely to be above.</summary>
    public double MostLikely =>
        LogProbability + (2 * Math.Sqrt(_arrived.MaxBy(track => track.LogProbability)?.LogVariance ?? 0));

    private double Cutoff => Math.Max(LeastLogProbability, LogProbability - LogNegligible);

    public void Run(List<Point> scouts, Readings readings, int spentElsewhere)
    {
        List<Track> tracks = [.. Groups(readings).Select(modes => new Track(modes, scouts, readings, prober.Dice))];
        while (true)
        {
            tracks.ForEach(track => track.Narrow());
            foreach (Track track in tracks.Where(track => track.HasArrived))
            {
                _arrived.Add(track);
                LogProbability = Math.Max(LogProbability, track.LogProbability);
            }

            tracks.RemoveAll(track => !track.HasArrived && track.LogProbability + track.Leeway < Cutoff);
            if (tracks.Count == 0 || !TryFill(tracks, prober.Spent - spentElsewhere))
            {
                break;
            }

            tracks.RemoveAll(track => track.HasArrived);
        }

        _abandoned.AddRange(tracks.Where(track => !track.HasArrived));
        foreach (Track track in _arrived)
        {
            double weight =
                Math.Max(LeastWeight, Repeatable.Exp(track.LogProbability - LogProbability)) / track.Points.Count;
            Particles.AddRange(track.Points.Select(point => new Point(point.Z) { Mode = point.Mode, Weight = weight }));
        }
    }

    /// <summary>Drops the tracks that gave up on their way to modes whose regions have since all been found.</summary>
    public void Excuse(HashSet<int> modes) =>
        _abandoned.RemoveAll(track => track.Points.TrueForAll(point => modes.Contains(point.Mode)));

    /// <summary>
    /// The probability, by the tracks' own reckoning, of particles that a density gives more than some weight.
    /// </summary>
    public double Beyond(Mixture mixture, double weight)
    {
        if (Particles.Count == 0 || mixture == Mixture.Unbiased)
        {
            return 0;
        }

        double[] totals =
            ShareFit.Totals(Mixture.Ratios(mixture.Parts, Particles, mixture.LogUnit), mixture.Shares, Particles.Count);
        double least = Repeatable.Exp(-mixture.LogUnit) / weight;
        return Particles.Where((_, i) => totals[i] < least)
            .Sum(particle => particle.Weight) * Repeatable.Exp(LogProbability);
    }

    /// <summary>
    /// Fills the tracks' present levels, with so many chains that the budget should last to the event.
    /// </summary>
    private bool TryFill(List<Track> tracks, int spent)
    {
        double levels = tracks.Sum(track => track.LevelsLeft(Cutoff));
        double share = _arrived.Count == 0 && spent > 0.15 * prober.Plan ? 0.36 : 0.24;
        double affordable = ((share * prober.Plan) - spent) / levels / Track.ChainLength;

        // In a few dimensions the sweep finds whatever a small population loses.
        double usual = prober.Plan / (prober.Plan < Prober.TightPlan ? 150.0 : 300.0);
        double most = Math.Min(usual, 16 + (prober.Plan / 1500.0 * prober.Dimensions)) / tracks.Count;
        double least = tracks.TrueForAll(track => track.HasArrived) ? Math.Max(FewestChains, most / 2) : FewestChains;
        affordable = tracks.Exists(track => track.LogProbability > Cutoff) ? affordable : 0;
        int chains = (int)Math.Max(least, Math.Min(affordable, most));
        int cost = chains * tracks.Count * Track.ChainLength;
        if (spent + cost > 0.45 * prober.Plan || prober.Spent + cost > 0.52 * prober.Plan)
        {
            return false;
        }

        tracks.ForEach(track => track.Begin(chains));
        for (int step = 0; step < Track.ChainLength; step++)
        {
            List<Point> proposals = new(chains * tracks.Count);
            tracks.ForEach(track => track.Propose(proposals));
            Readings readings = prober.Margins(proposals);
            int index = 0;
            foreach (Track track in tracks)
            {
                track.Decide(proposals, readings, ref index);
            }
        }

        return true;
    }

    /// <summary>
    /// Shares the modes among as many tracks as the budget allows. Those that have not varied are kept apart, since
    /// beside any other they would never be followed.
    /// </summary>
    private IEnumerable<(int Mode, double Scale)[]> Groups(Readings readings)
    {
        List<(int Mode, double Scale)> varying = [], flat = [];
        for (int mode = 0; mode < readings.Modes; mode++)
        {
            double[] margins = Array.FindAll(readings.Of(mode), margin => margin < Margins.Far);
            Array.Sort(margins);
            double median = margins.Length == 0 ? 1 : margins[margins.Length / 2];
            double spread = margins.Length == 0 ? 0 : median - margins[margins.Length / 40];
            (spread > 0 ? varying : flat).Add((mode, spread > 0 ? spread : Math.Abs(median)));
        }

        // So many modes are the steps of a path or the parts of a large system, which chains move between freely.
        int tracks = readings.Modes == Margins.MostModes ? 2 : Math.Clamp(prober.Plan / PlanPerTrack, 3, 8);
        IEnumerable<(int, double)[]> Deal(List<(int, double)> modes, int groups) =>
            modes.Index().GroupBy(entry => entry.Index % groups, entry => entry.Item).Select(group => group.ToArray());
        return Deal(varying, tracks).Concat(Deal(flat, Math.Max(1, tracks - varying.Count)));
    }
}
