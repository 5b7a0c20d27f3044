using System.Text.Json.Serialization;

namespace McDsl;

/// <summary>A point of an estimated distribution function.</summary>
/// <param name="X">A value of the output.</param>
/// <param name="Probability">The probability that the output is at most <paramref name="X"/>.</param>
public readonly record struct CdfPoint(double X, [property: JsonRequired] Estimate Probability)
{
    /// <summary>The estimate a share of the way from one to another.</summary>
    internal static Estimate Blend(in Estimate from, in Estimate to, double share)
    {
        double Mix(double a, double b) => a == b || share == 0 ? a : a + (share * (b - a));
        return (share < 0.5 ? from : to) with
        {
            Value = Mix(from.Value, to.Value),
            StandardError = Mix(from.StandardError, to.StandardError),
            Lower = Mix(from.Lower, to.Lower),
            Upper = Mix(from.Upper, to.Upper),
        };
    }
}
