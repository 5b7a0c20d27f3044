namespace McDsl.Tests;

/// <summary>Collections whose order depends on hash codes, or on how they were filled.</summary>
public sealed class HashOrderTests : IDisposable
{
    private readonly Network _network = new();

    public HashOrderTests() => _network.Add("a", 1, models => models.Serve<Listing>());

    public void Dispose() => _network.Dispose();

    // Small frozen collections are of other classes.
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(11)]
    [InlineData(400)]
    public void ACollectionThatTravelsKeepsItsOrder(int count) =>
        Results.AssertAsLocal(Listing.Of(count), "MeanOfValue", _network.Options with { Samples = 2 });

    /// <summary>Needs silos with other hash codes, so it is a part of <see cref="ProcessTests"/>.</summary>
    internal static void AssertOnOtherProcesses(RunOptions options)
    {
        options = options with { Samples = 4 };
        Results.AssertAsLocal(Listing.Of(3), "MeanOfValue", options);
        Results.AssertAsLocal(Listing.Of(100), "MeanOfValue", options);
        Results.AssertAsLocal(new Hashed(), "MeanOfLookups", options);
        Results.AssertAsLocal(new Hashed(), "MeanOfWholeKeys", options);
        (string Output, string Cause)[] refused =
        [
            ("Static", "ImmutableDictionary in Hashed.Loads"), ("Set", "ImmutableHashSet in Hashed.Tags"),
            ("View", "in Hashed.Viewed"), ("Values", "in Hashed.Values"),
            ("Shared", "ConcurrentDictionary in Hashed.Shared"), ("Table", "Hashtable in Hashed._table"),
            ("Identities", "FrozenSet in Hashed._byIdentity"), ("Records", "in Hashed._byRecord"),
            ("Deferred", "that the model makes"), ("New", "that the model makes"), ("Tuples", "that the model makes"),
            ("Uncompared", "ImmutableHashSet that the model makes"),
        ];
        Assert.All(refused, sum => Results.AssertRefused(
            () => Results.Of(new Hashed(), $"MeanOfSumOf{sum.Output}", options), "in another order", sum.Cause));
    }
}
