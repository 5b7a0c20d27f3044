namespace McDsl.Distributions;

/// <summary>
/// A part of the range and the density's integral over it. If <paramref name="Exponent"/> is not 0, it is a cap on an
/// end of the range, where the mass beyond a point is that power of its distance from <paramref name="Pole"/>.
/// </summary>
internal readonly record struct Panel(
    double From, double To, double Mass, double Error, double Exponent = 0, double Pole = 0)
{
    public static Panel Measure(UserDensity density, double from, double to) =>
        new(from, to, Quadrature.Panel(density, from, to, out double error), error);
}

/// <summary>
/// Cuts a range into panels on which the Clenshaw-Curtis rule integrates a density to about a relative 1e-12 each.
/// The first panels are the search for its peaks: they sample it at a relative spacing of 0.1 % between 1e-9 and 1e12
/// from 0, and more finely if that finds nothing.
/// </summary>
internal static class DensityPanels
{
    /// <summary>Caps take over within 2^−332 of 0 and beyond 2^332, so that a user's x³ stays in range.</summary>
    private const int LastOctave = 332;

    /// <summary>From 1e-9 to 1e12, which holds most quantities in their usual units.</summary>
    private const int FirstFineOctave = -30, LastFineOctave = 40;

    /// <summary>The halvings in each stage of <see cref="Refine"/>: enough for about a thousand jumps.</summary>
    private const int Budget = 40_000;

    /// <summary>A density under this is taken to be underflowing rather than to end.</summary>
    public const double Faint = 1e-280;

    /// <summary>
    /// Panels in rising order that cover the range. The hints are points near which there may be mass.
    /// </summary>
    public static Panel[] Of(UserDensity density, double lower, double upper, double[] hints)
    {
        for (int perOctave = 64; perOctave <= 4096; perOctave *= 8)
        {
            // Densities are often singular or undefined at 0, so it is made an end.
            List<Panel> panels = [];
            (double, double)[] ranges = lower < 0 && upper > 0 ? [(lower, 0), (0, upper)] : [(lower, upper)];
            foreach ((double from, double to) in ranges)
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
        cuts.RemoveAll(x => !(x > from && x < to && Math.Abs(x) >= least && Math.Abs(x) <= most));
        return [.. cuts.Distinct().Order()];
    }

    private static void Scan(UserDensity density, double from, double to, ReadOnlySpan<double> cuts, List<Panel> panels)
    {
        if (cuts.Length < 2)
        {
            throw density.Refuse($"cannot be integrated from {from} to {to}, which is too narrow or too far out");
        }

        int first = DensityCap.Make(density, from, cuts, 1, out Panel lowerCap);
        int last = DensityCap.Make(density, to, cuts, -1, out Panel upperCap);
        panels.Add(lowerCap);
        for (int i = first; i < last; i++)
        {
            Panel panel = Panel.Measure(density, cuts[i], cuts[i + 1]);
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

    /// <summary>
    /// Halves panels: first, level by level, any whose own mass is in doubt, since it may be a far tail or the foot of
    /// a peak; then, if a noisy density used up that budget, those that matter most to the total.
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

    /// <summary>Whether the error is over 1e-10 of the mass, and the panel is neither a cap nor too narrow.</summary>
    private static bool IsInDoubt(Panel panel) => panel.Exponent == 0
        && panel.Error > (1e-10 * panel.Mass) + (1e-305 * Math.Max(panel.To - panel.From, 1))
        && panel.To - panel.From > 1e-15 * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To))
        && panel.From != 0 && panel.To != 0;

    private static Panel[] Halves(UserDensity density, Panel panel)
    {
        double middle = panel.From + ((panel.To - panel.From) / 2);
        return [Panel.Measure(density, panel.From, middle), Panel.Measure(density, middle, panel.To)];
    }
}
