using McDsl.Posteriors;

namespace McDsl.Tests.Posteriors;

/// <summary>What a checkpoint keeps in place of warm-up.</summary>
public class FrozenChainTests
{
    // Two chains in two dimensions, with one output and the log likelihood, in the documented layout.
    private static readonly double[] Row =
    [
        1, 2, 2,
        1000, 3, 0, 1, 2.5,
        2, 8, 2, 2, 16, 5,
        4, 0.7, 0.1, 0.1, 0.1, 4, 1, 0.5, 2, 3, 2, 0.2, 0.3, 2, -7, -8, 2, 7, 9,
        1, 2, 1, -1, 3, 2, 1, 3,
        4, 0.8, 0.1, 0.07, 0.03, 4, 1, 2, 5, 1,
        2, 0.1, 0.2, 2, 0.3, 0.4, 2, 10, 20, 2, -1, -2, 2, -0.05, -0.1,
        3, 11, 12, 13, 3, -3, -4, -5,
    ];

    [Fact]
    public void TheLayoutIsFixed()
    {
        TunedChains tuned = TunedChains.Unpack(Row, dimensions: 2, outputs: 2);
        Assert.Equal((1000, 3, true, 2.5), (tuned.Expected, tuned.Skipped, tuned.CoversFarTails, tuned.Redundancy));
        Assert.Equal([(8, 16), (2, 5)], tuned.Passes);
        Assert.Equal(new ScoreRange(0.3, -8, 9), tuned.Moves.Ranges[1]);
        Gaussian shape = tuned.Moves.Proposal.ShapeOf(0);
        Assert.Equal((-1, 4, 2, 10), (shape.Mean[1], shape[0, 0], shape[1, 0], shape[1, 1]));
        Assert.Equal((0.4, 20, -2.1), (tuned.States[1][1], tuned.States.Output(0)[1], tuned.States.LogTarget(1, 1)));
        Assert.Equal([11, 12, 13], tuned.Pilot.Output(0).ToArray());
        Assert.Equal(Row, tuned.Pack());
    }

    [Fact]
    public void ARowThatIsNotWholeIsRefused()
    {
        Assert.All(Enumerable.Range(0, Row.Length), length => Assert.Null(TunedChains.Unpack(Row[..length], 2, 2)));
        Assert.Null(TunedChains.Unpack([.. Row, 0], 2, 2));
        Assert.Null(TunedChains.Unpack(Row, dimensions: 3, outputs: 2));
        Assert.Null(TunedChains.Unpack([.. Row[..8], 2e9, .. Row[9..]], 2, 2));
    }

    [Fact]
    public void ARunGoesOnFromTheFrozenStateWithoutWarmUp()
    {
        using var folder = new Folder();
        var (model, options) = (new ChainRunTests.Interrupted(), new RunOptions { Samples = 30_000, Threads = 1 });
        Estimate expected = model.Run(options, -1);
        options = options with { Checkpoint = folder["run.json"] };
        Assert.Throws<OperationCanceledException>(() => model.Run(options, 20_000));
        Assert.Contains("\"chains\"", File.ReadAllText(options.Checkpoint), StringComparison.Ordinal);
        Assert.Throws<CheckpointException>(() => model.Run(options with { Samples = 90_000 }, -1));
        Assert.Equal(expected, model.Run(options, -1));
        Assert.InRange(model.Calls, 10_000 - 32, 11_000);
    }
}
