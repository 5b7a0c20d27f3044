namespace McDsl.Estimators;

/// <summary>What a block's log weights mean.</summary>
internal enum Weighting
{
    /// <summary>There are none.</summary>
    None,

    /// <summary>
    /// Likelihood ratios, whose mean is known to be 1. Sums are divided by the number of samples, so a tail that is
    /// well sampled does not suffer from the rest.
    /// </summary>
    Ratios,

    /// <summary>Known up to a factor of any size. Sums are divided by the sum of the weights.</summary>
    SelfNormalized,
}
