namespace McDsl.Estimators;

/// <summary>
/// The function of an output whose mean a figure is, at least to first order: a power of its deviation from a centre.
/// </summary>
/// <param name="Output">Which of the kernel's.</param>
/// <param name="Frame">The centre, and the unit that the figure is in.</param>
/// <param name="Power">1 for a mean, 2 for a variance, and so on.</param>
/// <param name="IsExcess">Whether negative deviations count as 0, as for the mean beyond a quantile.</param>
internal readonly record struct Integrand(int Output, Frame Frame, int Power = 1, bool IsExcess = false)
{
    /// <summary>Whether the output is 0 or 1.</summary>
    public bool IsEvent { get; init; }

    /// <summary>The multiple of the deviation that is added, as a figure's own centre is estimated.</summary>
    public double Linear { get; init; }

    /// <summary>The multiple of its square that is added, as a figure's own unit is estimated.</summary>
    public double Quadratic { get; init; }

    public double At(double output)
    {
        double deviation = (output - Frame.Centre) / Frame.Unit, product = 1;
        deviation = IsExcess ? Math.Max(deviation, 0) : deviation;
        for (int i = 0; i < Power; i++)
        {
            product *= deviation;
        }

        return product + (deviation * (Linear + (deviation * Quadratic)));
    }
}
