using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Subset simulation (Au and Beck, 2001). It runs a <see cref="LevelSequence"/> for each failure mode, side by side,
/// until each reaches the event or no longer matters.
/// </summary>
internal sealed class SubsetSimulation(Prober prober)
{
    // A mode 30,000 times rarer than another changes no digit that a run can show.
    private const double LogNegligible = 10.3;
    private const double LeastLogProbability = -680;

    // The rounds, and not the sequences' rough estimates, decide that a mode that was reached is negligible.
    private const double LeastWeight = 1e-3;
    private const int FewestChains = 4;
    private const int PlanPerSequence = 6000;

    // The levels aim to take this share of the plan, or the third if none has arrived by the second. More gives more
    // chains, which lose fewer regions, and costs final samples. Tuned.
    private const double AimedShare = 0.24;
    private const double SlowShare = 0.15;
    private const double AimedShareIfSlow = 0.36;

    // They give up at this share, or at the second with the cut sets' search, so that some rounds can still be
    // afforded.
    private const double MostShare = 0.45;
    private const double MostShareWithCuts = 0.52;

    // They bound the number of chains: by the plan, and in few dimensions by the plan for each dimension. Tuned.
    private const double PlanPerChain = 300;
    private const double TightPlanPerChain = 150;
    private const double PlanPerChainAndDimension = 1500;

    private readonly List<LevelSequence> _arrived = [];
    private readonly List<LevelSequence> _abandoned = [];

    /// <summary>Points in the event, each weighted by its share of its sequence's probability.</summary>
    public List<Point> Particles { get; } = [];

    /// <summary>Of the likeliest sequence that arrived, or −∞.</summary>
    public double LogProbability { get; private set; } = double.NegativeInfinity;

    /// <summary>The log probability of the likeliest level at which a sequence had to give up, or −∞.</summary>
    public double Unfinished => _abandoned
        .Select(sequence => sequence.LogProbability + (sequence.HasAdvanced ? sequence.PlateauAllowance : 0))
        .Append(double.NegativeInfinity).Max();

    /// <summary>A log probability that the likeliest sequence's is unlikely to be above.</summary>
    public double MostLikely =>
        LogProbability + (2 * Math.Sqrt(_arrived.MaxBy(sequence => sequence.LogProbability)?.LogVariance ?? 0));

    private double Cutoff => Math.Max(LeastLogProbability, LogProbability - LogNegligible);

    public void Run(List<Point> crude, Readings readings, int spentElsewhere)
    {
        List<LevelSequence> sequences =
            [.. Groups(readings).Select(modes => new LevelSequence(modes, crude, readings, prober.Random))];
        while (true)
        {
            sequences.ForEach(sequence => sequence.Narrow());
            foreach (LevelSequence sequence in sequences.Where(sequence => sequence.HasArrived))
            {
                _arrived.Add(sequence);
                LogProbability = Math.Max(LogProbability, sequence.LogProbability);
            }

            sequences.RemoveAll(
                sequence => !sequence.HasArrived && sequence.LogProbability + sequence.PlateauAllowance < Cutoff);
            if (sequences.Count == 0 || !TryFill(sequences, prober.Spent - spentElsewhere))
            {
                break;
            }

            sequences.RemoveAll(sequence => sequence.HasArrived);
        }

        _abandoned.AddRange(sequences.Where(sequence => !sequence.HasArrived));
        foreach (LevelSequence sequence in _arrived)
        {
            double weight =
                Math.Max(LeastWeight, Repeatable.Exp(sequence.LogProbability - LogProbability)) / sequence.Points.Count;
            Particles.AddRange(
                sequence.Points.Select(point => new Point(point.Z) { Mode = point.Mode, Weight = weight }));
        }
    }

    /// <summary>
    /// Drops the sequences that gave up on their way to modes whose regions have since all been found.
    /// </summary>
    public void DropAbandoned(HashSet<int> modes) =>
        _abandoned.RemoveAll(sequence => sequence.Points.TrueForAll(point => modes.Contains(point.Mode)));

    /// <summary>
    /// The probability, as the levels estimate it, of particles that a density gives more than some weight.
    /// </summary>
    public double Beyond(Mixture mixture, double weight)
    {
        if (Particles.Count == 0 || mixture == Mixture.Unbiased)
        {
            return 0;
        }

        double[] totals = ShareFit.Totals(
            Mixture.Ratios(mixture.Components, Particles, mixture.LogUnit), mixture.Shares, Particles.Count);
        double least = Repeatable.Exp(-mixture.LogUnit) / weight;
        return Particles.Where((_, i) => totals[i] < least)
            .Sum(particle => particle.Weight) * Repeatable.Exp(LogProbability);
    }

    /// <summary>
    /// Fills the sequences' present levels, with so many chains that the budget should last to the event.
    /// </summary>
    private bool TryFill(List<LevelSequence> sequences, int spent)
    {
        double levels = sequences.Sum(sequence => sequence.LevelsLeft(Cutoff));
        double share = _arrived.Count == 0 && spent > SlowShare * prober.Plan ? AimedShareIfSlow : AimedShare;
        double affordable = ((share * prober.Plan) - spent) / levels / LevelSequence.ChainLength;

        // In a few dimensions the directional search finds whatever a small population loses.
        double usual = prober.Plan / (prober.Plan < Prober.TightPlan ? TightPlanPerChain : PlanPerChain);
        double most =
            Math.Min(usual, 16 + (prober.Plan / PlanPerChainAndDimension * prober.Dimensions)) / sequences.Count;
        double least =
            sequences.TrueForAll(sequence => sequence.HasArrived) ? Math.Max(FewestChains, most / 2) : FewestChains;
        affordable = sequences.Exists(sequence => sequence.LogProbability > Cutoff) ? affordable : 0;
        int chains = (int)Math.Max(least, Math.Min(affordable, most));
        int cost = chains * sequences.Count * LevelSequence.ChainLength;
        if (spent + cost > MostShare * prober.Plan || prober.Spent + cost > MostShareWithCuts * prober.Plan)
        {
            return false;
        }

        sequences.ForEach(sequence => sequence.Begin(chains));
        for (int step = 0; step < LevelSequence.ChainLength; step++)
        {
            List<Point> proposals = new(chains * sequences.Count);
            sequences.ForEach(sequence => sequence.Propose(proposals));
            Readings readings = prober.Margins(proposals);
            int index = 0;
            foreach (LevelSequence sequence in sequences)
            {
                sequence.Decide(proposals, readings, ref index);
            }
        }

        return true;
    }

    /// <summary>
    /// Shares the modes among as many sequences as the budget allows. Those that have not varied are kept apart, since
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

        // So many modes are the steps of a path or the members of a large system, which chains move between freely.
        int sequences = readings.Modes == Margins.MostModes ? 2 : Math.Clamp(prober.Plan / PlanPerSequence, 3, 8);
        IEnumerable<(int, double)[]> Deal(List<(int, double)> modes, int groups) =>
            modes.Index().GroupBy(entry => entry.Index % groups, entry => entry.Item).Select(group => group.ToArray());
        return Deal(varying, sequences).Concat(Deal(flat, Math.Max(1, sequences - varying.Count)));
    }
}
