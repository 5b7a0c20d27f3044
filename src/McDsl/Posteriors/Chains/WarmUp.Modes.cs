namespace McDsl.Posteriors;

// Runs the search for lost modes as stages, and brings what it finds into the population and the proposal.
internal sealed partial class WarmUp
{
    // Of the expected evaluations. More finds more modes before it must warn, and costs draws. Tuned.
    private const double MostSearchShare = 0.25;

    // The share of the population that goes to the lost peaks whatever their masses, and the share that stays. A mode
    // that chains cannot leave then holds some, and R-hat shows it.
    private const double SpreadShare = 1.0 / 8;

    // Enough for nearly every member to take an independence proposal, and for the tuner to see how those do.
    private const int StepsAfterSearch = 5;

    private readonly Survey _survey = new();
    private Peak[] _peaks = [];
    private PointCluster[] _peakTerms = [];
    private bool _hasSearchedModes;

    /// <summary>What the result must warn of, however well the chains mix.</summary>
    public EstimateWarnings Warnings { get; private set; }

    private void SearchModes()
    {
        _hasSearchedModes = true;
        long limit = Math.Min((long)(MostSearchShare * _plan.Expected), (_plan.Budget - _searched - _used) / 2);
        if (ModeSearch.IsWorthwhile(limit, _members.Dimensions))
        {
            var search = new ModeSearch(_plan, limit, _members, new(Known));
            (Moves resumed, long steps, Action<Population> next) = (Moves, Steps, _next);
            Probe(search, search.Run(_survey, _map, _key).GetEnumerator(), () =>
            {
                (Start, Moves, Steps, _next) = (_members, resumed, steps, next);
                Adopt(search);
            });
        }
    }

    /// <summary>Plans a stage that evaluates the next points of a search, or else ends that.</summary>
    private void Probe(ModeSearch search, IEnumerator<Population> requests, Action end)
    {
        if (!requests.MoveNext() || search.Spent + ChainPlan.RoundUp(requests.Current.Count) > search.Limit)
        {
            end();
            return;
        }

        // A member stands in for each point that is out of range, and fills the last vector.
        Population points = requests.Current;
        bool[] isWithin = [.. Enumerable.Range(0, points.Count).Select(i => points.IsWithin(Moves.Ranges, i))];
        Start = Population.Join([points, _members.Pick([0])]).Pick(
        [
            .. Enumerable.Range(0, ChainPlan.RoundUp(points.Count))
                .Select(i => i < points.Count && isWithin[i] ? i : points.Count),
        ]);
        (Moves, Steps) = (Moves with { Purpose = StagePurpose.Evaluation }, 1);
        search.Spent += Start.Count;
        _next = evaluated =>
        {
            points.Copy(evaluated, 0, 0, points.Count);
            for (int i = 0; i < points.Count; i++)
            {
                points.LogLikelihoods[i] = isWithin[i] ? points.LogLikelihoods[i] : double.NegativeInfinity;
            }

            Probe(search, requests, end);
        };
    }

    private void Adopt(ModeSearch search)
    {
        (_peaks, Warnings) = (search.Peaks, search.IsUnfinished ? EstimateWarnings.SeparateModes : 0);
        bool isExact = WeighPeaks(_members), hasLost = Array.Exists(_peaks, peak => peak.IsLost);
        if (hasLost)
        {
            Populate();
            _peakTerms = isExact ? _peakTerms : PeakTerms.ByLikelihood(_peaks, new(Known), _members);
            _settled.Clear();

            // The new modes' clusters must be fitted however long the search took, in up to a third of what is left.
            long forgiven = Math.Max(0, _used - ((_plan.Budget - _searched - _used) / 3));
            (_searched, _used) = (_searched + forgiven, _used - forgiven);
            _drift = Drift.Of(_members, _members, 1);
        }

        if (hasLost || isExact)
        {
            (Steps, _next) = (StepsAfterSearch, Settle);
        }

        Moves = Tuned(1, 1);
    }

    /// <summary>Moves members to the lost peaks, and gives each a cluster for the fit to start from.</summary>
    private void Populate()
    {
        // A mode with heavy tails is wider than its peak suggests, and the lost ones may well be like the known.
        double[][] squares = Array.ConvertAll(_peaks, peak => peak.Distances(_members));
        double widening = Enumerable.Range(0, _members.Count).Select(i => squares.Min(square => square[i]))
            .Order().ElementAt(_members.Count / 2) / _members.Dimensions;
        (Peak Peak, double Share)[] lost = [.. _peaks.Zip(PeakTerms.Shares(_peaks)).Where(pair => pair.First.IsLost)];
        List<Population> parts = [];
        foreach ((Peak peak, double share) in lost)
        {
            double taken = (share * (1 - (2 * SpreadShare))) + (SpreadShare / lost.Length);
            parts.Add(peak.Point.Pick(new int[(int)(taken * _members.Count)]));
            _clusters = [.. _clusters, Widened(peak, taken, Math.Max(1, widening))];
        }

        int kept = _members.Count - parts.Sum(part => part.Count);
        parts.Add(_members.Pick([.. Enumerable.Range(0, kept).Select(i => i * _members.Count / kept)]));
        Pool = Start = _members = Population.Join(parts);
    }

    /// <summary>
    /// Judges the fitted clusters on points that are new to them. Returns whether the peaks are exact.
    /// </summary>
    private bool WeighPeaks(Population points)
    {
        bool isExact = PeakTerms.AreExact(_peaks, points);
        _peakTerms = isExact ? PeakTerms.ByMass(_peaks) : PeakTerms.ByLikelihood(_peaks, new(Known), points);
        return isExact;
    }

    private static PointCluster Widened(Peak peak, double weight, double factor)
    {
        Gaussian shape = peak.Shape.With(peak.Shape.Mean, (i, j) => factor * peak.Shape[i, j]);
        return new(weight, shape, shape);
    }
}
