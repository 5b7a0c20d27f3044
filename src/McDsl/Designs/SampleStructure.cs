namespace McDsl.Designs;

/// <summary>How a design ties its samples together, which an estimator must know to get its error right.</summary>
/// <param name="Paired">Samples 2j and 2j + 1 of a block are antithetic. A pair, or else a sample, is a unit.</param>
/// <param name="Cells">
/// If not 0: units 2j and 2j + 1 of a block are independent, and share one of this many strata.
/// </param>
/// <param name="Replicates">If not 0: only this many replicates are independent. A block's is its series.</param>
internal readonly record struct SampleStructure(bool Paired = false, long Cells = 0, int Replicates = 0)
{
    public bool IsIndependent => this == default;

    /// <summary>The fewest consecutive samples that make sense together.</summary>
    public int Group => (Paired ? 2 : 1) * (Cells > 0 ? 2 : 1);

    /// <summary>
    /// The share of plain sampling's variance that is left when a time limit cuts a sweep of strata short.
    /// </summary>
    public double ShareBetweenStrata(double samples)
    {
        double sweep = (double)Cells * Group, partial = samples % sweep;
        return Cells > 0 ? Group * partial * (1 - (partial / sweep)) / samples : 0;
    }
}
