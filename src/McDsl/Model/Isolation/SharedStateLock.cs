using System.Runtime.CompilerServices;

namespace McDsl.Model;

/// <summary>Lets one run at a time use a class of model that writes to shared state. A run may nest another.</summary>
internal readonly struct SharedStateLock : IDisposable
{
    private const int MillisecondsBetweenChecks = 20;

    private static readonly ConditionalWeakTable<Type, Lock> Locks = [];

    private readonly Lock _held;

    private SharedStateLock(Lock held) => _held = held;

    public static SharedStateLock Enter(Type model, CancellationToken cancellation)
    {
        Lock gate = Locks.GetValue(model, static _ => new Lock());
        while (!gate.TryEnter(MillisecondsBetweenChecks))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return new(gate);
    }

    public void Dispose() => _held.Exit();
}
