using McDsl.Clustering;
using McDsl.Tests.FirstRelease;

namespace McDsl.Tests;

/// <summary>A client's checkpoint decides which passes a call makes, so silos must learn what it holds.</summary>
public sealed class ResumptionTests : IDisposable
{
    private readonly Network _network = new();
    private readonly Folder _folder = new();
    private JobOptions _sent;

    public ResumptionTests()
    {
        _network.Add("a", 2, models => models.Serve<Rod>().Serve<Spring>().Serve<Laws>().Serve<Outage>());
        _network.Carry = (_, request, deliver) =>
        {
            _sent = request.Order?.Options ?? _sent;
            return deliver(request);
        };
    }

    public void Dispose()
    {
        _network.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("autobias.early", typeof(Rod), "ProbabilityOfFailure", 3000)]
    [InlineData("autobias.late", typeof(Rod), "ProbabilityOfFailure", 3000)]
    [InlineData("chains.early", typeof(Spring), "MeanOfChained", 6000)]
    [InlineData("chains.late", typeof(Spring), "MeanOfChained", 6000)]
    [InlineData("laws.late", typeof(Laws), "MeanOfPlain", 2100)]
    [InlineData("outage-latin.late", typeof(Outage), "MeanOfLatin", 2100)]
    public void AFileOfTheFirstReleaseResumesAsItDoesLocally(string file, Type model, string estimator, long samples)
    {
        string Resume(string copy, Cluster cluster)
        {
            File.Copy(
                Path.Combine(Repository.Root, $"tests/McDsl.Tests/Checkpoints/FirstRelease/Stored/{file}.json"),
                _folder[copy]);
            var options = new RunOptions { Samples = samples, Seed = 7, Checkpoint = _folder[copy], Cluster = cluster };
            return Results.Of(Activator.CreateInstance(model), estimator, options);
        }

        Assert.Equal(Resume("local", null), Resume("remote", _network.Cluster));
        Assert.True(_sent.IsFirstRelease);
    }

    [Theory]
    [InlineData(typeof(Rod), "ProbabilityOfFailure")]
    [InlineData(typeof(Spring), "MeanOfChained")]
    public void SilosGoOnFromAFrozenSearch(Type type, string estimator)
    {
        object model = Activator.CreateInstance(type);
        var options = new RunOptions { Samples = 20_000, Threads = 1 };
        Meter.Reset();
        Results.Of(model, estimator, options);
        long nearTheEnd = Meter.Count * 195 / 100;

        using var cancellation = new CancellationTokenSource();
        Meter.OnCount = count =>
        {
            if (count == nearTheEnd)
            {
                cancellation.Cancel();
            }
        };
        options = options with { Checkpoint = _folder["run.json"] };
        Assert.ThrowsAny<OperationCanceledException>(() => Results.Of(model, estimator, options, cancellation.Token));
        Meter.OnCount = null;

        Results.AssertAsLocal(model, estimator, options with { Cluster = _network.Cluster });
        Assert.NotEmpty(_sent.Frozen);
    }
}
