using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;

namespace McDsl.Execution;

/// <summary>
/// A call's passes, in order. An estimator is a fixed function of its passes' summaries, so a call that is given the
/// recorded ones comes back to where it was, with no model evaluation and no code of its own for that. What a search
/// has found takes the place of its passes, and a result that of all, so neither depends on how it was reached.
/// </summary>
internal sealed class Journal : IDisposable
{
    // For what no pass gives a length to: the frozen searches together, and a result.
    private const int MostUnpackedMegabytes = 250;

    // The last save has no later one to fall back on.
    private const int LastSaveAttempts = 3;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Call _call;
    private readonly CheckpointFile _file;
    private readonly RunState _state;
    private readonly Stopping _stopping;
    private SavedRun _saved;
    private EndedPass? _justEnded;
    private Estimate _headline;
    private long _savedAt = Stopwatch.GetTimestamp();
    private int _passes;
    private bool _isOutOfTime;
    private bool _isUnsaved;

    // A file of version 1 stays as it is until there is new work to keep, so that release 0.1.0 can still read it.
    private bool _leavesFileAlone;

    private Journal(Call call, CheckpointFile file, RunState state, SavedRun saved)
    {
        (_call, _file, _state, _saved, _leavesFileAlone) = (call, file, state, saved, saved.IsVersion1);
        _stopping = Stopping.Of(call.Plan.Options);
        HasSameStopping = saved.Stopping == _stopping;
        Resumption = new(saved.MayStopEarly, IsFirstRelease: saved.Origin is null, Read("frozen", Thaw));
        call.Notice((EstimateWarnings)saved.Notices);
    }

    public Resumption Resumption { get; }

    /// <summary>Whether the recorded passes were made with this call's budget and error target.</summary>
    public bool HasSameStopping { get; }

    public bool IsSaveDue => Stopwatch.GetElapsedTime(_savedAt) >= Interval;

    /// <summary>Why the latest save failed, if it did.</summary>
    public CheckpointException? SaveFault { get; private set; }

    /// <summary>Takes hold of the run's checkpoint, and reads what it has.</summary>
    /// <exception cref="CheckpointException">It cannot serve this run.</exception>
    public static Journal Open(Call call)
    {
        var file = new CheckpointFile(call.Plan.Options.Checkpoint!);
        try
        {
            SavedRun? saved = file.Load();
            var state = new RunState(call);
            RunIdentity identity = RunIdentity.Of(call, state);
            bool isEmpty = saved is null or { Current: null, Ended: [], Frozen: null, Result: null };

            // The first release compared less, and what it began may go on as it would have.
            if (state.Obstacle is { } obstacle && (isEmpty || saved!.Origin is not null))
            {
                throw new CheckpointException(
                    file.Path, $"cannot tell a change of {obstacle}, and the answer may depend on it. {Marks.Advice}");
            }

            string? difference = saved is { IsVersion1: true }
                ? saved.Identity.DifferenceFrom(RunIdentity.OfFirstRelease(call))
                : saved?.Identity.DifferenceFrom(identity, overlooksMissing: true);
            if (difference is not null)
            {
                throw new CheckpointException(file.Path, Mismatches.ExplainIdentity(difference, saved!, Origin.Here));
            }

            // A file that cannot be written should fail the run now, and not after its first work.
            if (isEmpty)
            {
                RunOptions options = call.Plan.Options;
                saved = new(identity, Stopping.Of(options), options.MayStopEarly, [], null, Origin.Here);
                file.Save(saved);
                return new(call, file, state, saved);
            }

            file.RequireWritable();
            return new(call, file, state, saved! with { Identity = identity });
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
        if (_justEnded is not null && !_isOutOfTime)
        {
            _saved = _saved with { Ended = [.. _saved.Ended, _justEnded], Current = null };
        }

        _justEnded = null;
        int pass = _passes++;
        return _isOutOfTime ? default : pass < _saved.Ended.Count ? (_saved.Ended[pass], null) : (null, _saved.Current);
    }

    /// <summary>Records how far the present pass has come.</summary>
    public void Record(OpenPass state)
    {
        if (!_isOutOfTime)
        {
            _leavesFileAlone &= _saved.Current is { } known && state.Blocks == known.Blocks
                && state.Leftover == known.Leftover;
            (_saved, _isUnsaved) = (_saved with { Stopping = _stopping, Current = state, Result = null }, true);
        }
    }

    /// <summary>
    /// Records the outcome of the present pass. What follows one that ran out of time cannot be repeated.
    /// </summary>
    public void EndPass(EndedPass outcome, in Estimate headline)
    {
        (_justEnded, _headline) = (outcome, headline);
        _isOutOfTime |= headline.Warnings.Has(EstimateWarnings.TimeLimitReached);
    }

    /// <summary>Replaces the passes so far with what they found. Any that are recorded after them stay.</summary>
    public void Freeze(string search, double[] state)
    {
        if (_isOutOfTime)
        {
            return;
        }

        bool usedCurrent = _passes > _saved.Ended.Count;
        _saved = _saved with
        {
            Frozen = new(_saved.Frozen ?? []) { [search] = Packing.Pack(state) },
            Ended = [.. _saved.Ended.Skip(_passes)],
            Current = usedCurrent ? null : _saved.Current,
        };
        (_passes, _justEnded, _isUnsaved) = (0, null, true);
    }

    /// <summary>Gives the result of a finished run with this call's options, and reports it as progress.</summary>
    public bool TryGetResult<TResult>([NotNullWhen(true)] out TResult? result)
    {
        if (!HasSameStopping || _saved.Result is not { } stored)
        {
            result = default;
            return false;
        }

        result = Read("result", () => UnpackJson<TResult>(stored.Value))!;
        Estimate headline = Read("result", () => UnpackJson<Estimate>(stored.Headline));
        _call.Plan.Options.Progress?.Report(new() { Estimate = headline, Fraction = 1 });
        return true;
    }

    /// <summary>Records the call's result, unless a time limit shaped it, and makes the last save.</summary>
    /// <returns>Whether the file now has all of the call's work.</returns>
    public bool Finish<TResult>(TResult result)
    {
        bool wasHurried = result is Estimate estimate && estimate.Warnings.Has(EstimateWarnings.TimeLimitReached);
        if (!_isOutOfTime && !wasHurried && !_leavesFileAlone)
        {
            _saved = _saved with { Stopping = _stopping, Result = new(PackJson(result), PackJson(_headline)) };
            _isUnsaved = true;
        }

        Save();
        for (int attempt = 1; SaveFault is not null && attempt < LastSaveAttempts; attempt++)
        {
            Thread.Sleep(Pause);
            Save();
        }

        _isUnsaved = false;
        return SaveFault is null;
    }

    /// <summary>A save that fails leaves its <see cref="SaveFault"/>, and the next makes up for it.</summary>
    public void Save()
    {
        try
        {
            if (_isUnsaved && !_leavesFileAlone)
            {
                foreach (string written in _state.FindWritten())
                {
                    _saved.Identity.Parameters.Remove(written);
                }

                // A loose target is a fault of this call's options, and not of the work.
                _file.Save(_saved with { Notices = (int)(_call.Notices & ~EstimateWarnings.LooseTarget) });
                (_isUnsaved, SaveFault) = (false, null);
            }
        }
        catch (CheckpointException fault)
        {
            SaveFault = fault;
        }

        _savedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>Unpacks a part of a recorded pass, which must have the length that the present pass gives it.</summary>
    public double[] Unpack(byte[] packed, int count, string key) => Read(key, () => Packing.Unpack(packed, count));

    /// <summary>The error for a recorded pass or a frozen search that is not a start of the present run.</summary>
    public CheckpointException Mismatch() =>
        new(_file.Path, Mismatches.Explain(_saved, HasSameStopping, Origin.Here));

    /// <summary>The error for a part of the file that no run could have written.</summary>
    public CheckpointException Damaged(string key, Exception? cause = null) => new(
        _file.Path, $"is damaged in \"{key}\". {cause?.Message}".TrimEnd() + " Delete it to start again.", cause);

    public void Dispose() => _file.Dispose();

    private static byte[] PackJson<T>(T value) =>
        Packing.Pack(JsonSerializer.SerializeToUtf8Bytes(value, ResultJson.InfoOf<T>()));

    private static T UnpackJson<T>(byte[] packed)
    {
        Measure(packed, 0);
        using Stream json = Packing.Inflate(packed);
        return JsonSerializer.Deserialize(json, ResultJson.InfoOf<T>()) ?? throw new JsonException("It is null.");
    }

    private static int Measure(byte[]? packed, long bytesBefore)
    {
        long most = (MostUnpackedMegabytes * 1_000_000L) - bytesBefore;
        long length = Packing.Measure(packed ?? throw new InvalidDataException("It is null."), most);
        return length <= most
            ? (int)length
            : throw new InvalidDataException($"It inflates beyond the limit of {MostUnpackedMegabytes} MB.");
    }

    private Dictionary<string, double[]>? Thaw()
    {
        long total = 0;
        return _saved.Frozen?.ToDictionary(search => search.Key, search =>
        {
            int bytes = Measure(search.Value, total);
            total += bytes;
            return Packing.Unpack(search.Value, bytes / sizeof(double));
        });
    }

    private T Read<T>(string key, Func<T> unpack)
    {
        try
        {
            return unpack();
        }
        catch (Exception fault) when (fault is InvalidDataException or JsonException)
        {
            throw Damaged(key, fault);
        }
    }
}
