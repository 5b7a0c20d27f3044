using System.Diagnostics;
using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>
/// Takes a design's blocks through the kernel and a reducer, until they run out, the error target is met or time is up.
/// Timing decides only how blocks are shared among threads; what is computed is fixed by the seed and the options.
/// </summary>
internal sealed partial class Scheduler
{
    private const int MostThreads = 1024;

    // With this few samples of code that we cannot see, a lone first one may be much of the run.
    private const int FewSamplesPerThread = 16;

    private readonly Call _call;
    private readonly WorkerPool _pool;
    private readonly RunClock _clock = new();
    private readonly Pace _pace = new();
    private readonly SummaryTree _tree = new();
    private readonly BlockRound _round;
    private readonly Window _window;
    private Design _design = null!;
    private BlockLayout _layout = null!;
    private Reducer _reducer = null!;
    private double[] _total = [];
    private ErrorTarget _target;
    private Pass _pass;
    private long _nextTest;
    private int _threads;
    private bool _knowsPace;
    private bool _isUnsaved;

    public Scheduler(Call call, WorkerPool pool)
    {
        (_call, _pool) = (call, pool);
        _round = new BlockRound(pool, _clock);
        _window = new Window(pool, _clock, _pace, SaveAndReportIfDue);
    }

    /// <summary>The summary of the samples so far.</summary>
    public ReadOnlySpan<double> Summary
    {
        get
        {
            if (_replayed is not null)
            {
                return _replayed;
            }

            Span<double> total = _total.AsSpan(0, _reducer.SummaryLength);
            _tree.Total(total);
            if (_window.Leftover > 0)
            {
                Span<double> leftover = _tree.Next();
                _window.SummarizeLeftover(leftover);
                _reducer.Merge(total, leftover);
            }

            return total;
        }
    }

    /// <summary>
    /// Whether the last pass ended its design: at its last block, at the error target or at the time limit.
    /// </summary>
    public bool HasEnded { get; private set; }

    /// <summary>
    /// Runs a design to its end, and returns the reducer's headline with any warnings about how it ended. A pass that
    /// stops short of that end returns nothing. The time limit counts from the call's first pass.
    /// </summary>
    public Estimate Execute(Design design, Reducer reducer, Pass pass = default)
    {
        bool sharesState = _call.Plan.Traits.Has(KernelTraits.SharesState);
        _threads = sharesState ? 1 : Math.Min(_call.Plan.Options.Threads ?? Environment.ProcessorCount, MostThreads);
        _threads = Math.Min(_threads, new BatchSize(_call.Inputs, _call.Kernel.CarriedColumns).MostThreads);

        // Other runs of the model touch the same state. A silo takes the lock for each piece of work instead.
        using SharedStateLock? held = sharesState && _call.Role is null
            ? SharedStateLock.Enter(_call.Plan.Model.GetType(), _call.Plan.Cancellation)
            : null;
        Begin(design, reducer, pass);
        return _call.Role is { } role ? ExecuteInCluster(role) : ExecuteBegun();
    }

    /// <summary>Saves the call's last pass, and lets go of the run.</summary>
    public void Release()
    {
        bool saves = _isUnsaved;
        _window.Close();
        _clock.Stop();
        (_knowsPace, _isUnsaved, _replayed, _beforeLastBlock, _pass) = (false, false, null, null, default);
        _target = default;
        if (saves)
        {
            _call.Journal!.Save();
        }
    }

    private Estimate ExecuteBegun() =>
        _call.Journal is { } journal ? ExecuteRecorded(journal) : ExecuteLive(isResumed: false);

    private Estimate ExecuteLive(bool isResumed)
    {
        SetOff(isResumed);
        bool hasTarget = _call.Plan.Options.HasErrorTarget;
        while (true)
        {
            long testBlock = _layout.BlocksHolding(_nextTest, wholeStages: _design.Structure.Replicates > 0);
            bool inTime = Advance(Math.Min(testBlock, _pass.EndBlock ?? testBlock));
            HasEnded = !inTime || _tree.Blocks == testBlock;
            if (!HasEnded)
            {
                return default;
            }

            Estimate estimate = _reducer.Headline(Summary);
            estimate = hasTarget ? _target.Remember(estimate) : estimate;
            bool isSound = _reducer.MayStopOn(estimate), isMet = hasTarget && isSound && _target.IsMetBy(estimate);
            if (isMet || !inTime || _tree.Blocks == _layout.Blocks)
            {
                EstimateWarnings ending = (inTime ? 0 : EstimateWarnings.TimeLimitReached)
                    | (hasTarget && !isMet ? EstimateWarnings.TargetNotMet : 0);
                estimate = estimate with { Warnings = estimate.Warnings | ending };
                _clock.Report(estimate, 1);
                return estimate;
            }

            _nextTest = _target.NextTest(estimate, isSound);
        }
    }

    private void Begin(Design design, Reducer reducer, Pass pass)
    {
        (_design, _layout, _reducer, _pass, _replayed) = (design, design.Layout, reducer, pass, null);
        if (_total.Length < reducer.SummaryLength)
        {
            _total = new double[reducer.SummaryLength];
        }

        _tree.Reset(reducer);
        _tree.Skip(pass.FirstBlock, pass.Earlier.Span);
        _pool.Begin(design, reducer);
        _window.Close();
        _window.Open(_layout, _tree);
        _target = new ErrorTarget(_call.Plan.Options) { Doubts = pass.FirstBlock > 0 ? _target.Doubts : default };
        _nextTest = _call.Plan.Options.HasErrorTarget ? ErrorTarget.FirstTest : _layout.Samples;
        if (_call.Plan.Options.HasErrorTarget && pass.FirstBlock > 0)
        {
            Estimate earlier = reducer.Headline(Summary);
            _nextTest = _target.NextTest(earlier, reducer.MayStopOn(earlier));
        }
    }

    /// <summary>Starts the clock, and learns what a sample costs.</summary>
    private void SetOff(bool isResumed)
    {
        double resumedShare = (_layout.SamplesBefore(_tree.Blocks) + _window.Leftover) / (double)_layout.Samples;
        _clock.Start(_call.Plan.Options, resumedShare);
        Dispatcher?.Begin(Shared);
        if (Dispatcher is not null || (_pass.FirstBlock > 0 && _knowsPace))
        {
            return;
        }

        bool wholeVectors = _reducer.Modes == 0
            && (_call.Plan.Traits & (KernelTraits.Translated | KernelTraits.CallsLanes)) == KernelTraits.Translated;
        _pace.Reset(wholeVectors ? Lanes.Count : 1, _call.Inputs.Columns);
        _knowsPace = true;

        // A probe must not pass a point at which the run could end, nor finish a block whose values are to be kept.
        bool mayProbe = _design.MaySliceBlocks && !isResumed && _pass.FirstBlock == 0
            && (_call.Journal is null || _layout.Blocks > 1);
        if (mayProbe && (wholeVectors || _layout.Samples > FewSamplesPerThread * _threads))
        {
            _window.Probe();
        }
    }

    /// <summary>Brings the tree up to a number of blocks, unless time runs out first.</summary>
    private bool Advance(long end)
    {
        bool keepsLast = _call.Journal is not null && _design.MaySliceBlocks
            && end == _layout.Blocks && _tree.Blocks < end;
        Dispatcher?.Aim(end, keepsLast);
        return keepsLast ? AdvanceOverLastBlock() : AdvanceTo(end);
    }

    private bool AdvanceTo(long end, bool keepsValues = false)
    {
        while (_tree.Blocks < end)
        {
            long done = _layout.SamplesBefore(_tree.Blocks), left = _layout.SamplesBefore(end) - done;
            if (_clock.IsOutOfTime && done + _window.Leftover > 0)
            {
                return false;
            }

            if (Dispatcher is { } dispatcher)
            {
                dispatcher.Collect(end);
            }
            else if ((_pace.IsSlow && _design.MaySliceBlocks) || _window.Leftover > 0 || keepsValues)
            {
                RunWindow(end, _pace.ThreadsFor(left, _threads));
            }
            else
            {
                RunRound(end, done, left);
            }

            _call.Plan.Cancellation.ThrowIfCancellationRequested();
            SaveAndReportIfDue();
        }

        return true;
    }

    private void RunWindow(long end, int threads)
    {
        if (_window.Leftover == 0)
        {
            _window.Close();
            _window.Open(_layout, _tree);
        }

        // Enough blocks that threads seldom wait at the window's end; but a cheap model leaves it at once.
        long blocks = _pace.IsSlow ? Math.Min(2 * threads, 64) : 1;
        _window.Run(Math.Min(end, _tree.Blocks + blocks), _pace.IsSlow ? threads : 1);
    }

    private void RunRound(long end, long done, long left)
    {
        // A round grows by steps, since the pace so far may rest on a few samples.
        long samples = Math.Min(left, Math.Min(32 * done, _pace.RoundSamples * _threads));
        if (!_design.MaySliceBlocks)
        {
            samples = Math.Clamp((long)_threads * _layout[_tree.Blocks].Count, samples, left);
        }

        int threads = _pace.ThreadsFor(samples, _threads);
        long blocks = Math.Max(threads, (long)Math.Ceiling((end - _tree.Blocks) * ((double)samples / left)));
        long started = Stopwatch.GetTimestamp();
        _round.Run(_layout, _reducer, _tree, Math.Min(end, _tree.Blocks + blocks), threads);
        _pace.Record(_layout.SamplesBefore(_tree.Blocks) - done, (Stopwatch.GetTimestamp() - started) * threads);
    }

    private void SaveAndReportIfDue()
    {
        if (_call.Journal is { IsSaveDue: true } journal)
        {
            SaveProgress(journal);
        }

        if (_clock.IsReportDue && _tree.Blocks < _layout.Blocks && (_tree.Blocks > 0 || _window.Leftover > 0))
        {
            Estimate estimate = _reducer.Headline(Summary);
            double expected = _call.Plan.Options.HasErrorTarget && _reducer.MayStopOn(estimate)
                ? Math.Min(_layout.Samples, new ErrorTarget(_call.Plan.Options).SamplesNeeded(estimate))
                : _layout.Samples;
            _clock.Report(estimate, Math.Min(0.999, estimate.Samples / expected));
        }
    }
}
