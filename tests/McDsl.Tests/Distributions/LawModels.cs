namespace McDsl.Tests.Distributions;

/// <summary>Every law's attribute. A test picks what the output is.</summary>
[MonteCarlo(Vectorize = Vectorize.Never)]
public partial class EveryLaw
{
    [Uniform(2, 5)] public double Uniform;
    [Normal(10, 3)] public double Normal;
    [Normal(10, 3, Method = NormalMethod.Polar)] public double Polar;
    [Normal(10, 3, Method = NormalMethod.InverseCdf)] public double InverseCdf;
    [LogNormal(1, 0.5)] public double LogNormal;
    [Exponential(2)] public double Exponential;
    [Gamma(3, 2)] public double Gamma;
    [Erlang(3, 0.5)] public double Erlang;
    [ChiSquared(4)] public double ChiSquared;
    [Beta(2, 6)] public double Beta;
    [Cauchy(5, 2, Min = 3, Max = 7)] public double Cauchy;
    [Logistic(4, 2)] public double Logistic;
    [Laplace(4, 2)] public double Laplace;
    [Gumbel(10, 2)] public double Gumbel;
    [Pareto(2, 11)] public double Pareto;
    [Weibull(2, 3)] public double Weibull;
    [Power(3, 2)] public double Power;
    [StudentT(5, 2, 10)] public double StudentT;
    [Triangular(0, 4, 1)] public double Triangular;
    [Pert(1, 10, 4)] public double Pert;
    [Bernoulli(0.3)] public bool Bernoulli;
    [Binomial(0.3, 20)] public int Binomial;
    [Poisson(1e12)] public long Poisson;
    [Geometric(0.2)] public int Geometric;
    [DiscreteUniform(-1, 6)] public double DiscreteUniform;
    [Categorical(1, 0, 3)] public int Categorical;
    [LogNormal(Mean = 8, StandardDeviation = 2)] public double LogNormalByMoments;
    [Gamma(Mean = 8, StandardDeviation = 2)] public double GammaByMoments;
    [Gumbel(Mean = 8, StandardDeviation = 2)] public double GumbelByMoments;
    [Weibull(Mean = 8, StandardDeviation = 2)] public double WeibullByMoments;
    [Normal(0, 1, Min = 0)] public double HalfNormal;
    [Exponential(1, Min = 5000)] public double FarExponential;
    [Categorical(1, 1, 3, 9, Max = 2)] public long CutCategorical;

    public Func<EveryLaw, double> Pick { get; init; }

    [Mean]
    public double Picked() => Pick(this);
}

/// <summary>Laws whose parameters are all read at run time.</summary>
[MonteCarlo]
public partial class RunTimeLaws
{
    [Gamma(nameof(Shape), nameof(Rate))] public double Gamma;
    [Beta(nameof(Shape), nameof(Rate))] public double Beta;
    [StudentT(nameof(Rate), 1, nameof(Freedom))] public double Student;
    [Weibull(Mean = nameof(Shape), StandardDeviation = nameof(Rate))] public double Weibull;
    [Exponential(nameof(Rate), Min = nameof(Floor))] public double Cut;
    [Poisson(nameof(Shape), Min = 1)] public int Count;
    [Binomial(nameof(Chance), nameof(Trials), Count = nameof(Length))] public long[] Successes;
    [Bernoulli(nameof(Chance), Count = 3)] public bool[] Flags;
    [Categorical(nameof(Weights))] public int Choice;

    public double Shape { get; set; } = 2;

    public double Rate { get; set; } = 3;

    public double Floor { get; set; } = 1;

    public double Chance { get; set; } = 0.25;

    public int Trials { get; set; } = 8;

    public int Length { get; set; } = 2;

    public double[] Weights { get; set; } = [1, 3];

    private double Freedom => Shape + 8;

    [Mean]
    public double GammaValue() => Gamma;

    [Mean]
    public double BetaValue() => Beta;

    [Mean]
    public double StudentSquare() => (Student - Rate) * (Student - Rate);

    [Mean]
    public double WeibullSquare() => Weibull * Weibull;

    [Mean]
    public double CutValue() => Cut;

    [Mean]
    public double CountValue() => Count;

    [Mean]
    public double ChoiceValue() => Choice;

    [Mean]
    public double SuccessProduct() => Successes[0] * Successes[Length - 1];

    [Probability]
    public bool AnyFlag() => Flags[0] || Flags[1] || Flags[2];
}

/// <summary>An input of any law, and the probability that it passes a limit under each kind of biasing.</summary>
[MonteCarlo]
public partial class AnyLaw
{
    [Distribution(nameof(Law))] public double X;

    public Distribution Law { get; set; }

    public double Limit { get; init; }

    public double Offset { get; init; }

    public double Factor { get; init; } = 1;

    public double Pivot { get; init; }

    public Distribution Proposal { get; init; }

    [Mean]
    public double Value() => X;

    [Probability, QuasiRandom]
    public bool OnSobolPoints() => X > Limit;

    [Probability, Shift(nameof(X), nameof(Offset))]
    public bool Shifted() => X > Limit;

    [Probability, Scale(nameof(X), nameof(Factor), About = nameof(Pivot))]
    public bool Scaled() => X > Limit;

    [Probability, Bias(nameof(X), nameof(Proposal))]
    public bool Biased() => X > Limit;
}

[MonteCarlo]
public partial class MathNetInputs
{
    [Distribution(nameof(Size))] public double X;
    [Distribution(nameof(Number))] public int N;

    public MathNet.Numerics.Distributions.IContinuousDistribution Size { get; set; }

    public MathNet.Numerics.Distributions.IDiscreteDistribution Number { get; set; }

    [Mean]
    public double Product() => X * N;
}
