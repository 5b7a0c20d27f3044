using System.Diagnostics;

namespace McDsl.Tests;

/// <summary>Stands still until its watch is started, so that no time-out depends on how busy the machine is.</summary>
internal sealed class StoppedClock : TimeProvider
{
    public Stopwatch Watch { get; } = new();

    public override long GetTimestamp() => Watch.ElapsedTicks;
}
