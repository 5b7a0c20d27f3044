namespace McDsl.RareEvents;

/// <summary>
/// Builds the mixture from the search's points, and improves it from its own weighted draws, as in Cappé, Douc,
/// Guillin, Marin and Robert, "Adaptive importance sampling in general mixture classes" (2008).
/// </summary>
internal sealed class DensityFit(Prober prober)
{
    private const int FewestDimensionsForProduct = 4;

    // A fit to fewer points is less accurate than a tangent plane.
    private const int FewestForTangent = 30;

    // A component is dropped if it accounts for less of the event than this.
    private const double Negligible = 1e-6;

    // Shares of the plan for gradients: at the start, and after a round in which tangent components had over the third.
    // More finds more planes of a large system, and costs final samples. Tuned.
    private const double FirstGradientShare = 0.12;
    private const double LaterGradientShare = 0.04;
    private const double UsefulTangentShare = 0.2;

    // A hit is heavy at this multiple of the mean weight, and heavy hits with this share of the event call for another
    // round. Lower values give more components and rounds. Tuned.
    private const double HeavyWeight = 4;
    private const double FairShare = 0.02;

    // The product's least share when it must stand in for planes that could not be afforded. Tuned.
    private const double StandInShare = 0.25;

    // So many normal components are pruned once their share is within this of the even one. One stays if it has over
    // the third as its responsibility for some hit. They trade time for variance. Tuned.
    private const int ManyComponents = 16;
    private const double MinorShare = 0.15;
    private const double DominantResponsibility = 0.7;

    // What a tangent's half-space probability counts for beside the hits, in points. Tuned.
    private const double PriorPointsPerTangent = 50;

    // Means within half a standard deviation, squared, draw nearly the same points, and are merged.
    private const double MergedSquare = 0.25;

    private readonly ProductFit? _productFit = prober.Dimensions >= FewestDimensionsForProduct
        ? new(prober.Inputs)
        : null;

    // The shares of the cover's first components. Later ones are new.
    private List<double> _shares = [];

    // The components that each stand for the whole event, the wide one last.
    private Component[] _wholes = [];
    private double[] _wholeShares = [];
    private double _logUnit;

    public GaussianCover Cover { get; } = new(prober);

    /// <summary>The event's cut sets, if it has any. Their components are never refitted.</summary>
    public CutSets? Cuts { get; set; }

    public Mixture Mixture => new([.. Components], [.. Shares], _logUnit);

    private double ChainEfficiency => WeightedSample.ChainEfficiency(prober.Dimensions);

    private IEnumerable<Component> Components => Cover.Components.Concat(_wholes);

    private IEnumerable<double> Shares => _shares.Concat(_wholeShares);

    /// <summary>Takes in the latest idea of the event's probability.</summary>
    public void Expect(double logProbability) =>
        (_logUnit, Cover.EventSquare) =
            (-logProbability, Vectors.Score(logProbability) is var score ? score * score : 0);

    /// <summary>Makes the first components from the points that Markov chains have left in the event.</summary>
    public void Start(List<Point> particles)
    {
        GaussianComponent origin = GaussianComponent.About(new double[prober.Dimensions]);
        foreach (IGrouping<int, Point> mode in particles.GroupBy(point => point.Mode))
        {
            GaussianComponent component = GaussianFit.Of(WeightedSample.Of([.. mode], ChainEfficiency), origin);
            Cover.Components.AddRange(
                component.Square > Cover.EventSquare / 4 || component.Axes > 1 ? [component] : []);
        }

        Cover.Seed(particles);
        for (int step = 0; step < 2 && Cover.Components.Count > 1; step++)
        {
            _shares = [.. Cover.Components.Select(_ => 1.0)];
            RefitGaussians(particles, ChainEfficiency);
        }

        // One gradient is worth up to a quarter of the run.
        Cover.AddTangents(
            particles, prober.Allow(FirstGradientShare, Math.Min(prober.Dimensions + 1, prober.Plan / 4)));
        RefitWholes(WeightedSample.Of(particles, ChainEfficiency));
    }

    /// <summary>
    /// Gives each kind of component draws in the first round. Half of the tangents' go by probability.
    /// </summary>
    public void ShareEvenly()
    {
        int tangents = Cover.Components.Count(component => component.IsTangent);
        int others = Cover.Components.Count - tangents;
        double mass = Cover.Components.Where(component => component.IsTangent).Sum(component => component.Mass())
            + Tiny.Probability;
        _shares = [.. Cover.Components.Select(component => component.IsTangent
            ? (0.5 / tangents) + (0.5 * component.Mass() / mass)
            : 1.0 / others)];
        if (_wholes.Length == 0)
        {
            List<Point> centres = [.. Cover.Components.Select(component => new Point(component.Mean) { Weight = 1 })];
            RefitWholes(WeightedSample.Of(Cuts?.Points ?? centres, ChainEfficiency));
        }

        _wholeShares = [.. _wholes.Select(component => component.FirstShare)];
    }

    /// <summary>
    /// Fits the components to all rounds' hits, and adds components where the last round's were too heavy.
    /// </summary>
    /// <returns>Whether it added a component for a fair share of the event.</returns>
    public bool Refit(List<Point> pool, List<Point> fresh)
    {
        double usual = fresh.Sum(point => point.Weight) / fresh.Count;
        List<Point> heavy = fresh.FindAll(point => point.Weight > HeavyWeight * usual && !Cover.Holds(point));
        int known = Cover.Components.Count;
        Cover.Seed(heavy);
        if (Cover.Components.Zip(_shares).Sum(entry => entry.First.IsTangent ? entry.Second : 0) > UsefulTangentShare)
        {
            Cover.AddTangents(heavy, prober.Allow(LaterGradientShare));
        }

        bool hasGrown = Cover.Components.Count > known
            && heavy.Sum(point => point.Weight) > FairShare * usual * fresh.Count;
        _shares.AddRange(Cover.Components.Skip(known).Select(_ => 0.5 / Cover.Components.Count));
        RefitGaussians(pool, 1);
        RefitWholes(WeightedSample.Of(pool, 1));
        return hasGrown;
    }

    /// <summary>Sets the shares, with some of the whole spread evenly whatever the points say.</summary>
    public void Reshare(List<Point> points, double even)
    {
        Component[] components = [.. Components];
        double[] floors = [.. components.Select(component => component.LeastShare ?? even / components.Length)];
        double[][] ratios = Mixture.Ratios(components, points, _logUnit);
        double[] shares = ShareFit.Of(ratios, WeightedSample.Of(points, 1), [.. Shares], floors);
        ShrinkTangentShares(shares, points.Count);
        (_shares, _wholeShares) = ([.. shares[..Cover.Components.Count]], shares[Cover.Components.Count..]);

        // Once other kinds have nearly all the share, many normal ones only cost time, unless they alone reach
        // somewhere.
        if (_shares.Count > ManyComponents && _shares.Sum() < even + MinorShare)
        {
            double[] totals = ShareFit.Totals(ratios, shares, points.Count);
            bool IsNeeded(int k) =>
                totals.Where((total, i) => shares[k] * ratios[k][i] > DominantResponsibility * total).Any();
            foreach (int component in Enumerable.Range(0, _shares.Count).Where(k => !IsNeeded(k)).Reverse())
            {
                Cover.Components.RemoveAt(component);
                _shares.RemoveAt(component);
            }
        }
    }

    /// <summary>
    /// With few points to each, tangent components are better shared by their half-spaces' probabilities, as in Au and
    /// Beck, "First excursion probabilities for linear systems by very efficient importance sampling" (2001).
    /// </summary>
    private void ShrinkTangentShares(double[] shares, int points)
    {
        int[] tangents = [.. Enumerable.Range(0, Cover.Components.Count).Where(k => Cover.Components[k].IsTangent)];
        double[] masses = [.. tangents.Select(component => Cover.Components[component].Mass() + Tiny.Probability)];
        double scale = tangents.Sum(component => shares[component]) / masses.Sum(),
            trust = points / (points + (PriorPointsPerTangent * tangents.Length));
        for (int i = 0; i < tangents.Length; i++)
        {
            shares[tangents[i]] = (trust * shares[tangents[i]]) + ((1 - trust) * scale * masses[i]);
        }
    }

    private void RefitWholes(WeightedSample sample)
    {
        double square = sample.Points.Select((point, i) => sample.Weights[i] * point.Square).Sum();
        double productShare = Cover.LacksTangents ? StandInShare : WideComponent.DefensiveShare;
        Component?[] wholes =
        [
            Cuts?.Known, Cuts?.Unknown, _productFit?.Of(sample, productShare), new ShellComponent(sample),
            new WideComponent(Math.Max(1, square / prober.Dimensions)),
        ];
        _wholes = [.. wholes.OfType<Component>()];
    }

    /// <summary>
    /// One step of expectation and maximisation. It merges components that coincide, and drops idle ones.
    /// </summary>
    private void RefitGaussians(List<Point> points, double efficiency)
    {
        double[][] ratios = Mixture.Ratios(Cover.Components, points, _logUnit);
        double[] totals = ShareFit.Totals(ratios, [.. _shares], points.Count);
        if (Cuts is not null)
        {
            // Points that the cuts explain must not draw the normal components away from their own regions.
            double[] explained = Mixture.Ratios([Cuts.Known], points, _logUnit)[0];
            Vectors.AddTo(totals, _wholeShares.FirstOrDefault(1), explained);
        }

        double whole = points.Sum(point => point.Weight);
        List<(GaussianComponent Component, double Share)> kept = [];
        foreach (int index in Enumerable.Range(0, ratios.Length).OrderByDescending(index => _shares[index]))
        {
            GaussianComponent component = Cover.Components[index];
            if (WeightedSample.Members(points, ratios[index], _shares[index], totals, efficiency, out double mass)
                is { } sample
                && (!component.IsTangent || sample.Count > FewestForTangent))
            {
                component = GaussianFit.Of(sample, component);
            }

            int twin =
                kept.FindIndex(other => Vectors.SquaredDistance(other.Component.Mean, component.Mean) < MergedSquare);
            if (twin >= 0)
            {
                kept[twin] = (kept[twin].Component, kept[twin].Share + _shares[index]);
            }
            else if (mass > Negligible * whole || component.IsTangent)
            {
                kept.Add((component, _shares[index]));
            }
        }

        Cover.Components.Clear();
        Cover.Components.AddRange(kept.Select(entry => entry.Component));
        _shares = [.. kept.Select(entry => entry.Share)];
    }
}
