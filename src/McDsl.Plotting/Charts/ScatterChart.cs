using ScottPlot.Plottables;

namespace McDsl.Plotting.Charts;

/// <summary>Draws two columns of a sample set against each other.</summary>
internal sealed class ScatterChart
{
    private const double RareShare = 0.01;
    private const double HeavyShare = 0.9;

    private readonly SampleSet _samples;
    private readonly ReadOnlyMemory<double> _xs, _ys;
    private readonly int _mostPoints;
    private readonly Chart _chart;
    private readonly List<int> _shown = [];

    private ScatterChart(SampleSet samples, string x, string y, int mostPoints)
    {
        (_samples, _mostPoints) = (samples, mostPoints);
        (_xs, _ys) = (samples.Column(x, nameof(x)), samples.Column(y, nameof(y)));
        _chart = new($"{y} against {x}", x, y);
    }

    public static Plot Of(SampleSet samples, string x, string y, string? failure, int mostPoints) =>
        new ScatterChart(samples, x, y, mostPoints).Draw(failure);

    private Plot Draw(string? failure)
    {
        int[] rows = _samples.EvaluatedRows();
        (int[] failed, int[] others) = failure is null ? ([], rows) : Split(rows, failure);
        int shownOthers = Add(others, isFailure: false, failure is null ? null : "Others");
        int shownFailed = failure is null ? 0 : Add(failed, isFailure: true, failure);
        _chart.SetLimits(
            Chart.Around(_shown.Select(row => _xs.Span[row])), Chart.Around(_shown.Select(row => _ys.Span[row])));
        _chart.Warn(_samples.Warnings);

        string source = $"From {EstimateText.Count(_samples.Count, "sample")}";
        bool exaggerates = (double)shownFailed * others.Length > 1.1 * shownOthers * failed.Length;
        _chart.Note(_shown.Count == rows.Length ? $"{source}."
            : exaggerates ? $"{source}. Failures are thinned less than the others, so they look too common."
            : Invariant($"{source}, thinned to {_shown.Count:N0}."));
        if (_samples.IsWeighted)
        {
            NoteWeights(failure is null ? null : failed, _samples.Count - rows.Length);
        }

        return _chart.Plot;
    }

    private void NoteWeights(int[]? failed, int weightless)
    {
        _chart.Note("The samples have weights, so the crowding of the points is not their probability. "
            + Invariant($"Strong marks carry {100 * HeavyShare:0} % of ")
            + $"{(failed is null ? "the" : "their colour's")} weight, and faint ones the rest.");
        if (failed is { Length: > 0 })
        {
            string probability = Wording.Significant(failed.Sum(Weight) / _samples.Count, 2);
            _chart.Note($"By weight, the failures have a probability of about {probability}.");
        }

        if (weightless > 0)
        {
            _chart.Note($"Not shown: {EstimateText.Count(weightless, "sample")} of weight 0.");
        }
    }

    /// <returns>The number drawn.</returns>
    private int Add(int[] rows, bool isFailure, string? name)
    {
        (int[] heavy, int[] light) =
            _samples.IsWeighted ? Thinning.ByWeight(rows, _samples.Weights, HeavyShare) : (rows, []);
        int room = isFailure && rows.Length <= RareShare * _samples.Count ? rows.Length : _mostPoints;

        // The heavy samples may be very few, so they have first call on half of the room.
        int[] strong = Thin(heavy, room - Math.Min(light.Length, room / 2), isFailure);
        int[] faint = Thin(light, Math.Max(0, room - strong.Length), isFailure);
        if (faint.Length > 0)
        {
            Mark(faint, isFailure, 0.22);
        }

        int shown = strong.Length + faint.Length;
        Markers marks = Mark(strong, isFailure, isFailure || _samples.IsWeighted || shown < 500 ? 0.9 : 0.45);
        marks.LegendText = name is null ? ""
            : shown == rows.Length ? Invariant($"{name} ({shown:N0})")
            : Invariant($"{name} ({shown:N0} of {rows.Length:N0})");
        return shown;
    }

    private int[] Thin(int[] rows, int count, bool isFailure) =>
        isFailure ? Thinning.Cover(Thinning.Choose(rows, count), rows, _xs, _ys) : Thinning.Choose(rows, count);

    private Markers Mark(int[] rows, bool isFailure, double opacity)
    {
        _shown.AddRange(rows);
        return _chart.Plot.Add.Markers(
            rows.Select(row => new Coordinates(_xs.Span[row], _ys.Span[row])).ToArray(),
            isFailure ? MarkerShape.FilledTriangleUp : MarkerShape.FilledCircle,
            (isFailure ? 5 : 3.5f) + (rows.Length < 500 ? 2 : 0),
            Chart.Palette[isFailure ? 1 : 0].WithAlpha(opacity));
    }

    private (int[] Failed, int[] Others) Split(int[] rows, string failure)
    {
        ReadOnlyMemory<double> flags = _samples.Column(failure, nameof(failure));
        int odd = flags.Span.IndexOfAnyExcept(0, 1);
        return odd < 0
            ? ([.. rows.Where(row => flags.Span[row] == 1)], [.. rows.Where(row => flags.Span[row] == 0)])
            : throw new ArgumentException(
                Invariant($"{failure} must be a bool to mark failures, but one of its values is {flags.Span[odd]}."),
                nameof(failure));
    }

    private double Weight(int row) => _samples.Weights.Span[row];
}
