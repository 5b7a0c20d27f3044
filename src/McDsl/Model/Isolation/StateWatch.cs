using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace McDsl.Model;

/// <summary>
/// Keeps threads apart if code that the generator could not see writes to the objects that copies of a model share. The
/// first turn is taken alone. After each, the objects are compared with how they were; once they differ, every turn is
/// taken alone, and any that overlapped the change is taken again. It serves all the runs that use one instance at
/// once.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "It lives as long as its model.")]
internal sealed class StateWatch
{
    // Together these keep a comparison to some microseconds.
    private const int MostBytes = 1 << 17;
    private const int MostBytesOfAnArray = 1 << 13;
    private const int MillisecondsBetweenChecks = 20;

    private static readonly ConditionalWeakTable<object, StateWatch> Watches = [];

    private readonly ReaderWriterLockSlim _turns = new(LockRecursionPolicy.SupportsRecursion);
    private readonly Lock _gate = new();
    private readonly List<(object Live, object Before, int Bytes)> _watched = [];
    private Action? _restore;
    private int _members;
    private volatile bool _isTried;
    private volatile bool _hasChanged;

    /// <param name="model">The user's instance.</param>
    /// <param name="inPlace">
    /// Whether turns use that and not copies. All are then taken alone, and its fields are put back at the end.
    /// </param>
    public static StateWatch Join(object model, bool inPlace)
    {
        StateWatch watch = Watches.GetValue(model, static _ => new StateWatch());
        lock (watch._gate)
        {
            if (watch._members++ == 0)
            {
                watch.Remember(model, inPlace);
            }
        }

        return watch;
    }

    public void Leave()
    {
        lock (_gate)
        {
            if (--_members == 0)
            {
                _watched.Clear();
                _restore?.Invoke();
                _restore = null;
            }
        }
    }

    public Turn Begin(CancellationToken cancellation)
    {
        // A model may start a run of itself, which is then part of the turn that it has.
        if ((_watched.Count == 0 && !_hasChanged) || _turns.IsReadLockHeld || _turns.IsWriteLockHeld)
        {
            return default;
        }

        while (true)
        {
            bool isShared = MayShare;
            bool entered = isShared
                ? _turns.TryEnterReadLock(MillisecondsBetweenChecks)
                : _turns.TryEnterWriteLock(MillisecondsBetweenChecks);
            if (entered)
            {
                if (isShared == MayShare)
                {
                    return new(this, isShared);
                }

                Exit(isShared);
            }

            cancellation.ThrowIfCancellationRequested();
        }
    }

    public bool HasChanged()
    {
        foreach ((object live, object before, int bytes) in _watched)
        {
            // The collector may move an object between the reading of two references to it, so look twice.
            if (_hasChanged || (Differ(live, before, bytes) && Differ(live, before, bytes)))
            {
                return _hasChanged = true;
            }
        }

        return false;
    }

    private bool MayShare => _isTried && !_hasChanged;

    private static bool Differ(object live, object before, int bytes) =>
        !MemoryMarshal.CreateReadOnlySpan(ref Data(live), bytes)
            .SequenceEqual(MemoryMarshal.CreateReadOnlySpan(ref Data(before), bytes));

    // An object's fields begin where any class's only field would.
    private static ref byte Data(object value) => ref value is Array array
        ? ref MemoryMarshal.GetArrayDataReference(array)
        : ref Unsafe.As<StrongBox<byte>>(value).Value;

    private void Remember(object model, bool inPlace)
    {
        (_isTried, _hasChanged) = (false, inPlace);
        if (inPlace)
        {
            _restore = Restorer(model);
            return;
        }

        int total = 0;
        foreach (object live in new ObjectGraph(model).Objects.Skip(1).Where(part => part is not Delegate))
        {
            (object before, int bytes) = live is Array array ? Start(array) : (ObjectGraph.Clone(live), SizeOf(live));
            if (bytes > 0 && (total += bytes) <= MostBytes)
            {
                _watched.Add((live, before, bytes));
            }
        }
    }

    private static Action Restorer(object model)
    {
        object saved = ObjectGraph.Clone(model);
        return () => Array.ForEach(
            ObjectGraph.FieldsOf(model.GetType()), field => field.SetValue(model, field.GetValue(saved)));
    }

    // The sum of the fields' sizes, to a whole word, is at most the object's size, unless some overlap.
    private static int SizeOf(object live)
    {
        int sum = ObjectGraph.FieldsOf(live.GetType())
            .Where(field => !field.DeclaringType!.IsExplicitLayout)
            .Sum(field => RuntimeHelpers.SizeOf(field.FieldType.TypeHandle));
        return (sum + IntPtr.Size - 1) & -IntPtr.Size;
    }

    /// <summary>A copy of an array, or of the start of a long one.</summary>
    private static (object Before, int Bytes) Start(Array array)
    {
        int size = RuntimeHelpers.SizeOf(array.GetType().GetElementType()!.TypeHandle);
        int length = Math.Min(array.Length, MostBytesOfAnArray / size);
        int[] lengths = [length, .. Enumerable.Repeat(1, array.Rank - 1)];
        Array before = Array.CreateInstanceFromArrayType(array.GetType(), lengths);
        Array.Copy(array, before, length);
        return (before, length * size);
    }

    private void Exit(bool isShared)
    {
        if (isShared)
        {
            _turns.ExitReadLock();
        }
        else
        {
            _turns.ExitWriteLock();
        }
    }

    /// <summary>One thread's leave to run the model.</summary>
    public readonly struct Turn(StateWatch? watch, bool isShared) : IDisposable
    {
        /// <summary>Whether other threads may be running it too.</summary>
        public bool IsShared => isShared;

        public void Dispose()
        {
            if (watch is not null && !isShared)
            {
                watch.HasChanged();
                watch._isTried = true;
            }

            watch?.Exit(isShared);
        }
    }
}
