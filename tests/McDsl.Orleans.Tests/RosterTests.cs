using McDsl.Clustering;

namespace McDsl.Tests;

public class RosterTests
{
    [Fact]
    public void PatienceRunsOutOnlyWhileTheClientWaits()
    {
        var clock = new Clock();
        using var network = new Network();
        var roster = new Roster(new(network, patience: TimeSpan.FromSeconds(30)), new(clock));
        void Look(int times, int millisecondsApart)
        {
            for (int i = 0; i < times; i++)
            {
                clock.Milliseconds += millisecondsApart;
                roster.RequireSilo("Beam", checkpoint: null);
            }
        }

        // Ten minutes at a breakpoint, and then 29 seconds of waiting.
        Look(1, 600_000);
        Look(725, 40);
        Results.AssertRefused(() => Look(50, 40), "none has served it for 30 s");
    }

    private sealed class Clock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
