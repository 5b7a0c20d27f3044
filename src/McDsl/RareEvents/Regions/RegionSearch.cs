namespace McDsl.RareEvents;

/// <summary>
/// Looks for the failure regions that a fitted density misses. Opaque code may hold many behind one margin, and subset
/// simulation's chains end in only a few of them. It draws points with the known regions held back, traces the region
/// that lowers the margin there, and goes on until nothing does, or until what it traces is already drawn from.
/// </summary>
internal sealed class RegionSearch
{
    /// <summary>In fewer dimensions, a <see cref="DirectionalSearch"/> and the pilots meet every region.</summary>
    public const int FewestDimensions = 4;

    // Probes at a time: usually, and while the first few keep giving a candidate.
    private const int Batch = 16;
    private const int BusyBatch = 6;
    private const int NearPatience = 32;

    // A hidden half-space takes one far probe in some 16, so the fewest miss it once in 20 runs.
    private const int LeastFarPatience = 48;
    private const int MostFarPatience = 1000;
    private const double FarShare = 0.015;

    // It gives up when traces that add nothing have taken this share of the plan, or are this many.
    private const double FruitlessShare = 0.015;
    private const int MostFruitless = 8;
    private const int LeastFruitlessAmongMany = 3;

    // As shares of the error that the run could reach, which is about one over the root of the plan: what a region must
    // add to keep the search going, and what all must add to change the density.
    private const double Fruitful = 0.01;
    private const double Material = 0.1;

    // The overlap of two regions is a smaller share of the event than this, unless the event is hardly rare.
    private const double LeastMajor = 0.005;

    // A search that was cut short while it still found regions allows for this many more like its last few.
    private const int SupposedUnfound = 50;
    private const int LastFew = 3;
    private const int MostRegions = 400;

    // A region as wide as this across its normal reaches round to the opposite side by itself.
    private const double Surrounding = 2;

    private readonly Prober _prober;
    private readonly TracedRegions _regions;
    private readonly SearchRandom _random;
    private readonly DiscreteTilt _tilt;
    private readonly Setting _setting;
    private readonly int[] _free;
    private readonly List<(Region Region, TracedRegions.Find Find)> _traced = [];
    private readonly Candidates _candidates;
    private Deflation _deflation;
    private (int Traces, int Evaluations) _fruitless;

    /// <param name="prober">The search's.</param>
    /// <param name="regions">With the fitted density.</param>
    /// <param name="score">The distance of a half-space that is as likely as the event seems, in this setting.</param>
    /// <param name="setting">Of the switches that a search for cut sets has dealt with.</param>
    public RegionSearch(Prober prober, TracedRegions regions, double score, Setting setting)
    {
        (_prober, _regions, _setting) = (prober, regions, setting);
        (_random, _tilt) = (new(prober.Inputs.Key.With(-5).With(prober.Spent)), new(prober.Inputs, setting.Columns));
        _free = [.. Enumerable.Range(0, prober.Dimensions).Except(setting.Columns)];
        _candidates = new(prober, _random, setting, score, Known.FirstOrDefault());
        _deflation = Deflate();
    }

    private enum Stage
    {
        /// <summary>Starts from known points of the event that the density hardly draws.</summary>
        Uncovered,

        /// <summary>Follows the margin from near the origin, where a curved one is best followed.</summary>
        Near,

        /// <summary>Looks for hits far out, to find a region that a gentler term or a plateau hides.</summary>
        Far,

        /// <summary>Looks between the known regions, where holding those back may have hidden another.</summary>
        Gaps,
    }

    private enum Finding
    {
        Nothing,
        Region,
        Unaffordable,
    }

    /// <summary>Whether the first density missed enough to need the regions' components.</summary>
    public bool HasFoundMore { get; private set; }

    /// <summary>Whether it had to stop with a candidate that it could not follow.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>
    /// Roughly the contribution of the regions that it did not find, as a share of those that are known.
    /// </summary>
    public double Unfound
    {
        get
        {
            // The trace that could not be afforded counts as one. After others, the candidate may be of a known region
            // too.
            bool hasRepeats = _fruitless.Traces > 1;
            List<TracedRegions.Find> fruitful = [.. _traced.Select(entry => entry.Find).Where(IsFruitful)];
            return !WasCutShort || (hasRepeats && fruitful.Count <= 1) ? 0
                : fruitful.Count == 0 ? 1
                : SupposedUnfound * fruitful.TakeLast(LastFew).Average(find => find.Missed) / _regions.Whole;
        }
    }

    private double Error => _regions.Whole / Math.Sqrt(_prober.Plan);

    private bool AreAllFlat => _traced.TrueForAll(entry => entry.Region.IsFlat);

    /// <summary>The first density's normal components away from the origin, unless a switch is tripped.</summary>
    private IEnumerable<GaussianComponent> Known =>
        _regions.First.Components.OfType<GaussianComponent>()
            .Where(component => component.Square > 1 && _setting.Tripped.Length == 0);

    private bool IsSpent => _fruitless.Traces >= (HasFoundMore ? LeastFruitlessAmongMany : 1)
        && (_fruitless.Traces >= MostFruitless || _fruitless.Evaluations > FruitlessShare * _prober.Plan);

    /// <param name="hits">Of the first density's pilots.</param>
    /// <param name="particles">Of subset simulation.</param>
    public void Run(List<Point> hits, List<Point> particles)
    {
        if (_setting.Columns.Length == 0)
        {
            RunStage(Stage.Uncovered, 1, _ => UncoveredHit(_regions.SamplesAmong(hits, particles)) ?? LooseFit());
        }

        RunStage(Stage.Near, NearPatience, size => _candidates.Near(_deflation, size));
        if (_setting.Tripped.Length > 0 && !HasFoundMore)
        {
            return;
        }

        int patience = Math.Clamp((int)(FarShare * _prober.Plan), LeastFarPatience, MostFarPatience);
        RunStage(Stage.Far, patience, size => _candidates.Far(_deflation, size, seeksGaps: false));
        if (HasFoundMore && !(_deflation.LeavesRoom && AreAllFlat))
        {
            _deflation = Deflate(isLoose: true);
            RunStage(Stage.Gaps, patience, size => _candidates.Far(_deflation, size, seeksGaps: true));
        }
    }

    /// <summary>Follows candidates until some probes in a row give none, or too many traces add nothing.</summary>
    private void RunStage(Stage stage, int patience, Func<int, Point?> findCandidate)
    {
        // Each stage may try a trace, but where that is dear, one that adds nothing stands for the far stage too.
        _fruitless = stage == Stage.Far && !HasFoundMore ? _fruitless : default;

        // The first density has drawn an uncovered hit, and a known curved region gives candidates among the gaps, so
        // there an unfollowed candidate is a sign of an unknown region only once another has proved to be one.
        bool hasFound = false, isTelling = stage is Stage.Near or Stage.Far;
        for (int quiet = 0; quiet < (HasFoundMore ? 2 : 1) * patience && !IsSpent && !WasCutShort;)
        {
            int size = hasFound && quiet == 0 ? BusyBatch : Batch;
            if (_prober.Spent + size > _prober.EndOfProbes)
            {
                WasCutShort = quiet < patience && (stage == Stage.Near || hasFound);
                return;
            }

            Finding finding = findCandidate(size) is { } candidate ? Follow(candidate) : Finding.Nothing;
            (quiet, hasFound) = finding == Finding.Region ? (0, true) : (quiet + size, hasFound);
            WasCutShort = _regions.Finds.Count >= MostRegions
                || (finding == Finding.Unaffordable && (isTelling || (hasFound && stage == Stage.Gaps)));
        }
    }

    /// <summary>Traces the region of a candidate, and any opposite it.</summary>
    private Finding Follow(Point candidate)
    {
        int start = _prober.Spent;
        ModeMargin margin = _candidates.MarginOf(candidate);
        (Point point, int[] columns) = Support.At(margin, _candidates.DrawnIn(margin, candidate));
        columns = [.. columns.Intersect(_free)];
        bool isDiscrete = Array.Exists(columns, _tilt.IsDiscrete) && _setting.Tripped.Length == 0;
        Region? region = columns.Length == 0 ? null
            : isDiscrete ? _tilt.From(margin, point, columns)
            : new Tracer(margin, _random, _free).From(point, columns);
        region = region is null ? null : RingTracer.Through(region, margin) ?? region;
        if (region is null || !Enter(region))
        {
            _fruitless = (_fruitless.Traces + 1, _fruitless.Evaluations + _prober.Spent - start);
            return region is null && margin.IsExhausted ? Finding.Unaffordable : Finding.Nothing;
        }

        if (region.Lateral < Surrounding && new Tracer(margin, _random, _free).Opposite(region) is { } opposite)
        {
            Enter(opposite);
        }

        _fruitless = default;
        return Finding.Region;
    }

    private bool Enter(Region region)
    {
        TracedRegions.Find? find = _regions.Add(_setting.Apply(region));
        if (region.IsSettled || (find is not null && IsFruitful(find)))
        {
            _deflation.Hold(region, narrows: find is not null && IsMajor(find));
        }

        if (find is null)
        {
            return false;
        }

        _traced.Add((region, find));
        if (_setting.Tripped.Length == 0 && _regions.Surround(find) is { } whole)
        {
            _traced.Add((whole, _regions.Finds[^1]));
            _deflation.Hold(whole, narrows: true);
        }

        if (!HasFoundMore && _traced.Sum(entry => entry.Find.Missed) > Material * Error)
        {
            HasFoundMore = true;
            _prober.SetInterim(_prober.Interim.Value, _prober.Interim.Lower, _prober.MostPossible);
            _deflation = Deflate();
        }

        return IsFruitful(find);
    }

    private bool IsMajor(TracedRegions.Find find) => find.Contribution > LeastMajor * _regions.Whole;

    private bool IsFruitful(TracedRegions.Find find) => find.Missed > Fruitful * Error;

    /// <summary>
    /// Holds back what is known. Once the first density has proved to miss something, a component that was fitted to
    /// points may be a blend of regions, and one at a tangent may serve a curved region badly. Those are then traced
    /// afresh.
    /// </summary>
    private Deflation Deflate(bool isLoose = false)
    {
        var deflation = new Deflation(_random, _prober.Dimensions, _setting.Columns);
        bool trustsFits = !HasFoundMore && _regions.IsFirstSound;
        bool trustsTangents = !HasFoundMore || AreAllFlat;
        foreach (GaussianComponent component in Known.Where(
            component => component.IsTangent ? trustsTangents : trustsFits))
        {
            double length = Math.Sqrt(component.Square);
            deflation.Hold(Vectors.Scaled(component.Mean, 1 / length), length - (1 / length));
        }

        foreach ((Region region, TracedRegions.Find find) in _traced)
        {
            if (isLoose)
            {
                deflation.Hold(region.Normal, region.Distance);
            }
            else if (region.IsSettled || IsFruitful(find))
            {
                deflation.Hold(region, narrows: IsMajor(find));
            }
        }

        return deflation;
    }

    private Point? UncoveredHit(List<Point> samples)
    {
        // Their share of the event must repay a trace's share of the plan. The bounds are tuned.
        const double GradientsPerTrace = 4, Least = 0.02, Most = 0.2;
        double share = Math.Clamp(GradientsPerTrace * _prober.Dimensions / _prober.Plan, Least, Most);
        List<Point> uncovered = _regions.Uncovered(samples, _regions.Whole);
        return uncovered.Sum(point => point.Weight) > share * samples.Sum(point => point.Weight)
            ? _candidates.At(uncovered[_random.Below(uncovered.Count)].Z)
            : null;
    }

    /// <summary>
    /// The mean of a component that was fitted to points and draws most, if a traced one may do better.
    /// </summary>
    private Point? LooseFit()
    {
        // Tuned. A lower share would spend traces on components whose errors matter little.
        const double LeastShare = 0.3;
        Mixture first = _regions.First;
        return _regions.IsFirstEfficient || _regions.Finds.Count > 0 ? null : first.Components
            .Where((_, i) => first.Shares[i] > LeastShare).OfType<GaussianComponent>()
            .Where(component => !component.IsTangent)
            .Select(component => _candidates.At(component.Mean)).FirstOrDefault();
    }
}
