using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>Applies log weights to whole granules of a column. A row that is 0 may have any weight.</summary>
internal static class WeightedColumn
{
    /// <summary>The greatest log weight among the rows that are not 0.</summary>
    public static double GreatestLog(ReadOnlySpan<double> values, ReadOnlySpan<double> logWeights) =>
        Lanes.Wide ? Vector512Weights.Greatest(values, logWeights) : VectorWeights.Greatest(values, logWeights);

    /// <summary>Multiplies each value by exp(log weight − <paramref name="logUnit"/>).</summary>
    public static void Apply(Span<double> values, ReadOnlySpan<double> logWeights, double logUnit)
    {
        if (Lanes.Wide)
        {
            Vector512Weights.Apply(values, logWeights, logUnit);
        }
        else
        {
            VectorWeights.Apply(values, logWeights, logUnit);
        }
    }
}
