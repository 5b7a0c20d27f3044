using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Fits a <see cref="ProductComponent"/> from histograms. The elements of an array, and inputs with one kind of law,
/// pool theirs, except where one clearly differs. That is what lets a few hundred points fit a thousand coordinates.
/// </summary>
internal sealed class ProductFit
{
    // A coordinate whose chi-square is over this multiple of the median is left out of the pool, which still takes the
    // rest of this weight from all coordinates. So many are needed for their median to mean anything. Tuned.
    private const double OutlierRatio = 3;
    private const double OrdinaryWeight = 0.7;
    private const int FewestForMedian = 8;

    // Minus the log of each test's level: that the pool differs from the inputs' law, that the median coordinate
    // differs from the pool, and that any one does, after Bonferroni's correction. Lower values overfit more. Tuned.
    private const double PooledSurprise = 2;
    private const double MedianSurprise = 0.5;
    private const double SingleSurprise = 3;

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

    public ProductComponent Of(WeightedSample sample, double leastShare)
    {
        var marginals = new ProductComponent.Marginal[_dimensions];
        double surprise = Repeatable.Log(_dimensions) + SingleSurprise;
        foreach ((Bins bins, _, List<int> columns) in _groups)
        {
            double[][] own = Histograms(sample, bins, columns);
            double[] first = Average(own);
            double[] chiSquares = [.. own.Select(histogram => ChiSquare(histogram, first, sample.Count))];
            double usual = chiSquares.Order().ElementAt((chiSquares.Length - 1) / 2);
            double[][] ordinary = [.. own.Where((_, i) => chiSquares[i] <= OutlierRatio * usual)];

            // Chains that have not mixed make many coordinates look special.
            bool isStuck = sample.Efficiency < 1 && own.Length >= FewestForMedian
                && own.Length - ordinary.Length > Math.Max(2, own.Length / 50);
            ordinary = isStuck ? own : ordinary;
            double pooledCount = sample.Count * ordinary.Length;

            // What has been seen of a few coordinates may yet be true of the others.
            double[] pooled = Blend(Average(ordinary), first, OrdinaryWeight);
            pooled = Blend(pooled, bins.Masses,
                Excess(ChiSquare(pooled, bins.Masses, pooledCount), Freedom(bins.Masses, pooledCount), PooledSurprise));
            pooled = Smooth(pooled, bins, pooledCount);

            chiSquares = [.. own.Select(histogram => ChiSquare(histogram, pooled, sample.Count))];
            double freedom = Freedom(pooled, sample.Count);
            double median = chiSquares.Order().ElementAt((chiSquares.Length - 1) / 2);

            // Chains are worth an unknown number of points, which the typical coordinate reveals.
            freedom =
                sample.Efficiency < 1 && chiSquares.Length >= FewestForMedian ? Math.Max(freedom, median) : freedom;
            double common = Excess(median, freedom, MedianSurprise);
            var shared = new ProductComponent.Marginal(bins, pooled);
            for (int i = 0; i < own.Length; i++)
            {
                double trust = isStuck ? 0 : Math.Max(common, Excess(chiSquares[i], freedom, surprise));
                marginals[columns[i]] = trust > 0
                    ? new(bins, Smooth(Blend(own[i], pooled, trust), bins, sample.Count / trust))
                    : shared;
            }
        }

        return new(marginals, leastShare);
    }

    [MethodImpl(Lanes.Hot)]
    private static double[][] Histograms(WeightedSample sample, Bins bins, List<int> columns)
    {
        double[][] histograms = [.. columns.Select(_ => new double[bins.Masses.Length])];
        for (int point = 0; point < sample.Points.Count; point++)
        {
            (double[] z, double weight) = (sample.Points[point].Z, sample.Weights[point]);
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
    private static double ChiSquare(double[] seen, double[] expected, double count)
    {
        double sum = 0;
        for (int bin = 0; bin < seen.Length; bin++)
        {
            sum += (seen[bin] - expected[bin]) * (seen[bin] - expected[bin]) / (expected[bin] + (1 / count));
        }

        return count * sum;
    }

    /// <summary>The mean of <see cref="ChiSquare"/> from noise alone.</summary>
    private static double Freedom(double[] expected, double count) =>
        expected.Sum(p => p * (1 - p) / (p + (1 / count)));

    /// <summary>
    /// The share of a gap that is not noise, or 0 if it is within Laurent and Massart's bound at exp(−surprise).
    /// </summary>
    private static double Excess(double chiSquare, double freedom, double surprise) =>
        chiSquare > freedom + (2 * Math.Sqrt(freedom * surprise)) + (2 * surprise) ? 1 - (freedom / chiSquare) : 0;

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
