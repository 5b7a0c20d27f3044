namespace McDsl.Distributions;

/// <summary>
/// Evaluates b0 + a1 / (b1 + a2 / (b2 + ...)) by Lentz's method (1976), for fractions with no zero denominator.
/// </summary>
internal struct ContinuedFraction(double first)
{
    private double _above = first, _below;

    public double Value { get; private set; } = first;

    /// <summary>Takes in one more term, and says whether it moved the value by more than two roundings.</summary>
    public bool Add(double numerator, double denominator)
    {
        _above = denominator + (numerator / _above);
        _below = 1 / (denominator + (numerator * _below));
        Value *= _above * _below;
        return Math.Abs((_above * _below) - 1) > 5e-16;
    }
}
