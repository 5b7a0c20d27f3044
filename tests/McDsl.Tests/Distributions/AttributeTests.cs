using System.Globalization;
using MathNet.Numerics.Distributions;
using McDsl.Runtime;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

/// <summary>The laws through generated models, against closed forms.</summary>
public class AttributeTests
{
    private const double Pi = Math.PI, PiSquared = Pi * Pi;

    [Theory]
    [InlineData("Uniform", 3.5, 0.75)]
    [InlineData("Normal", 10, 9)]
    [InlineData("Polar", 10, 9)]
    [InlineData("InverseCdf", 10, 9)]
    [InlineData("LogNormal", 3.080216848918031, 2.694758124344947)]
    [InlineData("Exponential", 0.5, 0.25)]
    [InlineData("Gamma", 1.5, 0.75)]
    [InlineData("Erlang", 6, 12)]
    [InlineData("ChiSquared", 4, 8)]
    [InlineData("Beta", 0.25, 1.0 / 48)]
    [InlineData("Cauchy", 5, 4 * ((4 / Pi) - 1))]
    [InlineData("Logistic", 4, 4 * PiSquared / 3)]
    [InlineData("Laplace", 4, 8)]
    [InlineData("Gumbel", 10 + (2 * 0.5772156649), 4 * PiSquared / 6)]
    [InlineData("Pareto", 2.2, 44.0 / 900)]
    [InlineData("Weibull", 1.5 * 1.7724538509, 9 * (1 - (Pi / 4)))]
    [InlineData("Power", 1.5, 0.15)]
    [InlineData("StudentT", 5, 5)]
    [InlineData("Triangular", 5.0 / 3, 13.0 / 18)]
    [InlineData("Pert", 4.5, 3.5 * 5.5 / 7)]
    [InlineData("Bernoulli", 0.3, 0.21)]
    [InlineData("Binomial", 6, 4.2)]
    [InlineData("Poisson", 1e12, 1e12)]
    [InlineData("Geometric", 5, 20)]
    [InlineData("DiscreteUniform", 2.5, 5.25)]
    [InlineData("Categorical", 1.5, 0.75)]
    [InlineData("LogNormalByMoments", 8, 4)]
    [InlineData("GammaByMoments", 8, 4)]
    [InlineData("GumbelByMoments", 8, 4)]
    [InlineData("WeibullByMoments", 8, 4)]
    [InlineData("HalfNormal", 0.7978845608, 1 - (2 / Pi))]
    [InlineData("FarExponential", 5001, 1)]
    [InlineData("CutCategorical", 1.4, 0.64)]
    public void AnAttributeDrawsItsLaw(string input, double mean, double variance)
    {
        var field = typeof(EveryLaw).GetField(input);
        double Value(EveryLaw model) => Convert.ToDouble(field.GetValue(model), CultureInfo.InvariantCulture);

        var options = new RunOptions { Samples = 50_000, Threads = 1 };
        AssertAgrees(mean, new EveryLaw { Pick = Value }.MeanOfPicked(options));
        AssertAgrees(variance, new EveryLaw { Pick = m => Math.Pow(Value(m) - mean, 2) }.MeanOfPicked(options), 0.03);
    }

    [Fact]
    public void EachCallReadsItsParametersAnew()
    {
        var model = new RunTimeLaws();
        Action[] changes =
        [
            () => { }, () => model.Shape = 5, () => model.Rate = 0.5, () => model.Floor = 2000, () => model.Rate = 4,
            () => model.Chance = 0.6, () => model.Trials = 100_000, () => model.Length = 5, () => model.Weights[0] = 9,
            () => model.Floor = -1, () => model.Floor = 2000, () => model.Shape = 2,
        ];
        foreach (Action change in changes)
        {
            change();
            AssertAllMeans(model, new() { Samples = 30_000 });
        }
    }

    [Fact]
    public void ConcurrentCallsGiveWhatLoneCallsDo()
    {
        static Estimate[] Run(int i) => AssertAllMeans(
            new() { Shape = 2 + (i % 3), Rate = 1 + (i % 2), Floor = i, Trials = 8 + i }, new() { Samples = 30_000 });

        var together = new Estimate[8][];
        Parallel.For(0, together.Length, new() { MaxDegreeOfParallelism = 4 }, i => together[i] = Run(i));
        Assert.Equal(Enumerable.Range(0, together.Length).Select(Run), together);
    }

    [Theory]
    [InlineData("Gamma 0.7 1")]
    [InlineData("Poisson 900")]
    [InlineData("Normal 0 1 | 60 61")]
    public void ThreadsThatShareANewLawAgree(string name)
    {
        Distribution shared = Parse(name);
        double[][] draws = [.. Enumerable.Range(0, 4).AsParallel().AsOrdered().Select(i => shared.Draws(20_000, i))];
        Assert.All(draws, (values, i) => Assert.True(values.SequenceEqual(Parse(name).Draws(20_000, i))));
    }

    [Theory]
    [InlineData("Shape", -1.5, "Gamma: shape must be positive and finite, but Shape is -1.5.")]
    [InlineData("Rate", double.NaN, "Gamma: rate must be positive and finite, but Rate is NaN.")]
    [InlineData("Chance", 1.25, "Binomial: p must be from 0 to 1, but Chance is 1.25.")]
    [InlineData("Floor", double.NaN, "Truncate: min must be a number, but Floor is NaN.")]
    [InlineData("Floor", double.PositiveInfinity, "no probability from Floor (Infinity)")]
    [InlineData("Trials", -3, "but Trials is -3.")]
    [InlineData("Weights", new[] { 1, -2.0 }, "but Weights[1] is -2.")]
    [InlineData("Weights", null, "Weights")]
    public void ABadValueIsNamedAndSpoilsNoLaterCall(string member, object? value, string message)
    {
        var model = new RunTimeLaws();
        Estimate before = model.MeanOfCutValue(new() { Samples = 1000 });
        typeof(RunTimeLaws).GetProperty(member).SetValue(model, value);
        ArgumentException error = Assert.Throws<ArgumentException>(() => model.MeanOfCutValue());
        Assert.Equal(member, error.ParamName);
        AssertMentions(error, message);
        Assert.Equal(before, new RunTimeLaws().MeanOfCutValue(new() { Samples = 1000 }));
    }

    [Fact]
    public void AMemberGivesAnyOfOurLaws()
    {
        var model = new AnyLaw();
        AssertMentions(Assert.Throws<ArgumentException>(() => model.MeanOfValue()), "Law", "null");
        (string Name, double Mean)[] cases =
        [
            ("mixture with a gap", 1.46), ("empirical", 3.95), ("atom and density", 0.3), ("discrete mixture", 7.2),
            ("from a quantile", Math.Sqrt(Pi / 2)), ("from a singular density", 0.5), ("rejection", Math.Sqrt(2 / Pi)),
        ];
        foreach ((string name, double mean) in cases)
        {
            model.Law = Catalogue.Get(name);
            AssertAgrees(mean, model.MeanOfValue());
        }
    }

    [Fact]
    public void AMemberGivesAnyOfMathNetsLaws()
    {
        var model = new MathNetInputs { Size = new Gamma(3, 2), Number = new Poisson(4) };
        AssertAgrees(1.5 * 4, model.MeanOfProduct());
        (model.Size, model.Number) = (new InverseGamma(6, 10), new Hypergeometric(50, 20, 10));
        AssertAgrees(2 * 4, model.MeanOfProduct());
        model.Number = new Poisson(1e12);
        AssertMentions(Assert.Throws<ArgumentException>(() => model.MeanOfProduct()), "N is an int");
    }

    [Fact]
    public void RecycledLawsAllocateNothing()
    {
        var laws = new LawFactory();
        double[] values = new double[256];
        long Allocated(double x)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            laws.Reset();
            ReadOnlySpan<Distribution> made =
            [
                laws.Gamma(x, 1), laws.Beta(x, 2), laws.StudentT(0, 1, x), laws.Poisson(x), laws.Binomial(1 / x, 1e9),
                laws.WeibullByMoments(x, 1), laws.Categorical(x, 1, 2), laws.Truncate(laws.Normal(x, 1), 60, 61),
            ];
            foreach (Distribution law in made)
            {
                law.Sample(values, seed: 1);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(3);
        Assert.Equal((0, 0), (Allocated(3), Allocated(2.5)));
    }

    /// <summary>One law for each way of drawing, inverting and weighting.</summary>
    [Fingerprint]
    internal static IEnumerable<double> LawsInBulk(RunOptions options)
    {
        string[] names =
        [
            "Gamma 2.5 3", "Weibull 1.5 2", "Cauchy 2 0.5", "Poisson 1001", "Normal 0 1 | -1 2", "polar normal",
            "nested mixture", "rejection",
        ];
        return names.Select(Catalogue.Make).SelectMany(law => Fingerprints.Of(
            new AnyLaw { Law = law, Limit = law.Quantile(0.5), Offset = 1 }
                .ProbabilityOfShifted(options with { Samples = 500 }),
            new AnyLaw { Law = law }.MeanOfValue(options with { Samples = 500 })));
    }

    private static Estimate[] AssertAllMeans(RunTimeLaws m, RunOptions options)
    {
        (double Exact, Estimate Found)[] results =
        [
            (m.Shape / m.Rate, m.MeanOfGammaValue(options)),
            (m.Shape / (m.Shape + m.Rate), m.MeanOfBetaValue(options)),
            ((m.Shape + 8) / (m.Shape + 6), m.MeanOfStudentSquare(options)),
            (Math.Max(m.Floor, 0) + (1 / m.Rate), m.MeanOfCutValue(options)),
            (m.Shape / (1 - Math.Exp(-m.Shape)), m.MeanOfCountValue(options)),
            (m.Weights[1] / m.Weights.Sum(), m.MeanOfChoiceValue(options)),
            (Math.Pow(m.Chance * m.Trials, 2), m.MeanOfSuccessProduct(options)),
            (1 - Math.Pow(1 - m.Chance, 3), m.ProbabilityOfAnyFlag(options)),
            ((m.Shape * m.Shape) + (m.Rate * m.Rate), m.MeanOfWeibullSquare(options)),
        ];
        Assert.All(results, result => AssertAgrees(result.Exact, result.Found, 0.15));
        return [.. results.Select(result => result.Found)];
    }
}
