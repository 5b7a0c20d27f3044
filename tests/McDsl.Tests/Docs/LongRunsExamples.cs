using System.Text.Json;
using McDsl.Tests.Language;

namespace McDsl.Tests;

public partial class LongRunsExamples
{
    [Fact]
    public async Task ARunGoesOnFromItsFileAndItsResultCanBeSaved()
    {
        using var folder = new Folder();
        (string path, Shaft shaft, CancellationToken cancellationToken) = (folder["loose.json"], new(), default);

        var options = new RunOptions { RelativeError = 0.02, Checkpoint = path };
        Estimate rough = shaft.ProbabilityOfLoose(options);
        Estimate fine = shaft.ProbabilityOfLoose(options with { RelativeError = 0.005 });

        Estimate loose = await shaft.ProbabilityOfLooseAsync(new() { Samples = fine.Samples }, cancellationToken);

        string json = ResultJson.Serialize(loose);
        Estimate again = ResultJson.Deserialize<Estimate>(json);

        Assert.InRange(fine.Samples, 12 * rough.Samples, 20 * rough.Samples);
        Assert.Equal((fine, fine), (loose, again));
    }

    [Fact]
    public void AnEndlessIntervalSurvivesJson()
    {
        Estimate single = new Shaft().MeanOfClearance(new() { Samples = 1 });
        Assert.Equal(double.PositiveInfinity, single.Upper);
        Assert.Equal(single, JsonSerializer.Deserialize<Estimate>(JsonSerializer.Serialize(single)));
    }

    [Fact]
    public void AMarkedMemberIsNotCompared()
    {
        using var folder = new Folder();
        var options = new RunOptions { Samples = 100, Checkpoint = folder["run.json"] };
        Assert.Equal(new Solved { Solver = 1 }.MeanOfValue(options), new Solved { Solver = 2 }.MeanOfValue(options));
    }

    [MonteCarlo]
    private sealed partial class Solved
    {
        [CheckpointIgnore] public nint Solver { get; init; }

        [Normal(0, 1)] public double X { get; set; }

        [Mean] public double Value() => X + Solver;
    }
}
