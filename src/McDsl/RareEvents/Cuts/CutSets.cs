using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>The cuts that a search found, the components that draw from them, and what it may have missed.</summary>
internal sealed class CutSets
{
    // They bound the cost of the first fit, of the normal components, and of the searches for regions.
    private const int MostPoints = 100;
    private const int MostSeeds = 16;
    private const int MostGates = 4;

    // The cuts that were found last stand for those that a longer search would have found.
    private readonly List<Cut> _late;

    /// <param name="cuts">At least one, the likeliest first.</param>
    /// <param name="switches">The inputs that have two values.</param>
    /// <param name="lateFrom">The evaluations after which a find counts as late.</param>
    public CutSets(List<Cut> cuts, List<BasicEvent> switches, int lateFrom)
    {
        (double top, int dimensions) = (cuts[0].LogProbability, cuts[0].Corner.Length);
        LogProbability = top + Repeatable.Log(cuts.Sum(cut => Repeatable.Exp(cut.LogProbability - top)));
        _late = cuts.FindAll(cut => cut.FoundAt > lateFrom);
        Known = new(cuts, LogProbability);
        Points = [.. cuts.Take(MostPoints).Select(PointOf)];
        Seeds = [.. cuts.Where(cut => cut.HasThresholds).Take(MostSeeds).Select(PointOf)];

        Gates = [.. cuts.Where(cut => cut.HasThresholds)
            .Select(cut => Array.FindAll(cut.Members, switches.Contains)).Where(gate => gate.Length > 0)
            .DistinctBy(gate => string.Join(' ', gate.Select(input => input.Column)))
            .OrderByDescending(gate => gate.Sum(input => input.LogProbability)).Take(MostGates)];

        BasicEvent[] all = [.. switches.Concat(cuts.SelectMany(cut => cut.Members)).DistinctBy(input => input.Column)];
        double[] chances = BasicEvent.Chances(all, cuts.Sum(cut => ShareOf(cut) * cut.Members.Length));
        var marginals = new ProductComponent.Marginal[dimensions];
        Array.Fill(marginals, new(Bins.Even, Bins.Even.Masses));
        for (int i = 0; i < all.Length; i++)
        {
            marginals[all[i].Column] = all[i].Marginal(chances[i]);
        }

        Unknown = new(marginals, CutComponent.LeastCutShare);
    }

    /// <summary>Of the sum of the cuts' probabilities.</summary>
    public double LogProbability { get; }

    public CutComponent Known { get; }

    /// <summary>Trips about as many switches as a likely cut has, to reach the cuts that were not found.</summary>
    public ProductComponent Unknown { get; }

    /// <summary>A point of each of the likeliest cuts, weighted by its share.</summary>
    public List<Point> Points { get; }

    /// <summary>Where a threshold may be a slice of a wider region, which a normal component can then learn.</summary>
    public List<Point> Seeds { get; }

    /// <summary>The likeliest sets of switches in cuts with thresholds, behind which may lie regions.</summary>
    public List<BasicEvent[]> Gates { get; }

    /// <summary>Whether all inputs have two values and all cuts are short, so that no other search helps.</summary>
    public bool IsPureTree { get; init; }

    /// <summary>
    /// Roughly the probability of cuts that were not found, and that some draws from a mixture would not show: that of
    /// the late ones that its other components would seldom have drawn.
    /// </summary>
    public double Unseen(Mixture mixture, double draws)
    {
        const double FewestDraws = 5;
        if (_late.Count == 0 || mixture == Mixture.Unbiased)
        {
            return 0;
        }

        double[] shares = [.. mixture.Shares.Select((share, i) => mixture.Components[i] == Known ? 0 : share)];
        double[][] ratios = Mixture.Ratios(mixture.Components, [.. _late.Select(PointOf)], -LogProbability);
        double[] totals = ShareFit.Totals(ratios, shares, _late.Count);
        double least = FewestDraws / (draws * _late.Sum(ShareOf));
        return Repeatable.Exp(LogProbability) * _late.Where((_, i) => totals[i] < least).Sum(ShareOf);
    }

    private double ShareOf(Cut cut) => Repeatable.Exp(cut.LogProbability - LogProbability);

    private Point PointOf(Cut cut) => new(cut.Corner) { Weight = ShareOf(cut) };
}
