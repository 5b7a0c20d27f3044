using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>One thread's part in a run: it draws samples and evaluates the kernel on them.</summary>
[SuppressMessage("Design", "CA1001", Justification = "End releases the timer, with all else that a pass holds.")]
internal sealed partial class Worker(Call call, Kernel kernel, LoopDeadline? deadline = null)
{
    private readonly Batch _batch = new();
    private AlignedBuffer _scratch;
    private MarginLoop? _margins;
    private Design? _design;
    private Reducer _reducer = null!;
    private int _skippableOutputs;
    private long _vectorFailures;

    public Kernel Kernel => kernel;

    public BlockValues Values { get; } = new();

    /// <summary>Whether the model has proved cheap, so that whole blocks are being handed out.</summary>
    public bool IsQuick { get; set; }

    public SummaryTree Tree { get; } = new();

    public void Begin(Design design, Reducer reducer)
    {
        End();
        (_design, _reducer) = (design, reducer);
        bool skips = call.Plan.Options.OnNonFinite == NonFinite.Skip || reducer.ForgivesFailures;
        _skippableOutputs = Math.Max(skips ? reducer.SkippableOutputs : 0, reducer.OutputsCheckedByDesign);
        _batch.Rent(call.Inputs, kernel.CarriedColumns);
        _margins = reducer.Modes > 0 ? _margins ?? new MarginLoop(call, _timer) : null;
        Values.Rent(_margins is null ? kernel.Outputs.Length : 2 * reducer.Modes);

        // Pooled memory may hold anything, and weights that no design writes would carry it into a checkpoint.
        if (call.Journal is not null)
        {
            Values.LogWeights.Clear();
            Values.LogVolumes.Clear();
        }

        _scratch.Rent(reducer.ScratchColumns * BlockValues.Stride);
        kernel.Bind(call.Plan.Model, call.Inputs);
        if (call.Plan.Traits.Has(KernelTraits.Translated))
        {
            kernel.PrepareVectors();
        }
    }

    public void End()
    {
        if (_design is not null)
        {
            (_design, _notices) = (null, 0);
            _timer.Dispose();
            _batch.Return();
            Values.Return();
            _scratch.Return();
            kernel.Bind(null, null);
        }
    }

    /// <summary>Fills <see cref="Values"/> for a block's samples from one index up to another.</summary>
    /// <exception cref="SampleException">For the first of those that fails.</exception>
    [MethodImpl(Lanes.EachBlock)]
    public void Evaluate(in Block block, int from, int to)
    {
        _batch.Cancellation = call.Plan.Cancellation;
        while (from < to)
        {
            call.Plan.Cancellation.ThrowIfCancellationRequested();
            while (_batch.StepToward(block, from))
            {
                _design!.Fill(_batch, Values);
                _reducer.Observe(_batch);
            }

            int end = Math.Min(to, _batch.Start + _batch.Rows);
            try
            {
                EvaluateBatch(from, end);
            }
            catch (LoopStoppedException stopped)
            {
                throw Explain(stopped);
            }

            from = end;
        }
    }

    /// <summary>Draws a block's first batch and evaluates nothing. The next evaluation draws afresh.</summary>
    public Batch DrawStart(in Block block)
    {
        // A run that has just been cancelled does this to save itself.
        _batch.Cancellation = default;
        _batch.Forget();
        _batch.StepToward(block, 0);
        _design!.Fill(_batch, Values);
        _batch.Forget();
        return _batch;
    }

    /// <summary>
    /// Evaluates and summarises a whole block. A stepped design gives up if the clock, if any, runs out.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    public bool TryReduce(in Block block, RunClock? clock, Span<double> summary)
    {
        if (_design is SteppedDesign stepped)
        {
            return stepped.TrySummarize(this, _batch, block, clock, summary);
        }

        Evaluate(block, 0, block.Count);
        Summarize(block, Values, summary);
        return true;
    }

    public void Summarize(in Block block, BlockValues values, Span<double> summary) =>
        _reducer.Summarize(block, values, _scratch.Span, summary);

    [MethodImpl(Lanes.EachBlock)]
    private void EvaluateBatch(int from, int to)
    {
        if (Values.Outputs == 0)
        {
            Check(from, to);
        }
        else if (_margins is not null)
        {
            RequireLoopsToEnd(from, to);
            EvaluateScalars(from, to);
        }
        else if (call.Plan.Traits.Has(KernelTraits.Translated))
        {
            EvaluateVectors(from, to);
            if (kernel.TakeNotices() is not EstimateWarnings.None and var notices)
            {
                PassOn(notices, from, to);
            }
        }
        else
        {
            EvaluateScalars(from, to);
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    private void EvaluateVectors(int from, int to)
    {
        try
        {
            RunWithinLimits(from, to);
        }
        catch (Exception exception) when (!IsStop(exception) && _reducer.MostLoopTrips is null)
        {
            FindFailure(from, to, exception);
            return;
        }

        Check(from, to);
    }

    private void RunVectorLoop(int from, int to)
    {
        int start = _batch.Start;
        if (call.Plan.Traits.Has(KernelTraits.Masked))
        {
            bool hasWeights = call.Inputs.IsBiased || double.IsFinite(_weightFloor);
            ReadOnlySpan<double> logWeights = hasWeights ? Values.LogWeights[start..] : [];
            RowMasks.MarkActive(_batch.Column(Batch.ActiveColumn), from - start, to - start, logWeights, _weightFloor);
        }

        // The loop stores whole vectors, which would spoil the finished samples that share the first one.
        int aligned = from & -Lanes.Count, finished = from - aligned;
        Span<double> kept = finished == 0 ? [] : stackalloc double[finished * Values.Outputs];
        for (int output = 0; finished > 0 && output < Values.Outputs; output++)
        {
            Values.Output(output)[aligned..from].CopyTo(kept[(output * finished)..]);
        }

        try
        {
            kernel.EvaluateVectors(_batch, ref Values.Output(0)[start], from - start, to - start);
        }
        finally
        {
            for (int output = 0; finished > 0 && output < Values.Outputs; output++)
            {
                kept.Slice(output * finished, finished).CopyTo(Values.Output(output)[aligned..]);
            }
        }
    }

    /// <summary>Halves a range in which the vector loop threw, until the sample that did is alone.</summary>
    private void FindFailure(int from, int to, Exception exception)
    {
        if (to - from > 1)
        {
            long thrown = _vectorFailures++;
            int middle = (from + to) / 2;
            EvaluateVectors(from, middle);
            EvaluateVectors(middle, to);
            if (_vectorFailures == thrown + 1 && exception is not ScalarFallback.Signal)
            {
                throw SampleFailure.Unrepeatable(kernel.Outputs[0], _batch, from, to, exception);
            }

            return;
        }

        // The model's own method has the last word, and gives the user their own stack trace.
        _vectorFailures++;
        EvaluateScalars(from, to);
        if (exception is not ScalarFallback.Signal && !_reducer.ForgivesFailures)
        {
            throw SampleFailure.Threw(kernel.Outputs[0], _batch, from, exception);
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    private void EvaluateScalars(int from, int to)
    {
        var range = new ScalarRange(_batch, Values, from, to, _skippableOutputs, call.Plan.Cancellation)
        {
            Margins = _margins,
            IsQuick = IsQuick,
            HasLikelihood = call.Plan.Method.IsPosterior,
        };
        try
        {
            while (!TryEvaluate(ref range))
            {
                Values.Output(0)[range.Index++] = double.NaN;
            }
        }
        catch (Exception exception) when (!IsStop(exception))
        {
            // A sample before it may have failed more quietly.
            Check(from, range.Index);
            throw SampleFailure.Threw(kernel.Outputs[range.Output], _batch, range.Index, exception);
        }

        call.Plan.Cancellation.ThrowIfCancellationRequested();
        Check(from, range.End);
    }

    [MethodImpl(Lanes.EachBlock)]
    private bool TryEvaluate(ref ScalarRange range)
    {
        try
        {
            kernel.EvaluateScalars(ref range);
            return true;
        }
        catch (Exception exception) when (!IsStop(exception) && _reducer.ForgivesFailures)
        {
            return false;
        }
    }

    private bool IsStop(Exception exception) => exception is LoopStoppedException
        || (exception is OperationCanceledException && call.Plan.Cancellation.IsCancellationRequested);

    /// <summary>
    /// Zeroes the outputs of samples that have no weight, and fails on the first value that is not finite.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    private void Check(int from, int to)
    {
        bool biased = call.Inputs.IsBiased;
        if (biased && !RowMasks.AllFinite(Values.LogWeights[from..to]))
        {
            ZeroExcluded(from, to);
        }

        if (call.Plan.Method.IsPosterior)
        {
            Likelihood.Weigh(Values, from, to, biased);
        }

        int first = to, culprit = 0;
        for (int output = _skippableOutputs; output < Values.Outputs; output++)
        {
            Span<double> column = Values.Output(output);
            if (!RowMasks.AllFinite(column[from..first]))
            {
                (first, culprit) = (from, output);
                while (double.IsFinite(column[first]))
                {
                    first++;
                }
            }
        }

        if (first < to)
        {
            throw SampleFailure.NotFinite(kernel.Outputs[culprit], _batch, first, Values.Output(culprit)[first]);
        }
    }

    private void ZeroExcluded(int from, int to)
    {
        Span<double> logWeights = Values.LogWeights[from..to];
        for (int output = 0; output < Values.Outputs; output++)
        {
            RowMasks.ZeroExcluded(Values.Output(output)[from..to], logWeights);
        }

        int unusable = RowMasks.FindUnusableWeight(logWeights);
        if (unusable >= 0)
        {
            throw SampleFailure.BadWeight(
                kernel.Outputs is [var first, ..] ? first : "The model", _batch, from + unusable);
        }
    }
}
