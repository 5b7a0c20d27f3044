using System.Runtime.CompilerServices;

namespace McDsl.Tests;

/// <summary>Tests wait for events and never for times, so that a busy machine only slows them.</summary>
internal static class Wait
{
    public static readonly TimeSpan Longest = TimeSpan.FromMinutes(2);

    public static void Until(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = null)
    {
        for (long end = Environment.TickCount64 + (long)Longest.TotalMilliseconds; !holds(); Thread.Sleep(5))
        {
            Assert.True(Environment.TickCount64 < end, $"It never came about that {what}.");
        }
    }

    // Tests block threads of the pool that Orleans needs too, and the pool grows slowly.
    [ModuleInitializer]
    internal static void WidenThePool() => ThreadPool.SetMinThreads(24, 24);
}
