namespace McDsl.RareEvents;

/// <summary>
/// Draws points with the known regions held back, so that whatever lowers the margin there is a region that is not yet
/// known. Within a maximum of many terms, it uncovers the next term.
/// </summary>
/// <param name="random">The search's.</param>
/// <param name="dimensions">Of the points.</param>
/// <param name="resting">The coordinates that are always 0.</param>
internal sealed class Deflation(SearchRandom random, int dimensions, int[] resting)
{
    // A region's own coordinates are narrowed no further than this, since other regions may share them.
    private const double LeastScaleOfFew = 0.2;
    private const double LeastScaleOfMost = 0.6;

    // Points are kept this far inside a known plane, so that a hit is beyond none of them.
    private const double Inside = 0.95;

    // A region with less lateral variance than this is held back at its plane, and any other at the origin. Tuned.
    private const double NearlyFlat = 1.15;
    private const int Sweeps = 3;

    private readonly List<(double[] Normal, double Limit)> _planes = [];
    private readonly List<double[]> _basis = [];
    private readonly double[] _scales = [.. Enumerable.Repeat(1.0, dimensions)];

    /// <summary>Whether any direction is at right angles to all the known normals.</summary>
    public bool LeavesRoom => _basis.Count < dimensions;

    /// <param name="normal">A unit vector.</param>
    /// <param name="distance">Of the boundary if it is close to that plane, or else 0.</param>
    public void Hold(double[] normal, double distance)
    {
        _planes.Add((normal, Inside * distance));
        Vectors.Extend(_basis, normal);
    }

    /// <param name="region">As it was traced.</param>
    /// <param name="narrows">
    /// False for a negligible region, which may be where two others overlap. Narrowing it would hide both.
    /// </param>
    public void Hold(Region region, bool narrows)
    {
        // A boundary that bends toward the origin is also reached across its normal.
        Hold(region.Normal, region.Lateral < NearlyFlat ? region.Distance : 0);
        if (narrows)
        {
            Narrow(region.Columns, 1 / (region.Lateral * region.Lateral));
        }
    }

    private void Narrow(int[] columns, double scale)
    {
        scale = Math.Max(scale, 2 * columns.Length <= dimensions ? LeastScaleOfFew : LeastScaleOfMost);
        Array.ForEach(columns, column => _scales[column] = Math.Min(_scales[column], scale));
    }

    /// <summary>
    /// A point with no component along any known normal. It shows a region that is close in direction to those.
    /// </summary>
    public double[] Across(double deviation, double most)
    {
        double[] z = Draw(deviation, most);
        _basis.ForEach(unit => Vectors.AddTo(z, -Vectors.Dot(z, unit), unit));
        return Resting(z);
    }

    /// <summary>
    /// A point that is behind every known plane, or behind its parallel through the origin. It also shows a region
    /// whose normal is a combination of the known ones.
    /// </summary>
    public double[] Behind(double deviation, double most, bool reachesPlanes)
    {
        double[] z = Draw(deviation, most);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach ((double[] normal, double limit) in _planes)
            {
                if (Vectors.Dot(z, normal) - (reachesPlanes ? limit : 0) is > 0 and var excess)
                {
                    Vectors.AddTo(z, -excess, normal);
                }
            }
        }

        // Many planes that are nearly alike would need many more sweeps.
        double beyond = _planes.Where(plane => plane.Limit > 0)
            .Select(plane => Vectors.Dot(z, plane.Normal) / plane.Limit).Append(1).Max();
        return Resting(Vectors.Scaled(z, 1 / beyond));
    }

    private double[] Resting(double[] z)
    {
        Array.ForEach(resting, column => z[column] = 0);
        return z;
    }

    private double[] Draw(double deviation, double most) =>
        Array.ConvertAll(_scales, scale => Math.Clamp(scale * deviation * random.Normal(), -most, most));
}
