namespace McDsl.RareEvents;

/// <summary>Floors that keep the search's arithmetic within the range of doubles.</summary>
internal static class Tiny
{
    /// <summary>Its logarithm, reciprocal and normal quantile are finite.</summary>
    public const double Probability = 1e-300;

    /// <summary>A lighter point is dropped, so that a share of its weight does not underflow.</summary>
    public const double Weight = 1e-200;

    /// <summary>Stands for a density ratio of 0. Its square is still above 0.</summary>
    public const double Ratio = 1e-100;
}
