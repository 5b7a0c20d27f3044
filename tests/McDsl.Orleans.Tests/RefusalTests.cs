using System.Text;
using McDsl.Clustering;

namespace McDsl.Tests;

/// <summary>A silo whose code differs is played by changing what the client says of its own.</summary>
public sealed class RefusalTests : IDisposable
{
    private readonly Network _network = new();

    public RefusalTests() => _network.Add("a", 1, models => models.Serve<Everything>().Serve<Laden>());

    public void Dispose() => _network.Dispose();

    [Fact]
    public void OtherCodeIsRefused() =>
        Refuses(order => order with { Code = "0" }, "another version of the code of McDsl.Tests.Everything");

    [Fact]
    public void OtherFieldsAreRefused() =>
        Refuses(order => order with { State = order.State with { Shape = "0" } }, "its fields differ");

    [Fact]
    public void AnotherVersionIsRefused() => Refuses(order => order with { Version = "0.0.1" }, "the client has 0.0.1");

    [Fact]
    public void AParameterThatDidNotArriveIsNamed() =>
        Refuses(
            order => order with { Parameters = new(order.Parameters) { ["Spread"] = "0" } },
            "another value of the parameter Spread");

    [Fact]
    public void OtherDrawsAreRefused() =>
        Refuses(order => order with { Options = order.Options with { Seed = 1 } }, "draws other samples");

    [Theory]
    [InlineData("System.Text.StringBuilder")]
    [InlineData("McDsl.Tests.Hooked")]
    public void OnlyAListedNameIsServed(string name) =>
        Refuses(order => order with { Model = name }, $"does not serve {name}");

    [Theory]
    [InlineData("Plain")]
    [InlineData("MeanOfPlainAsync")]
    public void OnlyAnEstimatorIsCalled(string name) =>
        Refuses(order => order with { Estimator = name }, $"without {name}");

    [Fact]
    public void AFieldCannotNameAClassThatTheModelDoesNotLeadTo()
    {
        Alter(order =>
        {
            byte[] bytes = [.. order.State.Bytes], stranger = Encoding.UTF8.GetBytes(typeof(Hooked).FullName);
            stranger.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("McDsl.Tests.Circle"u8)));
            return order with { State = order.State with { Bytes = bytes } };
        });
        Results.AssertRefused(
            () => Laden.Full().MeanOfTotal(_network.Options), "McDsl.Tests.Hooked, which this silo does not accept");
    }

    [Fact]
    public void OneSiloThatRefusesLeavesTheRunToTheOthers()
    {
        _network.Add("b", 1, models => models.Serve<Hooked>());
        Results.AssertAsLocal(new Hooked(), "MeanOfSquare", _network.Options);
    }

    [Fact]
    public void AFactoryThatFailsIsQuoted()
    {
        _network.Add("a", 1, models => models.Serve<Hooked>(_ => throw new IOException("No licence.")));
        Results.AssertRefused(() => new Hooked().MeanOfSquare(_network.Options), "IOException: No licence.");
    }

    [Fact]
    public void AFactoryMustMakeANewInstance()
    {
        var only = new Hooked();
        _network.Add("a", 1, models => models.Serve(_ => only));
        new Hooked().MeanOfSquare(_network.Options);
        Results.AssertRefused(() => new Hooked().MeanOfSquare(_network.Options), "a new instance");
    }

    private void Alter(Func<JobOrder, JobOrder> change) => _network.Carry = (_, request, deliver) =>
        deliver(request.Order is null ? request : request with { Order = change(request.Order) });

    private void Refuses(Func<JobOrder, JobOrder> change, string words)
    {
        Alter(change);
        Results.AssertRefused(
            () => new Everything().MeanOfPlain(_network.Options), "No silo will run", "The silo a ", words);
    }
}
