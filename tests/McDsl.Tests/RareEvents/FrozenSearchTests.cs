using McDsl.RareEvents;
using McDsl.Validation;

namespace McDsl.Tests;

/// <summary>What a checkpoint keeps of a search.</summary>
public partial class FrozenSearchTests
{
    // Layout 1, for two inputs, with a component of every kind. Checkpoints hold such states, so it must stay valid.
    private static readonly double[] State =
    [
        1, 5000, 2800, 0, 1, 1e-3, 0, 0, 0, 2e-3, 1e-3, 5e-4, 2e-3,
        /* modes */ 1, 0, 0, 1, 3, 0,
        /* components */ 7,
        /* Gaussian */ 0, 3.3, 0, 1, 1, 0, 0.2,
        /* product */ 1, 2, 0, 1, 0, 1, 3, 0.5, 0.5, 0,
        /* cut */ 2, 1, 0, 1, 0.01, 1, 1, 0, 1, 4.605170185988092,
        /* shell */ 3, 1.2, 0.25, -11.052644172084782,
        /* wide */ 4, 6,
        /* region */ 5, 2, 0, 0.8, 1, 0.6, 3.5, 0.3, 1.5,
        /* ring */ 6, 2, 1, 0, 1, 0.1, 3.3, 1, 1, 1, 0, 3.6, 2, 0.1, 0.2, 0.4,
        /* shares, and the unit */ 0.25, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 7,
    ];

    [Fact]
    public void TheFirstLayoutIsReadWholeAndGivesAnUnbiasedDensity()
    {
        SearchOutcome outcome = SearchOutcome.Unpack(State, 2);
        Assert.Equal(State, outcome.Pack());
        Assert.Equal((5000, 2800, true, 1e-3), (outcome.Plan, outcome.Spent, outcome.HasHits, outcome.Probability));

        double[] terms = [.. outcome.Mixture.Draw(1 << 14, 2, default)
            .Select(point => point.Z[0] > 3 ? point.Weight * Math.Exp(-7) : 0)];
        double mean = terms.Average(), error = Math.Sqrt(terms.Sum(term => Math.Pow(term - mean, 2))) / terms.Length;
        Assert.Equal(Exact.Tail(3), mean, 3 * error);
    }

    [Fact]
    public void AnyOtherLayoutIsRefused()
    {
        double[][] wrong =
        [
            .. Enumerable.Range(0, State.Length).Select(length => State[..length]),
            [.. State, 0],
            [2, .. State[1..]],
            [.. State[..19], 1e9, .. State[20..]],
            [.. State[..20], 99, .. State[21..]],
        ];
        Assert.All(wrong, state => Assert.Throws<InvalidDataException>(() => SearchOutcome.Unpack(state, 2)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.03)]
    public void ARunThatWasCancelledAfterItsSearchResumesToTheSameResult(double? target)
    {
        using var folder = new Folder();
        var options = new RunOptions { Samples = 12_000, RelativeError = target, Threads = 1 };
        Estimate expected = new Blocks().ProbabilityOfFailure(options);
        Assert.Equal(Exact.AnyOf(6, Exact.Tail(5)), expected.Value, 4 * expected.StandardError);

        options = options with { Checkpoint = folder["run.json"] };
        using var source = new CancellationTokenSource();
        void Cancel(long call)
        {
            if (call == expected.Samples - 1500)
            {
                source.Cancel();
            }
        }

        var cancelled = new Blocks { Meter = { OnCount = Cancel } };
        Assert.ThrowsAny<OperationCanceledException>(() => cancelled.ProbabilityOfFailure(options, source.Token));

        // Another budget would have had another search.
        Assert.Throws<CheckpointException>(() => new Blocks().ProbabilityOfFailure(options with { Samples = 30_000 }));
        var resumed = new Blocks();
        Assert.Equal(expected, resumed.ProbabilityOfFailure(options));
        Assert.InRange(resumed.Meter.Count, 1, 1500 + 1024);
    }

    [MonteCarlo]
    private sealed partial class Blocks
    {
        public Meter Meter { get; } = new();

        [Normal(0, 1, Count = 24)] public double[] Z { get; set; }

        [Probability, AutoBias] public bool Failure() => Meter.Solve(Z) > 5;
    }

    private sealed class Meter
    {
        private long _count;

        public long Count => _count;

        [CheckpointIgnore] public Action<long> OnCount { get; set; }

        public double Solve(double[] z)
        {
            long count = Interlocked.Increment(ref _count);
            OnCount?.Invoke(count);
            return OpaqueModel.Largest(6, k => OpaqueModel.BlockScore(z, k, 6));
        }
    }
}
