namespace McDsl.RareEvents;

/// <summary>
/// The normal components of the density, and where to add one: at the points that lie beyond none of them.
/// </summary>
internal sealed class GaussianCover(Prober prober)
{
    // In more dimensions than this, a single point is mostly noise.
    private const int MostDimensionsForSeeds = 24;
    private const int FewestDimensionsForPlanes = 4;

    // A point this deep has a weight some ten times the usual.
    private const double LeastDepth = -2.2;

    // Squared distances beyond the event's at which a region is dropped. One that is s further has about exp(−s / 2) of
    // its probability, here 1e-5. A plane that is nearer by the last would be 400 times the event, and so is wrong.
    private const double FurthestPoint = 22;
    private const double FurthestPlane = 24;
    private const double NearestPlane = 12;

    // Two points of one region are a squared distance of about 2 d apart. A lower slope gives more seeds. Tuned.
    private const double SeedSquarePerDimension = 1.5;

    // A plane whose mean is within this squared distance of another's is the same one. Tuned.
    private const double SameSquare = 0.7;

    // Among merged modes, a gradient has helped if its planes add this share of the probability.
    private const double LeastNewMass = 1e-3;

    public List<GaussianComponent> Components { get; } = [];

    /// <summary>The squared distance of a half-space that is as likely as the event.</summary>
    public double EventSquare { get; set; }

    /// <summary>Whether there were more planes to find than could be afforded.</summary>
    public bool LacksTangents { get; private set; }

    /// <summary>Each component needs some draws of every round to be fitted.</summary>
    private int MostSeeds => Math.Clamp(prober.Plan / 500, 4, 12 + (12 * prober.Dimensions));

    private int MostComponents => Math.Clamp(prober.Plan / 100, 8, 320);

    public bool Holds(Point point) => Depth(point, Components) > LeastDepth;

    /// <summary>Adds a component for a region's design point, unless the region is known or far too unlikely.</summary>
    public void AddAt(Point point)
    {
        // A local search in many dimensions ends well short of the design point.
        double most = EventSquare + FurthestPoint + Math.Min(prober.Dimensions, 30);
        if (point.Square < most && Components.Count < MostComponents && !Holds(point))
        {
            Components.Add(GaussianComponent.About(Vectors.Scaled(point.Z, 1 + (1 / (1 + point.Square)))));
        }
    }

    /// <summary>Adds components at points, farthest first.</summary>
    public void Seed(List<Point> points)
    {
        if (prober.Dimensions > MostDimensionsForSeeds)
        {
            return;
        }

        double apart = 2 + (SeedSquarePerDimension * prober.Dimensions);
        List<Point> open = points.FindAll(
            point => !Holds(point) && Components.TrueForAll(component => SquaredDistance(point, component) > apart));
        int seeds = Components.Count(component => !component.IsTangent);
        int room = Math.Min(MostSeeds - seeds, MostComponents - Components.Count);
        for (; room > 0 && open.Count > 0; room--)
        {
            GaussianComponent component =
                GaussianComponent.About(open.MaxBy(point => point.Weight * -Depth(point, Components))!.Z);
            Components.Add(component);
            open.RemoveAll(point => component.Depth(point, EventSquare) > LeastDepth
                || SquaredDistance(point, component) <= apart);
        }
    }

    /// <summary>
    /// Adds components beyond the tangent planes at points, within some evaluations. In many dimensions a gradient
    /// gives a direction far more cheaply than an average of points does.
    /// </summary>
    public void AddTangents(List<Point> points, int evaluations)
    {
        List<GaussianComponent> tangents = Components.FindAll(component => component.IsTangent);
        List<Point> open = points.FindAll(point => Depth(point, tangents) <= LeastDepth);
        int cost = prober.Dimensions + 1, end = prober.Spent + evaluations, fruitless = 0;

        // Where many arms share a mode, any point may show planes that no point lies beyond.
        bool isMerged = prober.Modes == Runtime.Margins.MostModes && open.Count > 0;
        while (prober.Dimensions >= FewestDimensionsForPlanes && (open.Count > 0 || isMerged) && fruitless < 3
            && prober.Spent + cost <= end && cost <= prober.Left && Components.Count < MostComponents)
        {
            Point point = open.Count > 0
                ? open[prober.Random.Below(open.Count)]
                : new(prober.Random.Normals(prober.Dimensions));
            int known = tangents.Count, before = open.Count;
            foreach (Plane plane in Planes.At(prober, point).OfType<Plane>().OrderBy(plane => plane.Distance))
            {
                GaussianComponent component = GaussianComponent.Beyond(plane.Normal, plane.Distance);
                if (plane.Distance > 0 && component.Square < EventSquare + FurthestPlane
                    && component.Square > EventSquare - NearestPlane && Components.Count < MostComponents
                    && tangents.TrueForAll(other => Vectors.SquaredDistance(other.Mean, component.Mean) > SameSquare))
                {
                    tangents.Add(component);
                    Components.Add(component);
                }
            }

            List<GaussianComponent> added = tangents[known..];
            open.RemoveAll(other => other.Z == point.Z || Depth(other, added) > LeastDepth);
            bool hasHelped = isMerged
                ? added.Sum(component => component.Mass()) > LeastNewMass * tangents.Sum(component => component.Mass())
                : added.Count > 0 && before - open.Count > Math.Max(1, points.Count / 100);
            fruitless = hasHelped ? 0 : fruitless + 1;
        }

        LacksTangents |= isMerged && fruitless == 0;
    }

    private static double SquaredDistance(Point point, GaussianComponent component) =>
        point.Square + component.Square - (2 * Vectors.Dot(point.Z, component.Mean));

    private double Depth(Point point, List<GaussianComponent> components)
    {
        double deepest = -1e3;
        foreach (GaussianComponent component in components)
        {
            deepest = Math.Max(deepest, component.Depth(point, EventSquare));
        }

        return deepest;
    }
}
