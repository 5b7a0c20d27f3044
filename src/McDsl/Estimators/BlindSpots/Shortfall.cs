using System.Runtime.InteropServices;

namespace McDsl.Estimators;

/// <summary>
/// Small regions of the inputs in which the integrand is unusual, and what a figure lacks if the run has missed them.
/// </summary>
/// <remarks>
/// Take a region of probability p, where the integrand is δ from its usual value. Each of n samples that falls there
/// adds δ / n to the figure and (δ / n)² to its variance. So the variance that the run shows bounds how many it has
/// met. If that is fewer than the np expected, the figure lacks the rest.
/// </remarks>
internal sealed class Shortfall
{
    /// <summary>A region that expects more samples than this is missed in under one run in 2,900.</summary>
    public const double MostExpected = 8;

    /// <summary>A bias of this many standard errors takes 1.4 points from the coverage of a 95 % interval.</summary>
    public const double LeastBias = 0.35;

    /// <summary>
    /// A shortfall of b standard errors needs an interval that reaches about b + 1.7, as twice b in quadrature does.
    /// Where the run may have met some of a region, its error has part of that already, and once b is enough.
    /// </summary>
    public const double Margin = 2;

    private readonly List<Region> _regions = [];
    private double _draws, _error;

    /// <summary>A region must be further than this from the usual value for the figure to lack any of it.</summary>
    public double LeastChange => _draws * _error / Math.Sqrt(MostExpected);

    /// <summary>A part of the figure that is too small to matter, even if several such add up.</summary>
    public double NegligibleBias => LeastBias * _error / 8;

    /// <param name="draws">How many values of each input the run has drawn.</param>
    /// <param name="error">The figure's standard error, with nothing taken off that the regions would add to.</param>
    public void Reset(double draws, double error)
    {
        (_draws, _error) = (draws, error);
        _regions.Clear();
    }

    /// <param name="probability">Of the region.</param>
    /// <param name="change">How far the integrand is there from its usual value.</param>
    /// <param name="isRare">False for a sliver of a stratum, whose values are common in the next stratum.</param>
    public void Add(double probability, double change, bool isRare)
    {
        // Milder regions may still belong to a set that is lacking, as a tail's inner part does.
        if (Math.Abs(change) > LeastChange / 4 && probability > 0)
        {
            _regions.Add(new(probability, change, isRare));
        }
    }

    /// <summary>The allowance for what the figure lacks to one side, in any set of the most extreme regions.</summary>
    /// <param name="sign">1 for regions above the usual value, and -1 for those below.</param>
    /// <param name="error">The standard error by which a bias is judged to matter.</param>
    public (double Allowance, bool IsRare) Find(double sign, double error)
    {
        Span<Region> regions = CollectionsMarshal.AsSpan(_regions);
        regions.Sort();
        (double expected, double bias, double rareBias) = (0, 0, 0);
        (double Allowance, bool IsRare) found = default;
        foreach (Region region in regions)
        {
            if (sign * region.Change > 0 && expected + (_draws * region.Probability) <= MostExpected)
            {
                double part = region.Probability * Math.Abs(region.Change);
                (expected, bias) = (expected + (_draws * region.Probability), bias + part);
                rareBias += region.IsRare ? part : 0;

                // Each sample there would add bias / expected to the figure, and the square of that to its variance.
                double ratio = _error * expected / bias, mostMet = Math.Floor(ratio * ratio);
                double lacking = bias * (1 - (mostMet / expected));
                double allowance = lacking > LeastBias * error ? lacking * (mostMet == 0 ? Margin : 1) : 0;
                found = allowance > found.Allowance ? (allowance, rareBias > bias / 2) : found;
            }
        }

        return found;
    }

    /// <summary>They sort from the most extreme.</summary>
    private readonly record struct Region(double Probability, double Change, bool IsRare) : IComparable<Region>
    {
        public int CompareTo(Region other) => Math.Abs(other.Change).CompareTo(Math.Abs(Change));
    }
}
