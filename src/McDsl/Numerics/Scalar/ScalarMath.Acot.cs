namespace McDsl.Numerics;

internal static partial class ScalarMath
{
    /// <summary>
    /// The angle whose cotangent is x ≥ 0. Worked out to about 66 bits, it is nearly always the nearest double.
    /// </summary>
    public static double Acot(double x)
    {
        const double Nodes = 64, RightHead = Math.PI / 2, RightRest = 6.123233995736766e-17;
        if (!double.IsFinite(x))
        {
            return 1 / x;
        }

        // The smaller angle of a right triangle is atan c + atan t, where c is the node nearest to its tangent.
        double opposite = Math.Min(x, 1), adjacent = Math.Max(x, 1);
        int row = (int)Math.Round(Nodes * opposite / adjacent);
        double c = row / Nodes, product = c * adjacent;
        double top = opposite - product, topRest = Fma(-c, adjacent, product);
        double bottom = Fma(c, opposite, adjacent), bottomRest = Fma(c, opposite, adjacent - bottom);
        double t = (top + topRest) / bottom, square = t * t;
        double tRest = (Fma(-t, bottom, top) + topRest - (t * bottomRest)) / bottom;

        // |t| ≤ 1/128, so Taylor's series to t⁹ leaves out a relative 2^−73.
        double series = Fma(Fma(Fma(square, 1.0 / 9, -1.0 / 7), square, 1.0 / 5), square, -1.0 / 3);
        double node = ScalarTables.Atan[2 * row], head = node + t;
        double rest = SumError(node, t, head) + ScalarTables.Atan[(2 * row) + 1]
            + Fma(square, Fma(t, series, -tRest), tRest);
        double other = RightHead - head;
        return x > 1 ? head + rest : other + (SumError(RightHead, -head, other) + RightRest - rest);
    }
}
