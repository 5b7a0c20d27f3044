using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Finds candidates from which to trace a region: points at which some mode's margin has fallen though the known
/// regions are held back. Each comes with that mode and its margin.
/// </summary>
internal sealed class Candidates
{
    // The probes' standard deviations. The far ones' are ranges, in units of the event's distance.
    private const double NearDeviation = 1.5;
    private const double LeastFarDeviation = 0.5;
    private const double LeastGapDeviation = 0.9;
    private const double FarDeviations = 0.4;

    // No score goes further beyond that distance than a directional search's does, since a model may be undefined
    // there.
    private const double MostBeyondEvent = 2.5;

    // A near probe is a candidate if the margin falls as it does this far along a known normal. A region at 30° to a
    // known one gives that once in six probes, and the error of a fitted normal hardly ever.
    private const double CandidateScore = 0.75;

    // A candidate that has come this share of the way to the event may lie in several regions.
    private const double Deep = 1.1;

    private readonly Prober _prober;
    private readonly SearchRandom _random;
    private readonly Setting _setting;
    private readonly double _score;
    private readonly Readings _centre;
    private readonly double _leastProgress;

    /// <param name="prober">The search's.</param>
    /// <param name="random">The search's.</param>
    /// <param name="setting">Of any switches.</param>
    /// <param name="score">The distance of a half-space that is as likely as the event seems.</param>
    /// <param name="known">
    /// A component of the density, if any. A margin may fall slowly at first on the way to it.
    /// </param>
    public Candidates(Prober prober, SearchRandom random, Setting setting, double score, GaussianComponent? known)
    {
        (_prober, _random, _setting, _score) = (prober, random, setting, Math.Max(score, 2));
        _centre = setting.Margins(prober, [new double[prober.Dimensions]]);
        List<Point> steps =
            known is null ? [] : Among([Vectors.Scaled(known.Mean, CandidateScore / Math.Sqrt(known.Square))], 0);
        _leastProgress = steps.Select(Progress).Append(CandidateScore / _score).Min();
    }

    /// <summary>The point itself, if it is a candidate.</summary>
    public Point? At(double[] z) => Among([z], _leastProgress).FirstOrDefault();

    /// <summary>The best of some probes near the origin.</summary>
    public Point? Near(Deflation deflation, int probes) =>
        Among(Draw(deflation, probes, () => NearDeviation, reachesPlanes: false), _leastProgress).MaxBy(Progress);

    /// <summary>The likeliest hit among some probes far out, or further still to reach into narrow gaps.</summary>
    public Point? Far(Deflation deflation, int probes, bool seeksGaps)
    {
        double least = seeksGaps ? LeastGapDeviation : LeastFarDeviation;
        double Deviation() => _score * (least + (FarDeviations * _random.Uniform()));
        return Among(Draw(deflation, probes, Deviation, reachesPlanes: true), 1).MinBy(point => point.Square);
    }

    /// <summary>The margin to trace from a candidate.</summary>
    public ModeMargin MarginOf(Point candidate) => new(
        _prober,
        _setting,
        candidate.Mode,
        _centre.Margin(0, candidate.Mode) is < Margins.Far and var centre ? centre : 0);

    /// <summary>Scales a deep hit down by bisection, until it is likely to be in one region only.</summary>
    public Point DrawnIn(ModeMargin margin, Point candidate)
    {
        // It ends within 1 % of the hit's distance, and looks no nearer than the least scale. Tuned.
        const int Bisections = 6;
        const double LeastScale = 0.4;
        (double[] z, double safe, double failing) = (candidate.Z, LeastScale, 1);
        for (int left = Progress(candidate) > Deep ? Bisections : 0; left > 0 && !margin.IsExhausted; left--)
        {
            double middle = (safe + failing) / 2;
            (safe, failing, candidate) = margin.At(Vectors.Scaled(z, middle)) is { Margin: < 0 } hit
                ? (safe, middle, hit)
                : (middle, failing, candidate);
        }

        return candidate;
    }

    private List<double[]> Draw(Deflation deflation, int probes, Func<double> deviation, bool reachesPlanes) =>
    [
        .. Enumerable.Range(0, probes).Select(i => i % 2 == 0 && deflation.LeavesRoom
            ? deflation.Across(deviation(), _score + MostBeyondEvent)
            : deflation.Behind(deviation(), _score + MostBeyondEvent, reachesPlanes)),
    ];

    private List<Point> Among(List<double[]> points, double leastProgress)
    {
        Readings readings = _setting.Margins(_prober, points);
        Point Best(double[] z, int index) => Enumerable.Range(0, readings.Modes)
            .Select(mode => new Point(z) { Mode = mode, Margin = readings.Margin(index, mode) }).MaxBy(Progress)!;
        return [.. points.Select(Best).Where(point => Progress(point) > leastProgress)];
    }

    /// <summary>The share of its way to the event that a point's margin has come from the origin.</summary>
    private double Progress(Point point) => _centre.Margin(0, point.Mode) switch
    {
        > 0 and < Margins.Far and var centre => 1 - (point.Margin / centre),

        // A loss that is 0 until the event, or an arm that says nothing at the origin.
        >= 0 => point.Margin < 0 ? 2 : 0,
        _ => 0,
    };
}
