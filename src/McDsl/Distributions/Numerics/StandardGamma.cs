using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The gamma law of rate 1: the regularised incomplete gamma functions as logarithms, and their inverses. Math.NET's
/// underflow in the tails and lose accuracy for large shapes. The series and the fraction are from DLMF 8.7 and 8.9,
/// and large shapes take <see cref="Saddle.TailIntegral"/>. Tails are within a relative 1e-12 down to 1e-300.
/// </summary>
internal readonly struct StandardGamma(double shape) : ISearchable
{
    public Tails TailsAt(double x, out double logDensity)
    {
        if (x == 0 || double.IsPositiveInfinity(x))
        {
            logDensity = double.NaN;
            return Tails.From(0, upper: x > 0);
        }

        double logTerm = Saddle.LogGammaTerm(shape, x);
        logDensity = logTerm - ScalarMath.Log(x);
        if (shape >= Saddle.LargeShape)
        {
            int side = x > shape ? 1 : -1;
            double integral = Saddle.TailIntegral(side * (shape - x - 1), shape - 1, side, 0, 0);
            return Tails.FromLog(logTerm + ScalarMath.Log(integral), upper: side > 0);
        }

        // Under a shape of 0.1 the lower tail is near 1 even here, and the plain series would lose the upper one.
        return x > shape + 1 ? Tails.FromLog(logTerm - ScalarMath.Log(UpperFraction(x)), upper: true)
            : shape < 0.1 ? Tails.FromLog(LogLowerOfSmallShape(x), upper: false)
            : Tails.FromLog(logTerm + ScalarMath.Log(LowerSeries(x)), upper: false);
    }

    public double Quantile(double tail)
    {
        // P(x) = x^shape / Γ(shape + 1) (1 − O(x)) gives small quantiles, and Wilson and Hilferty's cube the others.
        double logLower = Tails.From(Math.Abs(tail), upper: tail < 0).LogLower;
        double small = ScalarMath.Exp((logLower + Special.LogFactorial(shape)) / shape);
        if (small < 1e-17)
        {
            return small;
        }

        double root = 1 - (1 / (9 * shape)) + (StandardNormal.FromTail(tail) / (3 * Math.Sqrt(shape)));
        double guess = Math.Max(small, shape * root * root * root);
        if (tail < 0 && shape < 1)
        {
            guess = Math.Max(small, ScalarMath.Log(shape) - ScalarMath.Log(-tail));
        }

        return QuantileSearch.Continuous(this, tail, 0, double.PositiveInfinity, guess, anchor: 0);
    }

    private double LowerSeries(double x)
    {
        double term = 1 / shape, sum = term;
        for (int n = 1; term > 1e-17 * sum; n++)
        {
            term *= x / (shape + n);
            sum += term;
        }

        return sum;
    }

    /// <summary>
    /// Every term is of the order of the shape, so the upper tail survives even where it is that small.
    /// </summary>
    private double LogLowerOfSmallShape(double x)
    {
        double term = 1, sum = 0;
        for (int n = 1; Math.Abs(term) > 1e-18; n++)
        {
            term *= -x / n;
            sum += term / (shape + n);
        }

        return (shape * ScalarMath.Log(x)) - Special.LogFactorial(shape) + Special.Log1P(shape * sum);
    }

    private double UpperFraction(double x)
    {
        var fraction = new ContinuedFraction(x - shape + 1);
        for (int n = 1; fraction.Add(n * (shape - n), x - shape + 1 + (2 * n));)
        {
            n++;
        }

        return fraction.Value;
    }
}
