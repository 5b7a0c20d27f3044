using McDsl.Estimators;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.RareEvents;

/// <summary>
/// Keeps account of the regions that have been traced: what each is worth, and how much of that the density so far
/// would hardly draw from. Worth is in the output's unit, so a region counts by its share of a mean.
/// </summary>
internal sealed class Coverage
{
    // Draws from a region's own part stand for the region. A rough one's also have to give its probability.
    private const int Witnesses = 6;
    private const int RoughWitnesses = 16;

    // A pilot with fewer effective hits may be wrong by any factor.
    private const double FewestEffective = 15;

    // A traced half-space makes some 0.4 of its draws effective, and is worth its cost if it cuts the variance so far.
    private const double GoodEfficiency = 0.2;
    private const double WorthwhileMoment = 0.7;

    // A draw that weighs this many times what the pilot's hits did, within these bounds on its ratio to the event's
    // worth, comes up too seldom. So does one that would be more than a hundredth of a run's final samples.
    private const double Heavy = 8;
    private const double LeastHeavy = 12;
    private const double MostHeavy = 60;
    private const double PlanPerHeavy = 400;

    // The first density keeps at least this share beside the new parts, and at most the second if it was in doubt.
    private const double LeastOfFirst = 0.15;
    private const double MostOfDoubtful = 0.25;

    // A wide density in more coordinates than this seldom hits. In all of them, the first density has one already.
    private const int MostToSurround = 10;
    private const double PatchesInRing = 10;

    private readonly Prober _prober;
    private readonly double _firstWorth;
    private readonly double _heavy;
    private readonly bool _hasCuts;

    /// <param name="prober">The search's.</param>
    /// <param name="first">The density before any region was traced.</param>
    /// <param name="pilot">The last round of draws from it.</param>
    /// <param name="hasCuts">Whether it has cut sets, for which no traced region can stand in.</param>
    public Coverage(Prober prober, Mixture first, Round? pilot, bool hasCuts)
    {
        _hasCuts = hasCuts;
        (_prober, First, _firstWorth) = (prober, first, Math.Abs(pilot?.Value ?? 0));
        IsFirstSound = pilot?.Effective >= FewestEffective;
        IsFirstEfficient = IsFirstSound && pilot!.Effective >= GoodEfficiency * pilot.Size;
        double usual = IsFirstSound ? Heavy * pilot!.Size / pilot.Effective : 0;
        _heavy = Math.Clamp(Math.Min(usual, prober.Plan / PlanPerHeavy), LeastHeavy, MostHeavy);
    }

    public Mixture First { get; }

    /// <summary>Whether the first density's pilot can be believed, for the part of the event that it saw.</summary>
    public bool IsFirstSound { get; }

    /// <summary>Whether it draws so well that no traced region would do much better.</summary>
    public bool IsFirstEfficient { get; }

    public List<Find> Finds { get; } = [];

    /// <summary>What the first density missed of the regions that have been traced.</summary>
    public double Missed => Finds.Sum(find => find.Missed);

    /// <summary>Roughly the worth of all that is known of the event.</summary>
    public double Whole =>
        Math.Max((IsFirstSound ? _firstWorth : 0) + Missed, Finds.Max(find => (double?)find.Worth) ?? 0);

    /// <summary>The first density's parts and the regions', each with a share by its worth.</summary>
    public Mixture Mixture
    {
        get
        {
            double[] shares = [.. Finds.Select(find => find.Worth)];
            double sum = shares.Sum();
            if (!(sum > 0))
            {
                return First;
            }

            // The first density is left with what no traced region accounts for.
            double rest = _firstWorth - (sum - Missed);
            double first = Math.Clamp(rest / sum, LeastOfFirst, IsFirstSound ? 1e100 : MostOfDoubtful);
            first = _hasCuts ? Math.Max(1, first) : first;
            return new(
                [.. First.Parts, .. Finds.Select(find => find.Region.Part)],
                [.. Vectors.Scaled(First.Shares, first), .. Vectors.Scaled(shares, 1 / sum)],
                -Repeatable.Log(Math.Max(Finds.Max(find => find.Probability), Repeatable.Exp(-First.LogUnit) * 1e-30)));
        }
    }

    /// <summary>The evaluations that <see cref="Add"/> may take.</summary>
    public static int MostCost => RoughWitnesses;

    /// <summary>Of the output within the event.</summary>
    private double UsualSize => Finds.Count > 0 ? Finds[^1].Worth / Finds[^1].Probability : 1;

    /// <summary>Weighs a region and enters it, unless it is worth nothing.</summary>
    public Find? Add(Region region)
    {
        var own = new Mixture([region.Part], [1], region.Distance * region.Distance / 2);
        var draws = new Round(_prober, own, region.Probability is null ? RoughWitnesses : Witnesses);
        double probability = region.Probability ?? draws.Probability;
        List<Point> witnesses =
            draws.Hits.Count > 0 ? draws.Hits : [new(region.Foot) { Weight = 1, Size = UsualSize }];
        double total = witnesses.Sum(point => point.Weight);
        double worth = probability * total / witnesses.Sum(point => point.Weight / point.Size);
        if (!(worth > 0 && double.IsFinite(worth)))
        {
            return null;
        }

        double missed = worth * Uncovered(witnesses, Math.Max(Whole, worth)).Sum(point => point.Weight) / total;
        Finds.Add(new(region, probability, worth, missed));
        return Finds[^1];
    }

    /// <summary>
    /// Two curved regions of the same few coordinates may be patches of a ring, which no number of them would cover.
    /// If a find is the second such, this enters and returns a region that surrounds the origin in those coordinates.
    /// </summary>
    public Region? Surround(Find find)
    {
        List<Find> alike = Finds.FindAll(other => !other.Region.IsFlat && other.Region.Part is RegionPart
            && other.Missed > other.Worth / 2
            && other.Region.Columns.Order().SequenceEqual(find.Region.Columns.Order()));
        if (alike.Count != 2 || find != alike[1] || find.Region.Columns.Length is < 2 or > MostToSurround
            || find.Region.Columns.Length == _prober.Dimensions)
        {
            return null;
        }

        Find best = alike.MaxBy(other => other.Worth)!;
        Finds.Add(new(best.Region.Surrounding(), best.Probability, PatchesInRing * best.Worth, Missed: 0));
        return Finds[^1].Region;
    }

    /// <summary>Points spread over the event: the pilots' hits if those can be believed, or else the climb's.</summary>
    public List<Point> SamplesAmong(List<Point> hits, List<Point> particles) => IsFirstSound || particles.Count == 0
        ? hits
        : particles.ConvertAll(particle => new Point(particle.Z) { Weight = particle.Weight, Size = UsualSize });

    /// <summary>Those of some points of the event that the density so far would hardly draw.</summary>
    public List<Point> Uncovered(List<Point> points, double whole)
    {
        double[] terms = Terms(Mixture, points);
        return [.. points.Where((_, i) => terms[i] > _heavy * whole)];
    }

    /// <summary>Whether the regions' parts would lower the variance, by the first density's own hits.</summary>
    public bool IsBetterThanFirst(List<Point> hits)
    {
        double Moment(Mixture mixture) => Vectors.Dot(Terms(mixture, hits), [.. hits.Select(hit => hit.Weight)]);
        return Finds.Count > 0 && Moment(Mixture) < WorthwhileMoment * Moment(First);
    }

    /// <summary>The output times the weight that a density gives, at each of some points.</summary>
    private static double[] Terms(Mixture mixture, List<Point> points)
    {
        if (points.Count == 0 || mixture.Parts.Length == 0)
        {
            return [.. points.Select(point => point.Size)];
        }

        double[] totals =
            ShareFit.Totals(Mixture.Ratios(mixture.Parts, points, mixture.LogUnit), mixture.Shares, points.Count);
        double unit = Repeatable.Exp(-mixture.LogUnit);
        return [.. points.Select((point, i) => point.Size * unit / totals[i])];
    }

    /// <param name="Region">As it was traced.</param>
    /// <param name="Probability">Roughly its own.</param>
    /// <param name="Worth">That times the output there.</param>
    /// <param name="Missed">What the density missed of that, before it was traced.</param>
    internal sealed record Find(Region Region, double Probability, double Worth, double Missed);
}
