using McDsl.Estimators;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Posteriors;

// The order of the passes, and what is reported of them. After warm-up the moves never change, and the chains never
// meet; so each is a plain Metropolis-Hastings chain, and their spread is an error bar that allows for autocorrelation.
internal sealed partial class ChainDesign
{
    private const string FrozenName = "chains";

    // As shares of the evaluations that warm-up was sized for. Burn-in costs draws, and short passes cost time. Tuned.
    private const double BurnIn = 0.03;
    private const double ShortestPass = 0.08;

    // As a share of the draws so far. It bounds what an error target overshoots by, and keeps passes few.
    private const double Growth = 0.2;

    private PilotedReducer _draws = null!;
    private ChainHistory _history = null!;
    private Population _members = null!;
    private double _time = 1, _skipped;
    private EstimateWarnings _warnings;
    private (long Samples, EstimateWarnings Warnings) _verdict;

    public override double AutocorrelationTime => _time;

    private long StepsLeft => (_plan.Budget - LaidOut) / _plan.Chains;

    public override Estimate Amend(in Estimate blank) => blank.Warn(_verdict.Warnings) with
    {
        Samples = _verdict.Samples,
        EffectiveSamples = blank.EffectiveSamples / _time,
    };

    /// <summary>Takes the chains through their passes. Returns the reducer's summary, and the last headline.</summary>
    public (double[] Summary, Estimate Headline) Reduce(PilotedReducer reducer, Call call, Scheduler scheduler)
    {
        (_draws, _history) = (reducer, new(_plan.Chains, _inputs.Columns + 2));
        if (call.Thaw(FrozenName) is not { } frozen)
        {
            if (Tune(scheduler, call.ReplaysFirstRelease, out Estimate headline) is not { } warmed)
            {
                return (Unconverged(scheduler.Summary), headline);
            }

            call.Freeze(FrozenName, frozen = warmed.Pack());
        }

        // A silo has no journal, but its client has made these checks.
        TunedChains tuned = TunedChains.Unpack(frozen, _inputs.Columns, outputs.Length)
            ?? throw call.Journal!.Damaged("frozen");
        if (!tuned.Suits(_plan))
        {
            throw call.Journal!.Mismatch();
        }

        (_laidOut, _time, _skipped, _warnings) = ([.. tuned.Passes], tuned.Redundancy, tuned.Skipped, tuned.Warnings);
        _done = tuned.EvaluationsBeforeLastPass;
        if (tuned.CoversFarTails)
        {
            Map.CoverFarTails();
        }

        Calibrate(tuned.Pilot);
        return Draw(scheduler, tuned.States, tuned.Moves);
    }

    /// <summary>Warms the chains up. Returns null if the run ends first.</summary>
    private TunedChains? Tune(Scheduler scheduler, bool isFirstRelease, out Estimate headline)
    {
        var warmUp = new WarmUp(_plan, Map, _inputs.Columns, outputs.Length, _inputs.Key, isFirstRelease);
        do
        {
            _members = warmUp.Members;
            headline = Execute(scheduler, new(warmUp.Start, warmUp.Moves, (int)warmUp.Steps, null, Provisional), []);
            if (scheduler.HasEnded)
            {
                return null;
            }

            _skipped += ChainStage.Skipped(scheduler.Summary);
            warmUp.Learn(_stage.End(scheduler.Summary), ChainStage.Counts(scheduler.Summary));
        }
        while (warmUp.Steps > 0);

        // These steps let the chains forget the population that the moves were fitted to. With nowhere to start from,
        // they go on searching instead.
        (Moves moves, Population states) = warmUp.Finish();
        long steps = Math.Clamp(StepsFor(BurnIn) + (_done / 20 / _plan.Chains), 1, Math.Max(1, StepsLeft / 4));
        do
        {
            steps = Math.Min(moves.Power > 0 ? steps : StepsLeft, ChainStage.MostSteps);
            headline = Execute(scheduler, new(states, moves, (int)steps, null, Provisional), []);
            if (scheduler.HasEnded)
            {
                return null;
            }

            _skipped += ChainStage.Skipped(scheduler.Summary);
            states = _stage.End(scheduler.Summary);
        }
        while (moves.Power == 0);

        return new()
        {
            Expected = _plan.Expected,
            Passes = [.. _laidOut],
            Skipped = _skipped,
            Warnings = warmUp.Warnings,
            CoversFarTails = Map.CoversFarTails,
            Redundancy = warmUp.Redundancy,
            Moves = moves,
            States = states,
            Pilot = Population.Join([warmUp.Pool, states]).Finite(),
        };
    }

    private long StepsFor(double share) => (long)Math.Ceiling(share * _plan.Expected / _plan.Chains);

    private (double[] Summary, Estimate Headline) Draw(Scheduler scheduler, Population states, Moves moves)
    {
        double[] draws = [];
        for (long taken = 0, refinement = _draws.NextRefinement(_draws.PilotSamples); ;)
        {
            long steps = Math.Max(StepsFor(ShortestPass), (long)(Growth * (taken + (_done / _plan.Chains)) / 2));
            steps = Math.Min(StepsLeft < steps + (steps / 2) ? StepsLeft : steps, ChainStage.MostSteps);
            Estimate headline = Execute(scheduler, new(states, moves, (int)steps, _draws, Headline), draws);
            ReadOnlySpan<double> summary = scheduler.Summary;
            draws = summary[_stage.DrawsStart..].ToArray();
            taken += steps;
            if (scheduler.HasEnded)
            {
                bool hasDraws = taken > steps || ChainStage.Finished(summary) > 0;
                Judge(summary);
                return (hasDraws ? draws : Unconverged(summary), headline);
            }

            if (taken * _plan.Chains >= refinement)
            {
                Judge(summary);
                (draws, refinement) = (_draws.Refine(draws), _draws.NextRefinement(taken * _plan.Chains));
            }

            _history.Add(_stage, summary);
            _skipped += ChainStage.Skipped(summary);
            states = _stage.End(summary);
        }
    }

    private Estimate Headline(ChainStage stage, ReadOnlySpan<double> summary)
    {
        Judge(summary);
        return _draws.Headline(summary[stage.DrawsStart..]);
    }

    private void Judge(ReadOnlySpan<double> summary)
    {
        (bool agree, _time) = _history.Judge(_stage, summary);
        Population states = _stage.End(summary);
        Conclude(summary, agree && !Enumerable.Range(0, states.Count).Any(chain => Map.IsBeyondReach(states, chain)));
    }

    private void Conclude(ReadOnlySpan<double> summary, bool hasConverged) => _verdict = (
        _done + ((long)ChainStage.Finished(summary) * _stage.Steps),
        _warnings | (hasConverged ? 0 : EstimateWarnings.ChainsDisagree)
            | (_skipped + ChainStage.Skipped(summary) > 0 ? EstimateWarnings.SkippedSamples : 0));

    private Population MembersAfter(ChainStage stage, ReadOnlySpan<double> summary) =>
        stage.Moves.Purpose == StagePurpose.Evaluation ? _members : stage.End(summary);

    /// <summary>During warm-up, the population's mean output with no interval.</summary>
    private Estimate Provisional(ChainStage stage, ReadOnlySpan<double> summary)
    {
        Conclude(summary, hasConverged: false);
        Population usable = MembersAfter(stage, summary).Finite();
        double mean = usable.Count > 0 ? SampleMoments.Of(usable.Output(0), out _).Mean : double.NaN;
        return Amend(new Estimate { Confidence = _draws.Plan.Confidence }.Unknown(mean));
    }

    /// <summary>
    /// For a run that ends before its first draw: the population as one replicate, which gives no interval.
    /// </summary>
    private double[] Unconverged(ReadOnlySpan<double> summary)
    {
        Conclude(summary, hasConverged: false);
        Population usable = MembersAfter(_stage, summary).Finite();
        Paths?.Add(0, -1, usable);
        _time = Math.Max(1, usable.Count);
        Calibrate(usable);
        var values = new BlockValues();
        values.Rent(usable.Outputs);
        for (int output = 0; output < usable.Outputs; output++)
        {
            usable.Output(output).CopyTo(values.Output(output));
        }

        var draws = new double[_draws.SummaryLength];
        var scratch = new double[_draws.ScratchColumns * BlockValues.Stride];
        _draws.Summarize(default(Block) with { Count = usable.Count }, values, scratch, draws);
        values.Return();
        return draws;
    }

    private void Calibrate(Population states)
    {
        Population usable = states.Finite();
        int outputsStart = usable.Dimensions * usable.Stride;
        Span<double> values = usable.Data.AsSpan(outputsStart, usable.Outputs * usable.Stride);
        double[] columns = [.. new double[usable.Stride], .. values];
        _draws.Calibrate(new Pilot(_draws.Plan, columns, usable.Stride, usable.Count));
    }
}
