using System.Collections.Concurrent;
using McDsl.Clustering;

namespace McDsl.Tests;

/// <summary>Clusters in which only some silos serve models, or have the package at all.</summary>
public sealed class MixedClusterTests : IDisposable
{
    private static readonly ListedSilo Bare = new("bare", "lacks the package.", CanRelay: false);
    private static readonly ListedSilo Idle = new("idle", "serves no models.", CanRelay: true);

    private readonly Network _network = new();

    public void Dispose() => _network.Dispose();

    [Fact]
    public void OneGatewayInTwentyIsEnoughAndIsFoundOnlyOnce()
    {
        // As in Orleans, each new route takes the next gateway.
        ConcurrentDictionary<Guid, int> gateways = [];
        _network.Relays = route => gateways.GetOrAdd(route, _ => gateways.Count % 20) == 19;
        _network.Bystanders = [Bare, Idle];
        Serve("a");
        Serve("b");
        Results.AssertAsLocal(new Hooked(), "MeanOfSquare", _network.Options);
        Results.AssertAsLocal(new Hooked(), "QuantilesOfSquare", _network.Options);
        Assert.Equal(20, gateways.Count);
    }

    [Fact]
    public void ARunWaitsForTheFirstSiloThatServes()
    {
        _network.Bystanders = [Bare, Idle];
        int calls = 0;
        _network.Relays = _ =>
        {
            if (Interlocked.Increment(ref calls) == 2)
            {
                Serve("late");
            }

            return true;
        };
        Results.AssertAsLocal(new Hooked(), "MeanOfSquare", _network.Options);
    }

    [Fact]
    public void ARunWaitsForItsSiloToRestartThoughTheOthersHaveRefused()
    {
        _network.Add("other", 1, models => models.Serve<Steady>());
        Serve("first");
        _network.Carry = (silo, request, deliver) =>
        {
            if (silo == "first")
            {
                _network.Remove(silo);

                // Two lists without it, the first of which the client has surely acted on.
                int lists = 0;
                _network.Relays = route =>
                {
                    if (route == _network.ProvenRoute && Interlocked.Increment(ref lists) == 2)
                    {
                        Serve("again");
                    }

                    return true;
                };
                throw new IOException();
            }

            return deliver(request);
        };
        Results.AssertAsLocal(new Hooked(), "MeanOfSquare", _network.Options);
    }

    [Fact]
    public void WhenPatienceRunsOutTheErrorSaysWhatEachSiloLacks()
    {
        _network.Bystanders = [Bare, Idle];
        var mailbox = new Mailbox(TimeProvider.System);
        var roster = new Roster(new(_network, patience: TimeSpan.FromTicks(1)), mailbox);
        roster.Refresh();
        mailbox.Open(Wait.Longest);
        Results.AssertRefused(
            () => roster.RequireSilo("Beam", checkpoint: null),
            "No silo is left to run Beam",
            "The silo bare lacks the package.",
            "The silo idle serves no models.");
    }

    [Fact]
    public void WithNoGatewayThatHasThePackageTheErrorSaysSo()
    {
        _network.Relays = _ => false;
        var mailbox = new Mailbox(TimeProvider.System);
        var roster = new Roster(new(_network, patience: TimeSpan.FromTicks(1)), mailbox);
        roster.Refresh();
        mailbox.Open(Wait.Longest);
        Results.AssertRefused(
            () => roster.RequireSilo("Beam", checkpoint: null),
            $"reach one that has version {JobOrder.OwnVersion} of the package",
            "The gateway cannot read the call.");
    }

    private void Serve(string name) => _network.Add(name, 1, models => models.Serve<Hooked>());
}
