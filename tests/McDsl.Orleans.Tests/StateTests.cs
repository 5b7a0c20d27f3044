using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Foreign = MathNet.Numerics.Distributions;

namespace McDsl.Tests;

/// <summary>What travels with a model, and what happens to the rest.</summary>
public sealed class StateTests : IDisposable
{
    private static readonly Dictionary<string, Distribution> Laws = new Distribution[]
    {
        Distribution.Uniform(1, 2), Distribution.Normal(1, 2), Distribution.LogNormal(0, 1),
        Distribution.Exponential(2), Distribution.Gamma(0.5, 2), Distribution.Erlang(3, 1), Distribution.ChiSquared(3),
        Distribution.Beta(2, 3), Distribution.Cauchy(0, 1), Distribution.Logistic(1, 2), Distribution.Laplace(1, 2),
        Distribution.Gumbel(1, 2), Distribution.Pareto(1, 3), Distribution.Weibull(2, 3), Distribution.Power(2, 3),
        Distribution.StudentT(0, 1, 5), Distribution.Triangular(0, 3, 1), Distribution.Pert(0, 3, 1),
        Distribution.Bernoulli(0.3), Distribution.Binomial(0.3, 50), Distribution.Poisson(40),
        Distribution.Geometric(0.2), Distribution.DiscreteUniform(1, 6), Distribution.Categorical(1, 2, 3),
        Distribution.Discrete([1.5, 4], [0.25, 0.75]), Distribution.Empirical([3, 1, 4, 1, 5]),
        Distribution.Normal(0, 1).Truncate(5, 6), Distribution.Poisson(3).Truncate(1, 4),
        Distribution.Mixture((0.5, Distribution.Beta(2, 2)), (0.5, Distribution.Normal(3, 1))).Truncate(0.5, 4),
        Distribution.FromMathNet(new Foreign.FisherSnedecor(5, 12)),
        Distribution.FromMathNet(new Foreign.NegativeBinomial(3, 0.4)),
        Distribution.FromMathNet(new Foreign.Hypergeometric(20, 7, 5)),
        Distribution.FromQuantile(Distribution.Gumbel(0, 1).Quantile),
    }.ToDictionary(law => law.ToString());

    private readonly Network _network = new();

    public static TheoryData<string> LawNames => [.. Laws.Keys];

    public void Dispose() => _network.Dispose();

    [Theory]
    [MemberData(nameof(LawNames))]
    public void EachDistributionTravels(string law) => Agrees(new Drawn { Law = Laws[law] }, () => new Drawn());

    [Fact]
    public void ALawOfTheUsersFunctionComesFromTheSilo()
    {
        static Drawn Make(int power) => new() { Law = Distribution.FromDensity(x => Math.Pow(x, power), 0, 1) };
        Agrees(Make(2), () => Make(2));
        Refuses(Make(2), () => Make(3), "Drawn.Law");
        Refuses(Make(2), () => new Drawn(), "Drawn.Law", "holds a delegate");
    }

    [Fact]
    public void ALambdaOfTheConstructorSeesTheClientsParameters() => Agrees(new Calling { Factor = 3 }, null);

    [Fact]
    public void AnotherDelegateIsAnErrorThatNamesIt() =>
        Refuses(new Calling { Payoff = x => x * x }, null, "Calling.Payoff", "holds a delegate", "[NonSerialized]");

    [Fact]
    public void WhatALambdaCapturesMustBeTheSame()
    {
        static Calling Make(int times, int unread)
        {
            Func<int> other = () => unread;
            return new() { Payoff = x => x * times, Factor = other() };
        }

        Agrees(Make(2, 1), () => Make(2, 5));
        Refuses(Make(2, 1), () => Make(3, 1), "Calling.Payoff");
    }

    [Fact]
    public void ANumberThatIsUsedByItsAddressIsStillCompared()
    {
        static Calling Make(double limit) => new() { Payoff = x => limit.CompareTo(x) };
        Refuses(Make(1), () => Make(2), "Calling.Payoff");
    }

    [Fact]
    public void AnActionCannotGoMissing()
    {
        static void Double(double[] state) => state[0] *= 2;
        Agrees(new Calling { Step = Double }, () => new Calling { Step = Double });
        Refuses(new Calling { Step = Double }, null, "Calling.Step");
        Agrees(new Calling(), () => new Calling { Step = Double });
    }

    [Fact]
    public void AnArrayThatALambdaSharesStaysShared()
    {
        Agrees(new Aliased(), null);
        var changed = new Aliased();
        changed.Table[0] = 5;
        Refuses(changed, null, "Aliased._read");
    }

    [Fact]
    public void AnObjectThatOwnsAResourceStays()
    {
        Agrees(new Holding { Thing = new Uri("file:///a") }, () => new Holding { Thing = new Uri("file:///a") });
        Refuses(
            new Holding { Thing = new Uri("file:///a") },
            () => new Holding { Thing = new Uri("file:///bb") },
            "Holding.Thing",
            "System.Uri");
        Refuses(
            new Holding { Thing = new Random(1) },
            () => new Holding { Thing = new Random(2) },
            "Holding.Thing",
            "System.Random");
        Refuses(new Holding { Thing = new Circle(1) }, null, "Holding.Thing", "McDsl.Tests.Circle");
    }

    [Fact]
    public void LoggersAndSubscribersAreNotSent()
    {
        var client = new Observed { Part = new() { Log = new LoggerFactory().CreateLogger("client"), Size = 4 } };
        client.PropertyChanged += (_, _) => Assert.Fail("Nothing raises it.");
        Agrees(client, () => new Observed { Part = new() { Log = NullLogger.Instance } });
        Refuses(client, null, "Observed.Part", "ILogger in Log");
    }

    [Fact]
    public void AMarkedFieldThatNothingWouldSetIsRefusedAtOnce() => Assert.Contains(
        "Unset.Mesh",
        Assert.Throws<ArgumentException>(new SiloModels().Serve<Unset>).Message,
        StringComparison.Ordinal);

    [Fact]
    public void ASiloDisposesOfItsInstance()
    {
        var own = new Observed { Part = new() };
        Agrees(new Observed { Part = new() }, () => own);
        Wait.Until(() => own.IsDisposed);
    }

    [Fact]
    public void ASiloDisposesOfAnInstanceThatHasOnlyDisposeAsync()
    {
        var own = new Connected();
        Agrees(new Connected(), () => own);
        Wait.Until(() => own.IsDisposed);
    }

    [Theory]
    [InlineData("_steps", 9, "Configured._steps, which cannot travel since it is static")]
    [InlineData("<Mode>k__BackingField", "exact", "Configured.Mode,")]
    [InlineData("_viaLambda", true, "Configured._lambda,")]
    [InlineData("_viaInterface", 2L, "Configured._viaInterface,")]
    public void AStaticValueThatDiffersIsAnError(string name, object onTheSilo, string words)
    {
        Agrees(new Configured(), null);
        var field = typeof(Configured).GetField(name, Clustering.Kinds.Declared);
        object before = field.GetValue(null);

        // The silo is in this process, and makes its instance after the client has looked.
        Configured Make()
        {
            field.SetValue(null, onTheSilo);
            return new();
        }

        Refuses(new Configured(), Make, words);
        field.SetValue(null, before);
    }

    [Fact]
    public void AStaticCounterOrOneThatIsMarkedMayDiffer() => Agrees(new Configured(), () =>
    {
        (Configured.Calls, Configured.Pause, Configured.Verbose) =
            (Configured.Calls + 1, Configured.Pause + 1, !Configured.Verbose);
        return new Configured();
    });

    [Fact]
    public void GenericModelsAndSubclassesAreServed()
    {
        Agrees(new Generic<List<int>> { Items = [1, 2] }, null);
        Agrees(new Doubled { Items = [1], Extra = 3 }, null);
    }

    [Fact]
    public void AModelTooLargeToSendIsRefusedByTheClient() =>
        Refuses(new Holding { Thing = new double[12_000_000] }, null, "96 MB", "[NonSerialized]");

    private void Serve<TModel>(Func<TModel> factory)
        where TModel : class =>
        _network.Add("a", 2, models => _ = factory is null ? models.Serve<TModel>() : models.Serve(_ => factory()));

    private void Agrees<TModel>(TModel client, Func<TModel> factory)
        where TModel : class
    {
        Serve(factory);
        Results.AssertAsLocal(client, "MeanOfValue", _network.Options with { Samples = 3000 });
    }

    private void Refuses<TModel>(TModel client, Func<TModel> factory, params string[] words)
        where TModel : class
    {
        Serve(factory);
        Results.AssertRefused(() => Results.Of(client, "MeanOfValue", _network.Options), words);
    }
}
