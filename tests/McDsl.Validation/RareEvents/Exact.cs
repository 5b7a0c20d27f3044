using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace McDsl.Validation;

/// <summary>Closed forms and quadrature for the problems' values, from Math.NET alone.</summary>
internal static class Exact
{
    public static double Tail(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    public static double Bell(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    /// <summary>The mean of max(Z − z, 0) for a standard normal Z.</summary>
    public static double Excess(double z) => Bell(z) - (z * Tail(z));

    public static double Integral(Func<double, double> f, double from, double to) => Enumerable.Range(0, 200)
        .Sum(
        i => GaussLegendreRule.Integrate(f, from + ((to - from) * i / 200), from + ((to - from) * (i + 1) / 200), 10));

    /// <summary>The mean of f(Z) over a range of a standard normal Z.</summary>
    public static double Over(Func<double, double> f, double from = -12, double to = 12) =>
        Integral(z => Bell(z) * f(z), from, to);

    /// <summary>That at least one of some independent events occurs.</summary>
    public static double Any(params IEnumerable<double> chances) =>
        chances.Aggregate(0.0, (sum, p) => sum + p - (sum * p));

    public static double AnyOf(int count, double each) => Any(Enumerable.Repeat(each, count));

    public static double AtLeast(int k, int n, double p) => Enumerable.Range(k, n - k + 1)
        .Sum(i => Math.Exp(SpecialFunctions.BinomialLn(n, i) + (i * Math.Log(p))) * Math.Pow(1 - p, n - i));

    public static double GammaTail(double shape, double x) => SpecialFunctions.GammaUpperRegularized(shape, x);

    public static double PoissonTail(double mean, int least) =>
        Enumerable.Range(least, 500).Sum(k => Math.Exp((k * Math.Log(mean)) - mean - SpecialFunctions.FactorialLn(k)));

    /// <summary>
    /// That x ← keep x + drift + spread Z, from 0, passes a barrier within some steps, by Nyström's method.
    /// </summary>
    public static double Passage(int steps, double keep, double drift, double spread, double barrier, double floor)
    {
        var rule = new GaussLegendreRule(floor, barrier, (int)(2.5 * (barrier - floor) / spread));
        (double[] xs, double[] weights) = (rule.Abscissas, rule.Weights);
        double Crossing(double x) => Tail((barrier - (keep * x) - drift) / spread);
        double[] Moves(double x) =>
            [.. xs.Select((y, j) => weights[j] * Bell((y - (keep * x) - drift) / spread) / spread)];
        double[][] moves = [.. xs.Select(Moves)];
        double[] masses = Moves(0), crossings = [.. xs.Select(Crossing)];
        double total = Crossing(0);
        for (int step = 1; step < steps; step++)
        {
            double[] next = new double[xs.Length];
            for (int i = 0; i < xs.Length; i++)
            {
                total += masses[i] * crossings[i];
                for (int j = 0; j < xs.Length; j++)
                {
                    next[j] += masses[i] * moves[i][j];
                }
            }

            masses = next;
        }

        return total;
    }

    /// <summary>That a sum of independent positive values exceeds a limit, by convolution on a grid.</summary>
    public static double SumTail(int terms, Func<double, double> survival, double limit)
    {
        const int Cells = 6000;
        double step = limit / Cells;
        double[] masses = [.. Enumerable.Range(0, Cells).Select(i => survival(i * step) - survival((i + 1) * step))];
        double[] single = [.. Enumerable.Range(0, Cells + 1).Select(i => survival(i * step))], tails = single;
        for (int term = 1; term < terms; term++)
        {
            double[] next = [.. single];
            for (int i = 1; i <= Cells; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    next[i] += masses[j] * (tails[i - j] + tails[i - j - 1]) / 2;
                }
            }

            tails = next;
        }

        return tails[Cells];
    }
}
