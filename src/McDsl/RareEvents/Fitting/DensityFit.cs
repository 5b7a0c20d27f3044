using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Builds the mixture from the search's points, and improves it from its own weighted draws, as in Cappé, Douc,
/// Guillin, Marin and Robert, "Adaptive importance sampling in general mixture classes" (2008).
/// </summary>
internal sealed class DensityFit(Prober prober)
{
    private const int FewestDimensionsForProduct = 4;
    private const double WideShare = 0.04;
    private const double CutShare = 0.1;

    // Fewer points know less than a tangent plane does.
    private const int FewestForTangent = 30;

    // A part is dropped if it accounts for less of the event than this.
    private const double Negligible = 1e-6;

    private readonly ProductFit? _productFit = prober.Dimensions >= FewestDimensionsForProduct
        ? new(prober.Inputs)
        : null;

    // The shares of the cover's first parts. Later ones are new.
    private List<double> _shares = [];

    // The parts that each stand for the whole event, the wide one last.
    private Part[] _wholes = [];
    private double[] _wholeShares = [];
    private double _logUnit;

    public Cover Cover { get; } = new(prober);

    /// <summary>The event's cut sets, if it has any. Their parts are never refitted.</summary>
    public CutSets? Cuts { get; set; }

    public Mixture Mixture => new([.. Parts], [.. Shares], _logUnit);

    private double ChainWorth => Cloud.ChainWorth(prober.Dimensions);

    private IEnumerable<Part> Parts => Cover.Parts.Concat(_wholes);

    private IEnumerable<double> Shares => _shares.Concat(_wholeShares);

    /// <summary>Takes in the latest idea of the event's probability.</summary>
    public void Expect(double logProbability) =>
        (_logUnit, Cover.EventSquare) =
            (-logProbability, Vectors.Score(logProbability) is var score ? score * score : 0);

    /// <summary>Makes the first parts from the points that Markov chains have left in the event.</summary>
    public void Start(List<Point> particles)
    {
        GaussianPart origin = GaussianPart.About(new double[prober.Dimensions]);
        foreach (IGrouping<int, Point> mode in particles.GroupBy(point => point.Mode))
        {
            GaussianPart part = GaussianFit.Of(Cloud.Of([.. mode], ChainWorth), origin);
            Cover.Parts.AddRange(part.Square > Cover.EventSquare / 4 || part.Axes > 1 ? [part] : []);
        }

        Cover.Seed(particles);
        for (int step = 0; step < 2 && Cover.Parts.Count > 1; step++)
        {
            _shares = [.. Cover.Parts.Select(_ => 1.0)];
            RefitGaussians(particles, ChainWorth);
        }


        // One gradient is worth up to a quarter of the run.
        Cover.Touch(particles, prober.Allow(0.12, Math.Min(prober.Dimensions + 1, prober.Plan / 4)));
        RefitWholes(Cloud.Of(particles, ChainWorth));
    }

    /// <summary>Gives each kind of part a fair trial in the first round.</summary>
    public void ShareEvenly()
    {
        int tangents = Cover.Parts.Count(part => part.IsTangent), others = Cover.Parts.Count - tangents;
        double mass = Cover.Parts.Where(part => part.IsTangent).Sum(part => part.Mass()) + 1e-300;
        _shares = [.. Cover.Parts.Select(part => part.IsTangent
            ? (0.5 / tangents) + (0.5 * part.Mass() / mass)
            : 1.0 / others)];
        if (_wholes.Length == 0)
        {
            List<Point> centres = [.. Cover.Parts.Select(part => new Point(part.Mean) { Weight = 1 })];
            RefitWholes(Cloud.Of(Cuts?.Points ?? centres, ChainWorth));
        }

        _wholeShares = [.. _wholes.Select(part => part is ProductPart or CutPart ? 1 : 0.15)];
    }

    /// <summary>Fits the parts to all rounds' hits, and adds parts where the last round's were too heavy.</summary>
    /// <returns>Whether it added a part for a fair share of the event.</returns>
    public bool Refit(List<Point> pool, List<Point> fresh)
    {
        double usual = fresh.Sum(point => point.Weight) / fresh.Count;
        List<Point> heavy = fresh.FindAll(point => point.Weight > 4 * usual && !Cover.Holds(point));
        int known = Cover.Parts.Count;
        Cover.Seed(heavy);
        if (Cover.Parts.Zip(_shares).Sum(entry => entry.First.IsTangent ? entry.Second : 0) > 0.2)
        {
            Cover.Touch(heavy, prober.Allow(0.04));
        }

        bool hasGrown = Cover.Parts.Count > known && heavy.Sum(point => point.Weight) > 0.02 * usual * fresh.Count;
        _shares.AddRange(Cover.Parts.Skip(known).Select(_ => 0.5 / Cover.Parts.Count));
        RefitGaussians(pool, 1);
        RefitWholes(Cloud.Of(pool, 1));
        return hasGrown;
    }

    /// <summary>Sets the shares, with a part of the whole spread evenly whatever the points say.</summary>
    public void Reshare(List<Point> points, double even)
    {
        Part[] parts = [.. Parts];
        double[] floors = [.. parts.Select(part => part switch
        {
            WidePart => WideShare,
            CutPart => CutShare,
            _ when part == Cuts?.Unknown => CutShare,
            ProductPart => Cover.IsPatchy ? 0.25 : WideShare,
            _ => even / parts.Length,
        })];
        double[][] ratios = Mixture.Ratios(parts, points, _logUnit);
        double[] shares = ShareFit.Of(ratios, Cloud.Of(points, 1), [.. Shares], floors);
        SteadyTangents(shares, points.Count);
        (_shares, _wholeShares) = ([.. shares[..Cover.Parts.Count]], shares[Cover.Parts.Count..]);

        // Once the other parts have won, many normal ones only cost time, unless they alone reach somewhere.
        if (_shares.Count > 16 && _shares.Sum() < even + 0.15)
        {
            double[] totals = ShareFit.Totals(ratios, shares, points.Count);
            bool IsNeeded(int part) => totals.Where((total, i) => shares[part] * ratios[part][i] > 0.7 * total).Any();
            foreach (int part in Enumerable.Range(0, _shares.Count).Where(part => !IsNeeded(part)).Reverse())
            {
                Cover.Parts.RemoveAt(part);
                _shares.RemoveAt(part);
            }
        }
    }

    /// <summary>
    /// With few points to each, tangent parts are better shared by their half-spaces' probabilities, as in Au and Beck,
    /// "First excursion probabilities for linear systems by very efficient importance sampling" (2001).
    /// </summary>
    private void SteadyTangents(double[] shares, int points)
    {
        int[] tangents = [.. Enumerable.Range(0, Cover.Parts.Count).Where(part => Cover.Parts[part].IsTangent)];
        double[] masses = [.. tangents.Select(part => Cover.Parts[part].Mass() + 1e-300)];
        double scale = tangents.Sum(part => shares[part]) / masses.Sum(),
            trust = points / (points + (50.0 * tangents.Length));
        for (int i = 0; i < tangents.Length; i++)
        {
            shares[tangents[i]] = (trust * shares[tangents[i]]) + ((1 - trust) * scale * masses[i]);
        }
    }

    private void RefitWholes(Cloud cloud)
    {
        double square = cloud.Points.Select((point, i) => cloud.Weights[i] * point.Square).Sum();
        Part?[] wholes =
        [
            Cuts?.Known, Cuts?.Unknown, _productFit?.Of(cloud), new ShellPart(cloud),
            new WidePart(Math.Max(1, square / prober.Dimensions)),
        ];
        _wholes = [.. wholes.OfType<Part>()];
    }

    /// <summary>One step of expectation and maximisation. Parts that have met, or that serve no point, go.</summary>
    private void RefitGaussians(List<Point> points, double worth)
    {
        double[][] ratios = Mixture.Ratios(Cover.Parts, points, _logUnit);
        double[] totals = ShareFit.Totals(ratios, [.. _shares], points.Count);
        if (Cuts is not null)
        {
            // Points that the cuts explain must not draw the normal parts away from their own regions.
            double[] explained = Mixture.Ratios([Cuts.Known], points, _logUnit)[0];
            Vectors.AddTo(totals, _wholeShares.FirstOrDefault(1), explained);
        }

        double whole = points.Sum(point => point.Weight);
        List<(GaussianPart Part, double Share)> kept = [];
        foreach (int index in Enumerable.Range(0, ratios.Length).OrderByDescending(index => _shares[index]))
        {
            GaussianPart part = Cover.Parts[index];
            if (Members(points, ratios[index], _shares[index], totals, worth, out double mass) is { } cloud
                && (!part.IsTangent || cloud.Count > FewestForTangent))
            {
                part = GaussianFit.Of(cloud, part);
            }

            int twin = kept.FindIndex(other => Vectors.SquaredDistance(other.Part.Mean, part.Mean) < 0.25);
            if (twin >= 0)
            {
                kept[twin] = (kept[twin].Part, kept[twin].Share + _shares[index]);
            }
            else if (mass > Negligible * whole || part.IsTangent)
            {
                kept.Add((part, _shares[index]));
            }
        }

        Cover.Parts.Clear();
        Cover.Parts.AddRange(kept.Select(entry => entry.Part));
        _shares = [.. kept.Select(entry => entry.Share)];
    }

    /// <summary>The points that a part is responsible for, and their weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Cloud? Members(
        List<Point> points, double[] ratios, double share, double[] totals, double worth, out double mass)
    {
        List<Point> members = new(points.Count / 4);
        List<double> weights = new(points.Count / 4);
        mass = 0;
        for (int i = 0; i < points.Count; i++)
        {
            double responsibility = share * ratios[i] / totals[i], weight = responsibility * points[i].Weight;
            mass += weight;
            if (responsibility > 0.01 && weight > 1e-200)
            {
                members.Add(points[i]);
                weights.Add(weight);
            }
        }

        return members.Count > 0 ? new(members, [.. weights], worth) : null;
    }
}
