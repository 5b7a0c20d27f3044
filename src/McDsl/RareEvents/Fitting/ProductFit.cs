using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Fits a <see cref="ProductPart"/> from histograms. The elements of an array, and inputs with one kind of law, pool
/// theirs, except where one clearly differs. That is what lets a few hundred points fit a thousand coordinates.
/// </summary>
internal sealed class ProductFit
{
    private readonly List<(Bins Bins, object Kind, List<int> Columns)> _groups = [];
    private readonly int _dimensions;

    public ProductFit(InputSet inputs)
    {
        _dimensions = inputs.Columns;
        foreach (Input input in inputs.Drawn)
        {
            (Bins bins, object kind) = (Bins.For(input.Source), input.IsArray ? input : input.Law.GetType());
            int group = _groups.FindIndex(other => other.Kind == kind && other.Bins.IsSameAs(bins));
            if (group < 0 && input.Count > 0)
            {
                _groups.Add((bins, kind, []));
            }

            if (input.Count > 0)
            {
                _groups[group < 0 ? ^1 : group].Columns.AddRange(Enumerable.Range(input.FirstColumn, input.Count));
            }
        }
    }

    public ProductPart Of(Cloud cloud)
    {
        var marginals = new ProductPart.Marginal[_dimensions];
        double surprise = Repeatable.Log(_dimensions) + 3;
        foreach ((Bins bins, _, List<int> columns) in _groups)
        {
            double[][] own = Histograms(cloud, bins, columns);
            double[] first = Average(own), gaps = [.. own.Select(histogram => Gap(histogram, first, cloud.Count))];
            double usual = gaps.Order().ElementAt((gaps.Length - 1) / 2);
            double[][] ordinary = [.. own.Where((_, i) => gaps[i] <= 3 * usual)];

            // Chains that have not mixed make many coordinates look special.
            bool isStuck = cloud.Worth < 1 && own.Length >= 8
                && own.Length - ordinary.Length > Math.Max(2, own.Length / 50);
            ordinary = isStuck ? own : ordinary;
            double pooledCount = cloud.Count * ordinary.Length;

            // What has been seen of a few coordinates may yet be true of the others.
            double[] pooled = Blend(Average(ordinary), first, 0.7);
            pooled = Blend(pooled, bins.Masses,
                Excess(Gap(pooled, bins.Masses, pooledCount), Freedom(bins.Masses, pooledCount), 2));
            pooled = Smooth(pooled, bins, pooledCount);

            gaps = [.. own.Select(histogram => Gap(histogram, pooled, cloud.Count))];
            double freedom = Freedom(pooled, cloud.Count), median = gaps.Order().ElementAt((gaps.Length - 1) / 2);

            // Chains are worth an unknown number of points, which the typical coordinate reveals.
            freedom = cloud.Worth < 1 && gaps.Length >= 8 ? Math.Max(freedom, median) : freedom;
            double common = Excess(median, freedom, 0.5);
            var shared = new ProductPart.Marginal(bins, pooled);
            for (int i = 0; i < own.Length; i++)
            {
                double trust = isStuck ? 0 : Math.Max(common, Excess(gaps[i], freedom, surprise));
                marginals[columns[i]] = trust > 0
                    ? new(bins, Smooth(Blend(own[i], pooled, trust), bins, cloud.Count / trust))
                    : shared;
            }
        }

        return new(marginals);
    }

    [MethodImpl(Lanes.Hot)]
    private static double[][] Histograms(Cloud cloud, Bins bins, List<int> columns)
    {
        double[][] histograms = [.. columns.Select(_ => new double[bins.Masses.Length])];
        for (int point = 0; point < cloud.Points.Count; point++)
        {
            (double[] z, double weight) = (cloud.Points[point].Z, cloud.Weights[point]);
            for (int i = 0; i < histograms.Length; i++)
            {
                histograms[i][bins.Of(z[columns[i]])] += weight;
            }
        }

        return histograms;
    }

    private static double[] Average(double[][] histograms)
    {
        double[] average = new double[histograms[0].Length];
        Array.ForEach(histograms, histogram => Vectors.AddTo(average, 1.0 / histograms.Length, histogram));
        return average;
    }

    private static double[] Blend(double[] own, double[] other, double trust)
    {
        double[] blend = Vectors.Scaled(own, trust);
        Vectors.AddTo(blend, 1 - trust, other);
        return blend;
    }

    /// <summary>
    /// Pearson's statistic, with one more point expected in each bin so that a stray one does not decide.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double Gap(double[] seen, double[] expected, double count)
    {
        double sum = 0;
        for (int bin = 0; bin < seen.Length; bin++)
        {
            sum += (seen[bin] - expected[bin]) * (seen[bin] - expected[bin]) / (expected[bin] + (1 / count));
        }

        return count * sum;
    }

    /// <summary>The mean of <see cref="Gap"/> from noise alone.</summary>
    private static double Freedom(double[] expected, double count) =>
        expected.Sum(p => p * (1 - p) / (p + (1 / count)));

    /// <summary>
    /// The share of a gap that is not noise, or 0 if noise would reach it about once in exp(surprise) times.
    /// </summary>
    private static double Excess(double gap, double freedom, double surprise) =>
        gap > freedom + (2 * Math.Sqrt(freedom * surprise)) + (2 * surprise) ? 1 - (freedom / gap) : 0;

    /// <summary>
    /// Going outward, a bin with few points takes its inner neighbour's density ratio, so that no tail is thin.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double[] Smooth(double[] seen, Bins bins, double count)
    {
        double[] chances = [.. seen], masses = bins.Masses;
        int top = Array.IndexOf(seen, seen.Max());
        foreach (int step in (ReadOnlySpan<int>)[-1, 1])
        {
            for (int bin = top + step; bin >= 0 && bin < seen.Length; bin += step)
            {
                double carried = masses[bin] * chances[bin - step] / masses[bin - step];
                chances[bin] = Math.Max(seen[bin], ((count * seen[bin]) + 1) / (count + (1 / carried)));
            }
        }

        return chances;
    }
}
