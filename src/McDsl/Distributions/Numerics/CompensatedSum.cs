namespace McDsl.Distributions;

/// <summary>A running sum whose error does not grow with the number of terms (Kahan, 1965).</summary>
internal struct CompensatedSum(double start)
{
    private double _excess;

    public double Value { get; private set; } = start;

    /// <summary>Adds a term and returns the sum.</summary>
    public double Add(double term)
    {
        double corrected = term - _excess, sum = Value + corrected;
        _excess = sum - Value - corrected;
        return Value = sum;
    }
}
