using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The panel at one end of a density's range. If the end is infinite, or the density cannot be evaluated there, the
/// density is taken to follow a power of the distance from the last cut on.
/// </summary>
internal static class DensityCap
{
    /// <summary>Rounding may spoil a formula this near an end: 1 − cos x is 0 up to 1e-8.</summary>
    private const double RoundingReach = 1e-7;

    /// <summary>This many times further out than the last spoilt value, the formula has three digits or more.</summary>
    private const double RoundingMargin = 4096;

    /// <summary>Makes the panel, and returns the index of the cut at which it stops.</summary>
    public static int Make(UserDensity density, double end, ReadOnlySpan<double> cuts, int inward, out Panel cap)
    {
        int index = inward > 0 ? 0 : cuts.Length - 1;
        if (double.IsFinite(end) && density.IsValidAt(end) && density.IsValidAt(cuts[index]))
        {
            cap = Panel.Measure(density, Math.Min(end, cuts[index]), Math.Max(end, cuts[index]));
            return index;
        }

        index = FirstUsableCut(density, end, cuts, index, inward);
        double edge = cuts[index], height = density.At(edge), pole = double.IsFinite(end) ? end : 0;
        cap = new(Math.Min(end, edge), Math.Max(end, edge), 0, 0);
        if (height > DensityPanels.Faint)
        {
            // Two estimates of the power, from further in, give it an error.
            double step = double.IsFinite(end) ? 2 : 0.5, distance = edge - pole;
            double near = pole + (distance * step), far = pole + (distance * step * step);
            double exponent = Exponent(density, pole, edge, near), check = Exponent(density, pole, near, far);
            if (!(exponent * Repeatable.Log2(step) > 1e-6))
            {
                throw density.Refuse($"has no finite integral towards {end}, or swings too much there to tell");
            }

            double mass = height * Math.Abs(distance / exponent);
            cap = new(cap.From, cap.To, mass, mass * Math.Abs((check / exponent) - 1), exponent, pole);
        }

        return index;
    }

    private static int FirstUsableCut(UserDensity density, double end, ReadOnlySpan<double> cuts, int index, int inward)
    {
        // Next to a singular end other than 0, doubles are too coarse to integrate on.
        double width = cuts[^1] - cuts[0], spoilt = double.NaN;
        double clearance = double.IsFinite(end) ? Math.Min(Math.Abs(end) / (1 << 30), width / 64) : 0;
        for (; (uint)(index + inward) < (uint)cuts.Length; index += inward)
        {
            double x = cuts[index], next = cuts[index + inward], distance = Math.Abs(x - end);
            if (distance < clearance)
            {
                continue;
            }

            if (density.IsValidAt(x))
            {
                // A formula such as x^50 e^−x turns to ∞ × 0, but only long after it has fallen to 0.
                if (!double.IsNaN(spoilt) && Math.Max(density.At(x), density.At(next)) > DensityPanels.Faint)
                {
                    throw density.RefuseValueAt(spoilt);
                }

                return index;
            }

            if (distance < RoundingReach * Math.Min(1, width))
            {
                // As in x³ / (e^x − 1), which divides by 0 up to 1e-16.
                clearance = Math.Max(clearance, density.IsValidAt(next) ? RoundingMargin * distance : 0);
            }
            else
            {
                spoilt = density.Unchecked(x) < 0 ? throw density.RefuseValueAt(x) : x;
            }
        }

        throw double.IsNaN(spoilt) ? density.Refuse($"is not finite near {end}") : density.RefuseValueAt(spoilt);
    }

    private static double Exponent(UserDensity density, double pole, double a, double b) =>
        1 + (ScalarMath.Log(density.At(b) / density.At(a)) / ScalarMath.Log((b - pole) / (a - pole)));
}
