namespace McDsl.Distributions;

/// <summary>
/// A user's density, checked at every call. Away from the ends of the range only a finite value will do.
/// </summary>
internal readonly struct UserDensity(Func<double, double> function, string owner) : IIntegrand
{
    public double Unchecked(double x) => function(x);

    public double At(double x) => function(x) is >= 0 and < double.PositiveInfinity and double value
        ? value
        : throw Refuse($"must be finite and not negative, but at {x} it is {function(x)}");

    public ArgumentException Refuse(FormattableString fault) =>
        Fault.In(owner, "unnormalised", $"the density {FormattableString.Invariant(fault)}");
}

/// <summary>
/// A part of the range and the density's integral over it. If <paramref name="Exponent"/> is not 0, it is a cap on an end
/// of the range, where the mass beyond a point is that power of its distance from <paramref name="Pole"/>.
/// </summary>
internal readonly record struct Panel(
    double From, double To, double Mass, double Error, double Exponent = 0, double Pole = 0);

/// <summary>
/// Cuts a range into panels on which the Clenshaw-Curtis rule integrates a density to about a relative 1e-12 each.
/// The first panels are the search for its peaks: they sample it at a relative spacing of 0.1 % between 1e-9 and 1e12
/// from 0, and more finely if that finds nothing.
/// </summary>
internal static class DensityPanels
{
    /// <summary>Caps take over within 2^−332 of 0 and beyond 2^332, so that a user's x³ stays in range.</summary>
    private const int LastOctave = 332;

    private const int FirstFineOctave = -30, LastFineOctave = 40, Budget = 40_000;

    /// <summary>A density under this is taken to be underflowing rather than to end.</summary>
    public const double Faint = 1e-280;

    /// <summary>Panels in rising order that cover the range. The hints are points near which there may be mass.</summary>
    public static Panel[] Of(UserDensity density, double lower, double upper, double[] hints)
    {
        for (int perOctave = 64; perOctave <= 4096; perOctave *= 8)
        {
            // Densities are often singular or undefined at 0, so it is made an end.
            List<Panel> panels = [];
            foreach ((double from, double to) in lower < 0 && upper > 0 ? [(lower, 0), (0, upper)] : new[] { (lower, upper) })
            {
                Scan(density, from, to, Cuts(from, to, perOctave, hints), panels);
            }

            if (panels.Exists(panel => panel.Mass > 0))
            {
                return Refine(density, panels);
            }
        }

        throw density.Refuse(
            $"is 0 wherever it was tried from {lower} to {upper}. If it has a narrow peak, give bounds close to it");
    }

    /// <summary>The ends of the first panels, strictly inside a range that does not contain 0.</summary>
    private static double[] Cuts(double from, double to, int perOctave, double[] hints)
    {
        List<double> cuts = [.. hints];
        for (int octave = -LastOctave; octave <= LastOctave; octave++)
        {
            int count = octave is >= FirstFineOctave and < LastFineOctave ? perOctave : 2;
            for (int i = 0; i < count; i++)
            {
                cuts.Add(Math.ScaleB(1 + ((double)i / count), octave) * (from < 0 ? -1 : 1));
            }

            cuts.AddRange([from + Math.ScaleB(1, octave), to - Math.ScaleB(1, octave)]);
        }

        // A bounded range is also cut evenly, and halved towards its ends in case it is tiny.
        double width = to - from;
        for (int i = 1; i < 16 * perOctave; i++)
        {
            cuts.Add(from + (width / (16 * perOctave) * i));
        }

        double least = Math.Min(Math.ScaleB(1, -LastOctave), width / 1e30);
        double most = Math.Max(Math.ScaleB(1, LastOctave), double.IsFinite(width) ? double.MaxValue : 0);
        return [.. cuts.Where(x => x > from && x < to && Math.Abs(x) >= least && Math.Abs(x) <= most).Distinct().Order()];
    }

    private static void Scan(UserDensity density, double from, double to, ReadOnlySpan<double> cuts, List<Panel> panels)
    {
        if (cuts.Length < 2)
        {
            throw density.Refuse($"cannot be integrated from {from} to {to}, which is too narrow or too far out");
        }

        int first = Cap(density, from, cuts, 0, 1, out Panel lowerCap);
        int last = Cap(density, to, cuts, cuts.Length - 1, -1, out Panel upperCap);
        panels.Add(lowerCap);
        for (int i = first; i < last; i++)
        {
            Panel panel = Measure(density, cuts[i], cuts[i + 1]);
            if (panel.Mass == 0 && panels[^1].Mass == 0)
            {
                panels[^1] = panels[^1] with { To = panel.To };
            }
            else
            {
                panels.Add(panel);
            }
        }

        panels.Add(upperCap);
    }

    /// <summary>Makes the panel at one end, and returns the index of the cut at which it stops.</summary>
    private static int Cap(UserDensity density, double end, ReadOnlySpan<double> cuts, int index, int inward, out Panel cap)
    {
        if (double.IsFinite(end) && double.IsFinite(density.Unchecked(end)) && double.IsFinite(density.Unchecked(cuts[index])))
        {
            cap = Measure(density, Math.Min(end, cuts[index]), Math.Max(end, cuts[index]));
            return index;
        }

        // Next to a singular end other than 0, doubles are too coarse to integrate on. And a formula such as x^50 e^−x
        // turns to ∞ × 0 long after it has fallen to 0.
        double clearance = double.IsFinite(end) ? Math.Min(Math.Abs(end) / (1 << 30), (cuts[^1] - cuts[0]) / 64) : 0;
        int start = index;
        bool skippedNaN = false;
        while (Math.Abs(cuts[index] - end) < clearance || !double.IsFinite(density.Unchecked(cuts[index])))
        {
            skippedNaN |= Math.Abs(cuts[index] - end) >= clearance;
            index += inward;
            if (index < 0 || index == cuts.Length)
            {
                density.At(cuts[start]);
                throw density.Refuse($"is not finite near {end}");
            }
        }

        double edge = cuts[index], height = density.At(edge), pole = double.IsFinite(end) ? end : 0;
        cap = new(Math.Min(end, edge), Math.Max(end, edge), 0, 0);
        if (height > Faint)
        {
            if (skippedNaN)
            {
                density.At(cuts[index - inward]);
            }

            // Two estimates of the power, from further in, give it an error.
            double step = double.IsFinite(end) ? 2 : 0.5, distance = edge - pole;
            double near = pole + (distance * step), far = pole + (distance * step * step);
            double exponent = Exponent(density, pole, edge, near), check = Exponent(density, pole, near, far);
            if (!(exponent * Math.Log2(step) > 1e-6))
            {
                throw density.Refuse($"has no finite integral towards {end}");
            }

            double mass = height * Math.Abs(distance / exponent);
            cap = cap with { Mass = mass, Error = mass * Math.Abs((check / exponent) - 1), Exponent = exponent, Pole = pole };
        }

        return index;
    }

    private static double Exponent(UserDensity density, double pole, double a, double b) =>
        1 + (Math.Log(density.At(b) / density.At(a)) / Math.Log((b - pole) / (a - pole)));

    /// <summary>
    /// Halves panels: first, level by level, any whose own mass is in doubt, since it may be a far tail or the foot of a
    /// peak; then, if a noisy density used up that budget, those that matter most to the total.
    /// </summary>
    private static Panel[] Refine(UserDensity density, List<Panel> panels)
    {
        for (int i = 0, budget = Budget; i < panels.Count && budget > 0; i++)
        {
            if (IsInDoubt(panels[i]))
            {
                panels.AddRange(Halves(density, panels[i]));
                panels[i] = default;
                budget--;
            }
        }

        panels.RemoveAll(panel => panel == default);
        var queue = new PriorityQueue<Panel, double>(panels.Where(IsInDoubt).Select(panel => (panel, -panel.Error)));
        panels.RemoveAll(IsInDoubt);
        for (int budget = Budget; budget > 0 && queue.TryDequeue(out Panel worst, out _); budget--)
        {
            Panel[] halves = Halves(density, worst);
            queue.EnqueueRange(halves.Where(IsInDoubt).Select(panel => (panel, -panel.Error)));
            panels.AddRange(halves.Where(panel => !IsInDoubt(panel)));
        }

        panels.AddRange(queue.UnorderedItems.Select(item => item.Element));
        double total = panels.Sum(panel => panel.Mass);
        if (!(total is > Faint * 1e30 and < double.PositiveInfinity))
        {
            throw density.Refuse($"has the integral {total}, which is out of range. Multiply it by a constant");
        }

        return panels.Sum(panel => panel.Error) <= 1e-6 * total
            ? [.. panels.OrderBy(panel => panel.From)]
            : throw density.Refuse($"is too rough to integrate near {panels.MaxBy(panel => panel.Error).From}");
    }

    private static bool IsInDoubt(Panel panel) => panel.Exponent == 0
        && panel.Error > (1e-10 * panel.Mass) + (1e-305 * Math.Max(panel.To - panel.From, 1))
        && panel.To - panel.From > 1e-15 * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To))
        && panel.From != 0 && panel.To != 0;

    private static Panel[] Halves(UserDensity density, Panel panel)
    {
        double middle = panel.From + ((panel.To - panel.From) / 2);
        return [Measure(density, panel.From, middle), Measure(density, middle, panel.To)];
    }

    private static Panel Measure(UserDensity density, double from, double to) =>
        new(from, to, Quadrature.Panel(density, from, to, out double error), error);
}
