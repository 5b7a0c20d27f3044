using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// The regions that have been traced: what each contributes to the mean, and how much of that the density so far would
/// hardly draw from.
/// </summary>
internal sealed class TracedRegions
{
    // Draws from a region's own component stand for the region. A rough one's also have to give its probability.
    private const int TestDraws = 6;
    private const int RoughTestDraws = 16;

    // A pilot with fewer effective hits may be wrong by any factor.
    private const double FewestEffective = 15;

    // A traced half-space makes some 0.4 of its draws effective, and is worth its cost if it cuts the variance so far.
    private const double GoodEfficiency = 0.2;
    private const double WorthwhileMoment = 0.7;

    // A draw that weighs this many times what the pilot's hits did, within these bounds on its ratio to the event's
    // mean, comes up too seldom. So does one that would be more than a hundredth of a run's final samples.
    private const double Heavy = 8;
    private const double LeastHeavy = 12;
    private const double MostHeavy = 60;
    private const double PlanPerHeavy = 400;

    // The first density keeps at least this share beside the new components, and at most the second if it was in doubt.
    private const double LeastOfFirst = 0.15;
    private const double MostOfDoubtful = 0.25;

    // A wide density in more coordinates than this seldom hits. In all of them, the first density has one already.
    private const int MostToSurround = 10;

    // A ring is supposed to be worth so many of its patches, until the rounds fit its share. Tuned.
    private const double PatchesInRing = 10;

    // Bounds that keep the first density's share, and the mixture's unit, within the range of doubles.
    private const double MostOfFirst = 1e100;
    private const double LeastOfUnit = 1e-30;

    private readonly Prober _prober;
    private readonly double _firstMean;
    private readonly double _heavy;
    private readonly bool _hasCuts;

    /// <param name="prober">The search's.</param>
    /// <param name="first">The density before any region was traced.</param>
    /// <param name="pilot">The last round of draws from it.</param>
    /// <param name="hasCuts">Whether it has cut sets, for which no traced region can stand in.</param>
    public TracedRegions(Prober prober, Mixture first, Round? pilot, bool hasCuts)
    {
        _hasCuts = hasCuts;
        (_prober, First, _firstMean) = (prober, first, Math.Abs(pilot?.Value ?? 0));
        IsFirstSound = pilot?.Effective >= FewestEffective;
        IsFirstEfficient = IsFirstSound && pilot!.Effective >= GoodEfficiency * pilot.Size;
        double usual = IsFirstSound ? Heavy * pilot!.Size / pilot.Effective : 0;
        _heavy = Math.Clamp(Math.Min(usual, prober.Plan / PlanPerHeavy), LeastHeavy, MostHeavy);
    }

    public Mixture First { get; }

    /// <summary>Whether the first density's pilot can be believed, for as much of the event as it saw.</summary>
    public bool IsFirstSound { get; }

    /// <summary>Whether it draws so well that no traced region would do much better.</summary>
    public bool IsFirstEfficient { get; }

    public List<Find> Finds { get; } = [];

    /// <summary>What the first density missed of the regions that have been traced.</summary>
    public double Missed => Finds.Sum(find => find.Missed);

    /// <summary>Roughly the contribution of all that is known of the event.</summary>
    public double Whole =>
        Math.Max((IsFirstSound ? _firstMean : 0) + Missed, Finds.Max(find => (double?)find.Contribution) ?? 0);

    /// <summary>The first density's components and the regions', each with a share by its contribution.</summary>
    public Mixture Mixture
    {
        get
        {
            double[] shares = [.. Finds.Select(find => find.Contribution)];
            double sum = shares.Sum();
            if (!(sum > 0))
            {
                return First;
            }

            // The first density is left with what no traced region accounts for.
            double rest = _firstMean - (sum - Missed);
            double first = Math.Clamp(rest / sum, LeastOfFirst, IsFirstSound ? MostOfFirst : MostOfDoubtful);
            first = _hasCuts ? Math.Max(1, first) : first;
            double unit = Repeatable.Exp(-First.LogUnit) * LeastOfUnit;
            return new(
                [.. First.Components, .. Finds.Select(find => find.Region.Component)],
                [.. Vectors.Scaled(First.Shares, first), .. Vectors.Scaled(shares, 1 / sum)],
                -Repeatable.Log(Math.Max(Finds.Max(find => find.Probability), unit)));
        }
    }

    /// <summary>The evaluations that <see cref="Add"/> may take.</summary>
    public static int MostCost => RoughTestDraws;

    /// <summary>Of the output within the event.</summary>
    private double UsualSize => Finds.Count > 0 ? Finds[^1].Contribution / Finds[^1].Probability : 1;

    /// <summary>Weighs a region and enters it, unless it contributes nothing.</summary>
    public Find? Add(Region region)
    {
        var own = new Mixture([region.Component], [1], region.Distance * region.Distance / 2);
        var draws = new Round(_prober, own, region.Probability is null ? RoughTestDraws : TestDraws);
        double probability = region.Probability ?? draws.Probability;
        List<Point> hits =
            draws.Hits.Count > 0 ? draws.Hits : [new(region.DesignPoint) { Weight = 1, Size = UsualSize }];
        double total = hits.Sum(point => point.Weight);
        double contribution = probability * total / hits.Sum(point => point.Weight / point.Size);
        if (!(contribution > 0 && double.IsFinite(contribution)))
        {
            return null;
        }

        double missed =
            contribution * Uncovered(hits, Math.Max(Whole, contribution)).Sum(point => point.Weight) / total;
        Finds.Add(new(region, probability, contribution, missed));
        return Finds[^1];
    }

    /// <summary>
    /// Two curved regions of the same few coordinates may be patches of a ring, which no number of them would cover.
    /// If a find is the second such, this enters and returns a region that surrounds the origin in those coordinates.
    /// </summary>
    public Region? Surround(Find find)
    {
        List<Find> alike = Finds.FindAll(other => !other.Region.IsFlat && other.Region.Component is RegionComponent
            && other.Missed > other.Contribution / 2
            && other.Region.Columns.Order().SequenceEqual(find.Region.Columns.Order()));
        if (alike.Count != 2 || find != alike[1] || find.Region.Columns.Length is < 2 or > MostToSurround
            || find.Region.Columns.Length == _prober.Dimensions)
        {
            return null;
        }

        Find best = alike.MaxBy(other => other.Contribution)!;
        Finds.Add(new(best.Region.Surrounding(), best.Probability, PatchesInRing * best.Contribution, Missed: 0));
        return Finds[^1].Region;
    }

    /// <summary>
    /// Points spread over the event: the pilots' hits if those can be believed, or else subset simulation's.
    /// </summary>
    public List<Point> SamplesAmong(List<Point> hits, List<Point> particles) => IsFirstSound || particles.Count == 0
        ? hits
        : particles.ConvertAll(particle => new Point(particle.Z) { Weight = particle.Weight, Size = UsualSize });

    /// <summary>Those of some points of the event that the density so far would hardly draw.</summary>
    public List<Point> Uncovered(List<Point> points, double whole)
    {
        double[] terms = Terms(Mixture, points);
        return [.. points.Where((_, i) => terms[i] > _heavy * whole)];
    }

    /// <summary>Whether the regions' components would lower the variance, by the first density's own hits.</summary>
    public bool IsBetterThanFirst(List<Point> hits)
    {
        double Moment(Mixture mixture) => Vectors.Dot(Terms(mixture, hits), [.. hits.Select(hit => hit.Weight)]);
        return Finds.Count > 0 && Moment(Mixture) < WorthwhileMoment * Moment(First);
    }

    /// <summary>The output times the weight that a density gives, at each of some points.</summary>
    private static double[] Terms(Mixture mixture, List<Point> points)
    {
        if (points.Count == 0 || mixture.Components.Length == 0)
        {
            return [.. points.Select(point => point.Size)];
        }

        double[] totals =
            ShareFit.Totals(Mixture.Ratios(mixture.Components, points, mixture.LogUnit), mixture.Shares, points.Count);
        double unit = Repeatable.Exp(-mixture.LogUnit);
        return [.. points.Select((point, i) => point.Size * unit / totals[i])];
    }

    /// <param name="Region">As it was traced.</param>
    /// <param name="Probability">Roughly its own.</param>
    /// <param name="Contribution">That times the output there.</param>
    /// <param name="Missed">What the density missed of that, before it was traced.</param>
    internal sealed record Find(Region Region, double Probability, double Contribution, double Missed);
}
