using System.Globalization;

namespace McDsl.Plotting.Layout;

/// <summary>
/// Round ticks whose labels all differ and never touch, at any magnitude. ScottPlot's own follow the current culture,
/// and round to a fixed number of decimals.
/// </summary>
/// <param name="isLogarithmic">Whether the axis's coordinates are the logarithms of its values, to base 10.</param>
internal sealed class NumberTicks(bool isLogarithmic = false) : ITickGenerator
{
    /// <summary>How far a label may reach past the end of a horizontal axis.</summary>
    public const float Overhang = 24;

    private const float LeastSpacing = 28;
    private const float LabelGap = 22;

    private static readonly int[] Mantissas = [1, 2, 5];

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 12;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        (double low, double high) = (range.Min, range.Max);
        double pixelsPerUnit = size.Length / (high - low);
        if (!double.IsFinite(pixelsPerUnit) || pixelsPerUnit <= 0)
        {
            Ticks = [];
            return;
        }

        float HalfWidth(Tick tick) => edge.IsVertical() ? 0 : labelStyle.Measure(tick.Label, paint).Width / 2;
        bool AreApart(Tick a, Tick b) => (b.Position - a.Position) * pixelsPerUnit
            >= Math.Max(isLogarithmic ? LabelGap : LeastSpacing, HalfWidth(a) + HalfWidth(b) + LabelGap);
        bool Fits(Tick[] ticks) =>
            ticks.Length <= MaxTickCount && ticks.Zip(ticks.Skip(1), AreApart).All(apart => apart);
        bool IsCutOff(Tick tick) =>
            HalfWidth(tick) > (Math.Min(high - tick.Position, tick.Position - low) * pixelsPerUnit) + Overhang;

        IEnumerable<Tick[]> choices = !isLogarithmic ? Linear(low, high)
            : high - low >= 2 ? Decades(low, high)
            : Linear(Math.Pow(10, low), Math.Pow(10, high)).Prepend(OneTwoFive(low, high))
                .Where((ticks, choice) => choice > 0 || ticks.Length >= 3)
                .Select(ticks => ticks.Select(tick => Tick.Major(Math.Log10(tick.Position), tick.Label)).ToArray());
        Tick[] major = choices.FirstOrDefault(Fits) ?? [];
        Ticks =
        [
            .. major.Select(tick => IsCutOff(tick) ? Tick.Major(tick.Position, "") : tick),
            .. isLogarithmic && pixelsPerUnit > 2 * LabelGap ? Digits(low, high).Select(Tick.Minor) : [],
        ];
    }

    /// <summary>Sets of ticks, from fine to coarse.</summary>
    private static IEnumerable<Tick[]> Linear(double low, double high)
    {
        int first = (int)Math.Floor(Math.Log10(high - low)) - 1;
        for (int decade = first; decade <= first + 2; decade++)
        {
            foreach (int mantissa in Mantissas)
            {
                double step = mantissa * Math.Pow(10, decade), start = Math.Ceiling((low / step) - 1e-9);
                int count = (int)Math.Clamp(Math.Floor((high / step) + 1e-9) - start + 1, 0, 101);
                double[] values = [.. Enumerable.Range(0, count).Select(i => (start + i) * step)];
                string format = Format(Math.Max(-low, high), decade);
                yield return [.. values.Select(value => Tick.Major(value, Text(value, format)))];
            }
        }
    }

    private static string Format(double largest, int lastDecade)
    {
        int firstDecade = (int)Math.Floor(Math.Log10(largest));
        bool isPlain = firstDecade >= -3 && (firstDecade < 6 || (firstDecade < 13 && lastDecade < 4));
        return isPlain
            ? Invariant($"{(firstDecade < 4 ? 'F' : 'N')}{Math.Max(0, -lastDecade)}")
            : "0." + new string('#', Math.Clamp(firstDecade - lastDecade, 0, 14)) + "e0";
    }

    private static string Text(double value, string format) =>
        value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture);

    private static IEnumerable<Tick[]> Decades(double low, double high) =>
        from stride in (int[])[1, 2, 3, 5, 10, 20, 50, 100]
        select Powers(low, high).Where(power => power >= low && power % stride == 0)
            .Select(power => Tick.Major(power, Round(Math.Pow(10, power), power).Label))
            .ToArray();

    private static Tick[] OneTwoFive(double low, double high) =>
    [
        .. from power in Powers(low, high)
           from mantissa in Mantissas
           let value = mantissa * Math.Pow(10, power)
           where Math.Log10(value) >= low && Math.Log10(value) <= high
           select Round(value, power),
    ];

    private static Tick Round(double value, int power) =>
        Tick.Major(value, Text(value, power is >= 0 and < 7 ? "N0" : Format(1.5 * value, power)));

    private static IEnumerable<double> Digits(double low, double high) => Powers(low, high)
        .SelectMany(power => Enumerable.Range(2, 8).Select(digit => power + Math.Log10(digit)))
        .Where(position => position >= low && position <= high);

    private static IEnumerable<int> Powers(double low, double high)
    {
        int first = (int)Math.Floor(Math.Clamp(low, -323, 308)), last = (int)Math.Floor(Math.Clamp(high, -323, 308));
        return Enumerable.Range(first, last - first + 1);
    }
}
