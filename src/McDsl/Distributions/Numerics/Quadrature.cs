using MathNet.Numerics.Integration;

namespace McDsl.Distributions;

/// <summary>A function as a struct, so that passing one allocates nothing.</summary>
internal interface IIntegrand
{
    double At(double x);
}

/// <summary>Rules on [0, 1], and adaptive integration. Math.NET's adaptive rules allocate and have no budget.</summary>
internal static class Quadrature
{
    private const int Intervals = 16;

    public static readonly (double Node, double Weight)[] Gauss32 = Gauss(32);

    private static readonly (double Node, double Weight)[] Fine = ClenshawCurtis(Intervals);
    private static readonly (double Node, double Weight)[] Coarse = ClenshawCurtis(Intervals / 2);

    /// <summary>
    /// The 17-point rule of Clenshaw and Curtis (1960), whose nodes include the ends so that no jump or kink can hide
    /// there. The error is the gap to the 9-point rule, less what rounding the nodes explains. For a smooth function
    /// that far overstates it.
    /// </summary>
    public static double Panel<TFunction>(in TFunction function, double from, double to, out double error)
        where TFunction : struct, IIntegrand
    {
        double width = to - from, fine = 0, coarse = 0, least = double.PositiveInfinity, most = -least;
        for (int i = 0; i <= Intervals; i++)
        {
            double value = function.At(i == Intervals ? to : from + (width * Fine[i].Node));
            fine += Fine[i].Weight * value;
            coarse += i % 2 == 0 ? Coarse[i / 2].Weight * value : 0;
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        double rounding = (most - least) * (2e-16 * Math.Max(Math.Abs(from), Math.Abs(to)));
        error = Math.Max((Math.Abs(fine - coarse) * width) - rounding, 0);
        return fine * width;
    }

    /// <summary>
    /// Halves panels until each one's error is within <paramref name="absolute"/> plus <paramref name="relative"/>
    /// times the first estimate of the integral. Each halving spends one of <paramref name="budget"/>, which ends below
    /// 0 if it was too small.
    /// </summary>
    public static double Integrate<TFunction>(
        in TFunction function, double from, double to, double relative, double absolute, ref int budget)
        where TFunction : struct, IIntegrand
    {
        double estimate = Panel(function, from, to, out double error), middle = from + ((to - from) / 2);
        double tolerance = absolute + (relative * Math.Abs(estimate));
        if (!(error > tolerance) || middle <= from || middle >= to || --budget < 0)
        {
            return estimate;
        }

        // A first estimate that is far too large must not loosen the tolerance for good, so each level keeps a part.
        double inherited = Math.Max(absolute, tolerance / 1024);
        return Integrate(function, from, middle, relative, inherited, ref budget)
            + Integrate(function, middle, to, relative, inherited, ref budget);
    }

    private static (double, double)[] Gauss(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return [.. rule.Abscissas.Zip(rule.Weights)];
    }

    private static (double, double)[] ClenshawCurtis(int n)
    {
        var rule = new (double, double)[n + 1];
        for (int k = 0; k <= n; k++)
        {
            double sum = 1;
            for (int j = 1; j <= n / 2; j++)
            {
                sum -= (j == n / 2 ? 1 : 2) * double.CosPi(2.0 * j * k / n) / ((4 * j * j) - 1);
            }

            rule[k] = ((1 - double.CosPi((double)k / n)) / 2, sum / (k % n == 0 ? 2 * n : n));
        }

        return rule;
    }
}
