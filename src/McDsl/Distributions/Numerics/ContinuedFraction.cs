namespace McDsl.Distributions;

/// <summary>
/// Evaluates b0 + a1 / (b1 + a2 / (b2 + ...)) by Lentz's method, for fractions with no zero denominator.
/// </summary>
internal struct ContinuedFraction(double first)
{
    private double _above = first, _below;

    public double Value { get; private set; } = first;

    /// <summary>Takes in one more term, and says whether it made a difference.</summary>
    public bool Add(double numerator, double denominator)
    {
        _above = denominator + (numerator / _above);
        _below = 1 / (denominator + (numerator * _below));
        Value *= _above * _below;
        return Math.Abs((_above * _below) - 1) > 5e-16;
    }
}
