using McDsl.Results;

namespace McDsl.RareEvents;

/// <summary>
/// The normal parts of the density, and where to add one: at the points that lie beyond none of them.
/// </summary>
internal sealed class Cover(Prober prober)
{
    // In more dimensions than this, a single point is mostly noise.
    private const int MostDimensionsForSeeds = 24;
    private const int FewestDimensionsForPlanes = 4;

    // A point this deep has a weight some ten times the usual.
    private const double LeastDepth = -2.2;

    public List<GaussianPart> Parts { get; } = [];

    /// <summary>The squared distance of a half-space that is as likely as the event.</summary>
    public double EventSquare { get; set; }

    /// <summary>Whether there were more planes to find than could be afforded.</summary>
    public bool IsPatchy { get; private set; }

    /// <summary>Each part needs some draws of every round to be fitted.</summary>
    private int MostSeeds => Math.Clamp(prober.Plan / 500, 4, 12 + (12 * prober.Dimensions));

    private int MostParts => Math.Clamp(prober.Plan / 100, 8, 320);

    public bool Holds(Point point) => Depth(point, Parts) > LeastDepth;

    /// <summary>Adds a part for a region's likeliest point, unless the region is known or far too unlikely.</summary>
    public void AddAt(Point point)
    {
        // A descent in many dimensions ends well short of the likeliest point.
        double most = EventSquare + 22 + Math.Min(prober.Dimensions, 30);
        if (point.Square < most && Parts.Count < MostParts && !Holds(point))
        {
            Parts.Add(GaussianPart.About(Vectors.Scaled(point.Z, 1 + (1 / (1 + point.Square)))));
        }
    }

    /// <summary>Adds parts at points, farthest first.</summary>
    public void Seed(List<Point> points)
    {
        if (prober.Dimensions > MostDimensionsForSeeds)
        {
            return;
        }

        // Two points of one region are about the root of twice the dimension apart.
        double apart = 2 + (1.5 * prober.Dimensions);
        List<Point> open = points.FindAll(point => !Holds(point) && Parts.TrueForAll(part => Gap(point, part) > apart));
        int room = Math.Min(MostSeeds - Parts.Count(part => !part.IsTangent), MostParts - Parts.Count);
        for (; room > 0 && open.Count > 0; room--)
        {
            GaussianPart part = GaussianPart.About(open.MaxBy(point => point.Weight * -Depth(point, Parts))!.Z);
            Parts.Add(part);
            open.RemoveAll(point => part.Depth(point, EventSquare) > LeastDepth || Gap(point, part) <= apart);
        }
    }

    /// <summary>
    /// Adds parts beyond the tangent planes at points, within some evaluations. In many dimensions a gradient gives a
    /// direction far more cheaply than an average of points does.
    /// </summary>
    public void Touch(List<Point> points, int evaluations)
    {
        List<GaussianPart> tangents = Parts.FindAll(part => part.IsTangent);
        List<Point> open = points.FindAll(point => Depth(point, tangents) <= LeastDepth);
        int cost = prober.Dimensions + 1, end = prober.Spent + evaluations, fruitless = 0;

        // Where many arms share a mode, any point may show planes that no point lies beyond.
        bool isMerged = prober.Modes == Runtime.Margins.MostModes && open.Count > 0;
        while (prober.Dimensions >= FewestDimensionsForPlanes && (open.Count > 0 || isMerged) && fruitless < 3
            && prober.Spent + cost <= end && cost <= prober.Left && Parts.Count < MostParts)
        {
            Point point = open.Count > 0
                ? open[prober.Dice.Below(open.Count)]
                : new(prober.Dice.Normals(prober.Dimensions));
            int known = tangents.Count, before = open.Count;
            foreach (Plane plane in Planes.At(prober, point).OfType<Plane>().OrderBy(plane => plane.Distance))
            {
                GaussianPart part = GaussianPart.Beyond(plane.Normal, plane.Distance);
                if (plane.Distance > 0 && part.Square < EventSquare + 24 && part.Square > EventSquare - 12
                    && Parts.Count < MostParts
                    && tangents.TrueForAll(other => Vectors.SquaredDistance(other.Mean, part.Mean) > 0.7))
                {
                    tangents.Add(part);
                    Parts.Add(part);
                }
            }

            List<GaussianPart> added = tangents[known..];
            open.RemoveAll(other => other.Z == point.Z || Depth(other, added) > LeastDepth);
            bool hasHelped = isMerged
                ? added.Sum(part => part.Mass()) > 1e-3 * tangents.Sum(part => part.Mass())
                : added.Count > 0 && before - open.Count > Math.Max(1, points.Count / 100);
            fruitless = hasHelped ? 0 : fruitless + 1;
        }

        IsPatchy |= isMerged && fruitless == 0;
    }

    private static double Gap(Point point, GaussianPart part) =>
        point.Square + part.Square - (2 * Vectors.Dot(point.Z, part.Mean));

    private double Depth(Point point, List<GaussianPart> parts)
    {
        double deepest = -1e3;
        foreach (GaussianPart part in parts)
        {
            deepest = Math.Max(deepest, part.Depth(point, EventSquare));
        }

        return deepest;
    }
}
