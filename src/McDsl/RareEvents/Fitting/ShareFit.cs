using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Chooses the components' shares for the least variance, which is convex in them (He and Owen, 2014).
/// </summary>
internal static class ShareFit
{
    private const int Iterations = 8;

    // A point's share of the variance is capped at this, and at this multiple of its weight, or the shares would
    // overfit the heaviest few. Tuned.
    private const double MostOfVariance = 0.05;
    private const double MostOfWeight = 10;

    // A multiplicative update could never bring back a share that had reached 0.
    private const double LeastFactor = 1e-3;

    /// <param name="ratios">Each component's density ratio at the sample's points.</param>
    /// <param name="sample">Spread as the output times the inputs' density.</param>
    /// <param name="start">The shares so far.</param>
    /// <param name="floors">What each component keeps regardless. They add up to less than 1.</param>
    [MethodImpl(Lanes.Hot)]
    public static double[] Of(double[][] ratios, WeightedSample sample, double[] start, double[] floors)
    {
        int count = sample.Points.Count;
        double free = 1 - floors.Sum(), largest = sample.Points.Max(point => point.Size);
        double[] shares = Vectors.Scaled(start, 1 / start.Sum()), gradients = new double[count];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] totals = Totals(ratios, WithFloors(shares, free, floors), count);
            double sum = 0;
            for (int i = 0; i < count; i++)
            {
                sum += gradients[i] = sample.Weights[i] * (sample.Points[i].Size / largest) / totals[i];
            }

            for (int i = 0; i < count; i++)
            {
                double cap = Math.Min(MostOfVariance, MostOfWeight * sample.Weights[i]);
                gradients[i] = Math.Min(gradients[i] / sum, cap) / totals[i];
            }

            for (int k = 0; k < shares.Length; k++)
            {
                shares[k] *= Math.Sqrt(Vectors.Dot(gradients, ratios[k])) + LeastFactor;
            }

            shares = Vectors.Scaled(shares, 1 / shares.Sum());
        }

        return WithFloors(shares, free, floors);
    }

    /// <summary>The mixture's density ratio at each point, which is never 0.</summary>
    public static double[] Totals(double[][] ratios, double[] shares, int count)
    {
        double[] totals = new double[count];
        Array.Fill(totals, Tiny.Ratio);
        for (int k = 0; k < ratios.Length; k++)
        {
            Vectors.AddTo(totals, shares[k], ratios[k]);
        }

        return totals;
    }

    private static double[] WithFloors(double[] shares, double free, double[] floors)
    {
        double[] result = [.. floors];
        Vectors.AddTo(result, free, shares);
        return result;
    }
}
