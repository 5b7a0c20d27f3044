using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using McDsl.Runtime;
using static System.FormattableString;

namespace McDsl.Checkpoints;

/// <summary>
/// A call's passes, in order. An estimator is a fixed function of its passes' summaries, so a call that is given the
/// recorded ones comes back to where it was, with no model evaluation and no code of its own for that.
/// </summary>
internal sealed class Journal : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly CheckpointFile? _file;
    private readonly Stopping _stopping;
    private SavedRun _saved;
    private EndedPass? _justEnded;
    private long _savedAt = Stopwatch.GetTimestamp();
    private int _passes;
    private bool _isFrozen;

    private Journal(CheckpointFile? file, SavedRun saved, Stopping stopping) =>
        (_file, _saved, _stopping, HasSameStopping) = (file, saved, stopping, saved.Stopping == stopping);

    public Resumption Resumption => new(_saved.MayStopEarly);

    /// <summary>Whether the recorded passes were made with this call's budget and error target.</summary>
    public bool HasSameStopping { get; }

    public bool IsSaveDue => _file is not null && Stopwatch.GetElapsedTime(_savedAt) >= Interval;

    /// <summary>Takes hold of the run's checkpoint, and reads what it has.</summary>
    /// <exception cref="CheckpointException">It cannot serve this run.</exception>
    public static Journal Open(Run run)
    {
        var file = new CheckpointFile(run.Options.Checkpoint!);
        try
        {
            (RunIdentity identity, Stopping stopping) = (RunIdentity.Of(run), Stopping.Of(run.Options));
            if (file.Load() is not { } saved)
            {
                // A file that cannot be written should fail the run now, and not after its first work.
                file.Save(saved = new(identity, stopping, run.Options.MayStopEarly, [], null));
            }

            bool isEmpty = saved is { Current: null, Ended: [] };
            return saved.Identity.DifferenceFrom(identity) is { } difference
                ? throw new CheckpointException(file.Path, $"is for {difference}. Delete it, or name another file.")
                : new(file, isEmpty ? saved with { MayStopEarly = run.Options.MayStopEarly } : saved, stopping);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Moves on to the next pass, and gives what is recorded of it: all, a part or nothing.</summary>
    public (EndedPass? Ended, OpenPass? Open) BeginPass()
    {
        if (_justEnded is not null && !_isFrozen)
        {
            _saved = _saved with { Ended = [.. _saved.Ended, _justEnded], Current = null };
        }

        _justEnded = null;
        int pass = _passes++;
        return _isFrozen ? default : pass < _saved.Ended.Count ? (_saved.Ended[pass], null) : (null, _saved.Current);
    }

    /// <summary>Records how far the present pass has come.</summary>
    public void Record(OpenPass state)
    {
        if (!_isFrozen)
        {
            _saved = _saved with { Stopping = _stopping, Current = state };
        }
    }

    /// <summary>
    /// Records the outcome of the present pass. What follows one that ran out of time cannot be repeated.
    /// </summary>
    public void EndPass(EndedPass outcome, bool inTime) => (_justEnded, _isFrozen) = (outcome, _isFrozen || !inTime);

    /// <summary>Replaces the passes so far with what they found.</summary>
    public void Freeze(string search, double[] state)
    {
    }

    /// <summary>Gives the result of a finished run with this call's options.</summary>
    public bool TryGetResult<TResult>([NotNullWhen(true)] out TResult? result)
    {
        result = default;
        return false;
    }

    /// <summary>Records the call's result.</summary>
    public void Finish<TResult>(TResult result)
    {
    }

    public void Save()
    {
        _file?.Save(_saved);
        _savedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>The error for a recorded pass that is not a start of the present one.</summary>
    public CheckpointException Mismatch()
    {
        Stopping old = _saved.Stopping;
        string target = (old.AbsoluteError is { } absolute ? Invariant($", AbsoluteError = {absolute}") : "")
            + (old.RelativeError is { } relative ? Invariant($", RelativeError = {relative}") : "");
        return new(_file!.Path, HasSameStopping
            ? "holds draws from another random stream, as another version of McDsl may have. Finish it with that"
                + " version, or delete it."
            : Invariant($"is for Samples = {old.Samples}{target}, and this method cannot go on from there to")
                + " the present options. Use those, or name another file.");
    }

    public void Dispose() => _file?.Dispose();
}
