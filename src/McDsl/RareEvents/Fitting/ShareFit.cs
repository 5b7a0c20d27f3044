using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>Chooses the parts' shares for the least variance, which is convex in them (He and Owen, 2014).</summary>
internal static class ShareFit
{
    private const int Iterations = 8;

    /// <param name="ratios">Each part's density ratio at the cloud's points.</param>
    /// <param name="cloud">Spread as the output times the inputs' density.</param>
    /// <param name="start">The shares so far.</param>
    /// <param name="floors">What each part keeps regardless. They add up to less than 1.</param>
    [MethodImpl(Lanes.Hot)]
    public static double[] Of(double[][] ratios, Cloud cloud, double[] start, double[] floors)
    {
        int count = cloud.Points.Count;
        double free = 1 - floors.Sum(), largest = cloud.Points.Max(point => point.Size);
        double[] shares = Vectors.Scaled(start, 1 / start.Sum()), pulls = new double[count];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] totals = Totals(ratios, WithFloors(shares, free, floors), count);
            double sum = 0;
            for (int i = 0; i < count; i++)
            {
                sum += pulls[i] = cloud.Weights[i] * (cloud.Points[i].Size / largest) / totals[i];
            }

            // No point may make up more of the variance than a few would, or the shares would chase it.
            for (int i = 0; i < count; i++)
            {
                pulls[i] = Math.Min(pulls[i] / sum, Math.Min(0.05, 10 * cloud.Weights[i])) / totals[i];
            }

            for (int part = 0; part < shares.Length; part++)
            {
                shares[part] *= Math.Sqrt(Vectors.Dot(pulls, ratios[part])) + 1e-3;
            }

            shares = Vectors.Scaled(shares, 1 / shares.Sum());
        }

        return WithFloors(shares, free, floors);
    }

    /// <summary>The mixture's density ratio at each point, which is never 0.</summary>
    public static double[] Totals(double[][] ratios, double[] shares, int count)
    {
        double[] totals = new double[count];
        Array.Fill(totals, 1e-100);
        for (int part = 0; part < ratios.Length; part++)
        {
            Vectors.AddTo(totals, shares[part], ratios[part]);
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
