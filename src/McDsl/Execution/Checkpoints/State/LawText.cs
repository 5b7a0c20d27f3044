using System.Globalization;

namespace McDsl.Execution;

/// <summary>A distribution's fields hold caches, so it is known by what it does.</summary>
internal static class LawText
{
    private const int Draws = 16;

    // Its name has its parameters in full. The rest is rounded, since math libraries differ in the last digits.
    private const string Rounded = "G10";

    /// <param name="law">Any law.</param>
    /// <param name="withMoments">Whether to add them. They show a change to a value that is seldom drawn.</param>
    public static string Describe(Distribution law, bool withMoments)
    {
        double[] figures = new double[Draws];
        law.Sample(figures, 0);
        figures = withMoments ? [.. figures, law.Mean, law.Variance] : figures;
        return $"{law} {string.Join(' ', figures.Select(one => one.ToString(Rounded, CultureInfo.InvariantCulture)))}";
    }
}
