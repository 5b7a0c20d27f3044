namespace McDsl.Distributions;

/// <summary>Checks weights, and turns them into shares that sum to 1 however large or small they are.</summary>
internal readonly struct Weights
{
    private readonly int _exponent;
    private readonly double _total;

    public Weights(ReadOnlySpan<double> weights)
    {
        double largest = 0;
        foreach (double weight in weights)
        {
            largest = Math.Max(largest, weight);
        }

        // Scaling by a power of two is exact, and keeps the total in range.
        _exponent = -Math.ILogB(largest);
        CompensatedSum total = default;
        foreach (double weight in weights)
        {
            _total = total.Add(Math.ScaleB(weight, _exponent));
        }
    }

    public static bool IsValid(double weight) => weight >= 0 && double.IsFinite(weight);

    /// <summary>Throws unless every weight is valid and one is positive. The name is that of the whole list.</summary>
    public static void Check(ReadOnlySpan<double> weights, string owner, string name)
    {
        bool anyPositive = false;
        for (int i = 0; i < weights.Length; i++)
        {
            anyPositive |= IsValid(weights[i])
                ? weights[i] > 0
                : throw Fault.In(
                    owner, name, $"a weight must be finite and not negative, but {name}[{i}] is {weights[i]}");
        }

        if (!anyPositive)
        {
            throw new ArgumentException($"{owner}: a weight must be positive, but none of {name} is.", name);
        }
    }

    public double Share(double weight) => Math.ScaleB(weight, _exponent) / _total;
}
