using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Markov chains. A stage of the layout is a pass, and a block is the steps that one vector of chains takes in it. The
/// layout grows pass by pass, and ends in a stage that stands for the rest of the budget.
/// </summary>
internal sealed partial class ChainDesign(string[] outputs, bool skips) : SteppedDesign
{
    private List<(int Blocks, int Length)> _laidOut = [];
    private ChainPlan _plan;
    private InputSet _inputs = null!;
    private ChainStage _stage = null!;

    // The evaluations before the present pass.
    private long _done;

    public ScoreMap Map { get; private set; } = null!;

    /// <summary>Where to keep the draws, if anywhere.</summary>
    public PathStore? Paths { get; set; }

    /// <summary>The evaluations up to the end of the present pass.</summary>
    private long LaidOut => _laidOut.Sum(laid => (long)laid.Blocks * laid.Length);

    public override void Plan(in DesignRequest request)
    {
        RequireQuantiles(request, "[Metropolis]");
        (_plan, _inputs, Map) = (ChainPlan.Of(request), request.Inputs, new(request.Inputs));
        Structure = new(Replicates: _plan.Chains);
        Layout.Add(1, _plan.Budget);
    }

    public override void Fill(Batch batch, BlockValues values)
    {
        Walker walker = WalkerOf(batch.Block);
        walker.Propose();
        Map.Fill(walker.Offered, batch);
        for (int column = 0; column < _inputs.Columns; column++)
        {
            batch.Column(column)[_stage.Lanes..].Clear();
        }
    }

    public override bool TrySummarize(Worker worker, Batch batch, in Block block, RunClock? clock, Span<double> summary)
    {
        Walker walker = WalkerOf(block);
        using DrawRecorder? recorder = _stage.Draws is null ? null : new(_stage, worker, walker.Current, block, Paths);
        long skipped = 0;
        for (int step = 0; step < _stage.Steps; step++)
        {
            if (clock is { IsOutOfTime: true })
            {
                return false;
            }

            long first = block.FirstSample + ((long)step * _stage.Lanes);
            Block samples = block with { FirstSample = first, Count = _stage.Lanes };
            walker.Propose();
            Map.Load(walker.Offered, batch, samples);
            worker.Evaluate(samples, 0, samples.Count);
            skipped += Collect(worker.Values, walker.Offered);
            walker.Decide();
            if (recorder?.Record(summary) == false && !skips)
            {
                throw NotFinite(walker.Current, batch, samples);
            }
        }

        recorder?.Finish(summary);
        _stage.WriteEnd(summary, (int)block.Series * _stage.Lanes, walker, skipped);
        return true;
    }

    /// <summary>Copies the model's values to the points, and counts the likelihoods that are to be skipped.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int Collect(BlockValues values, Population points)
    {
        for (int output = 0; output < points.Outputs; output++)
        {
            values.Output(output)[..points.Count].CopyTo(points.Output(output));
        }

        int skipped = 0;
        Span<double> logs = points.LogLikelihoods, logWeights = values.LogWeights, logPriors = points.LogPriors;
        for (int lane = 0; lane < logs.Length; lane++)
        {
            skipped += double.IsFinite(logs[lane]) ? 0 : 1;
            logs[lane] = double.IsFinite(logs[lane] + logPriors[lane]) ? logWeights[lane] : double.NegativeInfinity;
        }

        return skipped;
    }

    // A checkpoint also asks for the start of blocks from earlier passes.
    private Walker WalkerOf(in Block block) => new(
        _stage.Moves,
        _stage.Start,
        (int)(block.Series % _stage.Blocks) * _stage.Lanes,
        _stage.Lanes,
        _inputs.Key,
        block.Index);

    private SampleException NotFinite(Population states, Batch batch, in Block samples)
    {
        Map.Load(states, batch, samples);
        (int lane, int output) = Enumerable.Range(0, states.Count * states.Outputs)
            .Select(place => Math.DivRem(place, states.Outputs))
            .First(found => !double.IsFinite(states.Output(found.Remainder)[found.Quotient]));
        return SampleFailure.NotFinite(outputs[output], batch, lane, states.Output(output)[lane]);
    }

    /// <summary>
    /// Makes a stage the present one, and runs it. Its summary starts from that of the draws before it.
    /// </summary>
    private Estimate Execute(Scheduler scheduler, ChainStage stage, ReadOnlySpan<double> earlierDraws)
    {
        _done = LaidOut;
        _stage = stage;
        Map.Cover(stage.Moves.Ranges);
        _laidOut.Add((stage.Blocks, stage.Lanes * stage.Steps));
        Layout.Clear();
        _laidOut.ForEach(laid => Layout.AddWhole(laid.Blocks, laid.Length));
        long end = Layout.Blocks;
        Layout.Add(1, (_plan.Budget - Layout.Samples) / _plan.Chains * _plan.Chains);
        double[] earlier = earlierDraws.IsEmpty ? [] : [.. new double[stage.DrawsStart], .. earlierDraws];
        return scheduler.Execute(this, stage, new Pass(end - stage.Blocks, end, earlier));
    }
}
