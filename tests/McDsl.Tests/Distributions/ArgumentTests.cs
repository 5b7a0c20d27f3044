using System.Globalization;
using static McDsl.Distribution;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

public class ArgumentTests
{
    public static TheoryData<string> Valid =>
    [
        "Uniform 0 1", "Normal 0 1", "LogNormal 0 1", "Exponential 1", "Gamma 1 1", "Erlang 1 1", "ChiSquared 1",
        "Beta 1 1", "Cauchy 0 1", "Logistic 0 1", "Laplace 0 1", "Gumbel 0 1", "Pareto 1 1", "Weibull 1 1", "Power 1 1",
        "StudentT 0 1 1", "Triangular 0 2 1", "Pert 0 2 1", "Bernoulli 1", "Binomial 1 1", "Poisson 1", "Geometric 1",
        "DiscreteUniform 0 1", "LogNormalByMoments 1 1", "GammaByMoments 1 1", "GumbelByMoments 1 1",
        "WeibullByMoments 1 1",
    ];

    [Theory]
    [MemberData(nameof(Valid))]
    public void EveryParameterMustBeFinite(string valid)
    {
        string[] words = valid.Split(' ');
        Type[] types = [.. words.Skip(1).Select(_ => typeof(double))];
        foreach (var parameter in typeof(Distribution).GetMethod(words[0], types).GetParameters())
        {
            foreach (string bad in new[] { "NaN", "Infinity", "-Infinity" })
            {
                string text = string.Join(' ', words.Select((word, i) => i == parameter.Position + 1 ? bad : word));
                ArgumentException error = Assert.Throws<ArgumentException>(() => Parse(text));
                Assert.Equal(parameter.Name, error.ParamName);
                AssertMentions(error, words[0].Replace("ByMoments", "", StringComparison.Ordinal), $"is {bad}");
            }
        }
    }

    [Theory]
    [InlineData("Uniform 2 2", "upper", "is 2")]
    [InlineData("Uniform -1e308 1e308", "upper", "finite amount")]
    [InlineData("Normal 0 0", "standardDeviation", "is 0")]
    [InlineData("Normal 0 1e-320", "standardDeviation", "is 1E-320")]
    [InlineData("Exponential -2", "rate", "is -2")]
    [InlineData("Gamma 1e300 1e-300", "rate", "mean is in range")]
    [InlineData("Erlang 2.5 1", "shape", "whole number")]
    [InlineData("Triangular 0 1 2", "mode", "from 0 to 1")]
    [InlineData("Pert 0 1 -1", "mode", "is -1")]
    [InlineData("Bernoulli 1.5", "p", "is 1.5")]
    [InlineData("Binomial 0.5 2.5", "n", "is 2.5")]
    [InlineData("Poisson 1e16", "lambda", "is 1")]
    [InlineData("Geometric 0", "p", "above 0")]
    [InlineData("DiscreteUniform 3 2", "upper", "from 3")]
    [InlineData("WeibullByMoments -1 1", "mean", "is -1")]
    [InlineData("Normal 0 1 | 2 1", "max", "at least min (2)")]
    [InlineData("Normal 0 1 | NaN 1", "min", "is NaN")]
    [InlineData("Normal 0 1 | 0 NaN", "max", "is NaN")]
    [InlineData("Normal 0 1 | 1 1", "min", "no probability")]
    [InlineData("Normal 0 1 | 1e6 Infinity", "min", "too little probability")]
    [InlineData("Uniform 0 1 | 2 3", "min", "no probability from min (2) to max (3)")]
    [InlineData("Poisson 3 | 1.2 1.8", "min", "no probability")]
    [InlineData("Poisson 3 | Infinity Infinity", "min", "no probability")]
    public void AnImpossibleArgumentIsNamed(string law, string parameter, string message)
    {
        ArgumentException error = Assert.Throws<ArgumentException>(() => Parse(law));
        Assert.Equal(parameter, error.ParamName);
        AssertMentions(error, message);
    }

    [Fact]
    public void BadTablesAreRefused()
    {
        AssertMentions(Assert.Throws<ArgumentException>(() => Discrete([1, 2], [1])), "2 values but 1 probabilities");
        AssertMentions(Assert.Throws<ArgumentException>(() => Empirical([1, double.NaN])), "data[1] is NaN");
        AssertMentions(Assert.Throws<ArgumentException>(() => Empirical([])), "must not be empty");
        AssertMentions(Assert.Throws<ArgumentException>(() => Mixture((1, null))), "components[0] is null");
        Assert.Throws<ArgumentException>(() => Mixture());
        Assert.Throws<ArgumentException>(() => Categorical());
        Assert.Throws<ArgumentException>(() => Normal(0, 1, (NormalMethod)9));
    }

    [Fact]
    public void ALawKeepsItsOwnCopyOfItsData()
    {
        double[] data = [3, 1];
        Distribution[] laws = [Empirical(data), Discrete(data, data), Categorical(data)];
        Assert.Equal([3, 1], data);
        data[0] = 100;
        Assert.Equal([2, 2.5, 0.25], laws.Select(law => law.Mean));
    }

    [Fact]
    public void TextIsTheSameInEveryCulture()
    {
        CultureInfo previous = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(
                "Mixture(0.25 Normal(0.5, 1) + 0.75 Gamma(1.5, 2) truncated to [0.1, Infinity])",
                Mixture((1, Normal(0.5, 1)), (3, Gamma(1.5, 2).Truncate(0.1, double.PositiveInfinity))).ToString());
            AssertMentions(Assert.Throws<ArgumentException>(() => Exponential(-0.5)), "is -0.5");
        }
        finally
        {
            CultureInfo.CurrentCulture = previous;
        }
    }
}
