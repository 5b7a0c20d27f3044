using McDsl.Designs;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>
/// An error bar knows only the samples. This allows for what they are likely to have missed: a rare value of an input,
/// a far tail, or a step that a design has hidden from every replicate.
/// </summary>
internal sealed class BlindSpots
{
    // Beyond this many half-widths, an interval would rest more on a few probes than on the samples.
    private const double MostUnwarnedAllowance = 4;

    // An error target waits this many samples at most for rare inputs, and then ends with the warning.
    private const long LongestWait = 1 << 20;

    // Replicates of an output that is less skewed than this, such as an exponential, keep their coverage unaided.
    private const double HarmlessSkewness = 2.5;

    // Probes move one input at a time. An output that is more skewed than this may owe its tail to several at once, so
    // it gets the allowance for skew too: all of it at twice this.
    private const double ProbedSkewness = 5;

    // Set on Pareto, lognormal and singular outputs under Sobol points, so that under 7 % of runs miss unwarned.
    private const double TailSamples = 12;

    // Terms that are less continuous than this owe their skew to a step, which has no tail beyond it.
    private const double TailContinuity = 0.25;

    // A case that is more common than this comes in pairs in any run that is long enough to rank the inputs.
    private const double CommonCase = 0.1;

    private readonly Call _call;
    private readonly Survey _survey;
    private readonly DeclaredLaws _laws;
    private readonly Shortfall _shortfall = new();
    private Design _design = null!;
    private bool _wasProbed;

    public BlindSpots(Call call, Func<Kernel> createKernel) =>
        (_call, _survey, _laws) = (call, new(call, new ProbeRunner(call, createKernel)), new(call));

    /// <summary>Forgets the last call. Null where the samples come from a search, or from a posterior.</summary>
    public BlindSpots? For(Design design)
    {
        _design = design;
        _survey.Reset();
        _laws.Reset();
        bool applies = _call.Plan is { Event: null, Method.IsPosterior: false }
            && _call.Inputs.Columns > 0 && !_call.ReplaysFirstRelease;
        return applies ? this : null;
    }

    /// <summary>Lengthens an interval by what the figure may lack, and warns if that is much.</summary>
    /// <param name="figure">The mean of the integrand, to first order.</param>
    /// <param name="integrand">In the figure's unit.</param>
    /// <param name="designError">The standard error that the design leaves, before any control variate.</param>
    /// <param name="plainError">What it would be with independent samples.</param>
    /// <param name="shape">Of the integrand, if that is known.</param>
    public Estimate Allow(
        Estimate figure, in Integrand integrand, double designError, double plainError, in TermShape shape = default)
    {
        if (figure.Warnings.Has(EstimateWarnings.FewSamples) || !double.IsFinite(figure.HalfWidth))
        {
            return figure;
        }

        // An interval may already allow for a step that left no error at all.
        double error = Math.Max(figure.StandardError, figure.HalfWidth / 4);
        double draws = _design.DrawsOfEachInput(figure.Samples);
        _shortfall.Reset(draws, Math.Max(error, _design.MovesDraws ? plainError : designError));
        _wasProbed = _survey.TryFind(_design, figure.Samples, integrand, _shortfall);
        if (!_wasProbed)
        {
            figure = FromLawsAlone(figure, integrand, shape, draws);
        }

        figure = AllowForSkew(figure, shape, draws);
        (double below, bool isRareBelow) = _shortfall.Find(-1, error);
        (double above, bool isRareAbove) = _shortfall.Find(1, error);
        double doubtful = MostUnwarnedAllowance * figure.HalfWidth;
        bool isDoubtful = (isRareBelow && below > doubtful) || (isRareAbove && above > doubtful);
        return figure.Lengthen(below, above).Warn(isDoubtful ? EstimateWarnings.RareInputs : 0);
    }

    /// <summary>
    /// The share by which a Sobol index may be too high, if no pair of points has had an input's rare case in both.
    /// </summary>
    public double UnpairedShare(Input input, long pairs) =>
        _laws.RarestCaseOf(input) is < CommonCase and var p && pairs * p * p < Shortfall.MostExpected
            ? Shortfall.Margin * p
            : 0;

    /// <summary>
    /// The allowance for an input's heavy tail, as a share of the variance that it is seen to cause. It is 0 if the
    /// model was probed, for then <see cref="Allow"/> has measured that.
    /// </summary>
    public double HiddenShare(Input input, long samples) =>
        _wasProbed ? 0 : _laws.HiddenVariance(input, _design.DrawsOfEachInput(samples));

    /// <summary>Whether some input has a rare case that so many samples may well lack.</summary>
    public bool MayLackRareCase(long samples) => _design.DrawsOfEachInput(samples) < _laws.DrawsToMeetRareCases();

    /// <summary>The warnings of a headline, less one that no feasible number of samples would lift.</summary>
    public EstimateWarnings WorthWaitingFor(in Estimate headline)
    {
        bool waits = !headline.Warnings.Has(EstimateWarnings.RareInputs) || (_wasProbed
            ? headline.Samples < LongestWait
            : _design.DrawsOfEachInput(headline.Samples) < _laws.DrawsToMeetRareCases(LongestWait));
        return waits ? headline.Warnings : headline.Warnings & ~EstimateWarnings.RareInputs;
    }

    private Estimate FromLawsAlone(Estimate figure, in Integrand integrand, in TermShape shape, double draws)
    {
        // What is missed of an event is no more than its probability, which the interval allows for.
        bool misses = !integrand.IsEvent
            && (MayLackRareCase(figure.Samples) || (integrand.Power > 1 && _laws.HidesVariance(draws)));
        figure = figure.Warn(misses ? EstimateWarnings.RareInputs : 0);
        if (shape.IsKnown)
        {
            _laws.ReportSteps(_design, figure.Samples, shape, _shortfall);
        }

        return figure;
    }

    /// <summary>
    /// Each replicate has one point in a tail's last stratum. If that stratum makes up the error, the replicates are
    /// skewed however long they are, and those runs that met no extreme are both too low and too sure.
    /// </summary>
    private Estimate AllowForSkew(in Estimate figure, in TermShape shape, double draws)
    {
        if (!shape.IsKnown || _design.Structure.Replicates == 0 || _design.MovesDraws)
        {
            return figure;
        }

        double skewness = Math.Abs(shape.Skewness);
        double unprobed = !_wasProbed ? 1 : _call.Inputs.Columns == 1 ? 0 : (skewness / ProbedSkewness) - 1;
        double tail = (skewness - HarmlessSkewness) * shape.Deviation * TailSamples / draws
            * Math.Clamp(shape.Continuity / TailContinuity, 0, 1) * Math.Clamp(unprobed, 0, 1);
        return shape.Skewness > 0 ? figure.Lengthen(0, tail) : figure.Lengthen(tail, 0);
    }
}
