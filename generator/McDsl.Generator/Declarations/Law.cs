using static McDsl.Generator.Declarations.Requirement;

namespace McDsl.Generator.Declarations;

/// <summary>
/// A distribution attribute, with what can be checked of its constants at compile time. Generated code calls the method
/// of the same name on the runtime's <c>LawFactory</c>. In the functions here, a parameter is NaN if it is no constant.
/// </summary>
/// <param name="Name">The attribute's, without its suffix.</param>
/// <param name="Parameters">What each argument must be.</param>
internal sealed record Law(string Name, params Requirement[] Parameters)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Law[] All =
    [
        new("Uniform", Finite, Finite) { Relation = (p => p[0] < p[1], "upper must be above lower"), Support = Bounds },
        new("Normal", Finite, Positive) { Tail = p => (2, 0.5 / (p[1] * p[1])) },
        new("LogNormal", Finite, Positive) { MeanForMoments = Positive, Support = FromZero, Tail = Heavy },
        new("Exponential", Positive) { Support = FromZero, Tail = p => (1, p[0]) },
        new("Gamma", Positive, Positive) { MeanForMoments = Positive, Support = FromZero, Tail = p => (1, p[1]) },
        new("Erlang", Counting, Positive) { Support = FromZero, Tail = p => (1, p[1]) },
        new("ChiSquared", Positive) { Support = FromZero, Tail = _ => (1, 0.5) },
        new("Beta", Positive, Positive) { Support = _ => (0, 1) },
        new("Cauchy", Finite, Positive) { Tail = Heavy, LacksMean = _ => true },
        new("Logistic", Finite, Positive) { Tail = p => (1, 1 / p[1]) },
        new("Laplace", Finite, Positive) { Tail = p => (1, 1 / p[1]) },
        new("Gumbel", Finite, Positive) { MeanForMoments = Finite, Tail = p => (1, 1 / p[1]) },
        new("Pareto", Positive, Positive) { Support = p => (p[0], Infinity), Tail = Heavy, LacksMean = p => p[1] <= 1 },
        new("Weibull", Positive, Positive)
        {
            MeanForMoments = Positive,
            Support = FromZero,
            Tail = p => (p[0], Math.Pow(p[1], -p[0])),
        },
        new("Power", Positive, Positive) { Support = p => (0, p[1]) },
        new("StudentT", Finite, Positive, Positive) { Tail = Heavy, LacksMean = p => p[2] <= 1 },
        new("Triangular", Finite, Finite, Finite) { Relation = ModeWithinBounds, Support = Bounds },
        new("Pert", Finite, Finite, Finite) { Relation = ModeWithinBounds, Support = Bounds },
        new("Bernoulli", Probability) { IsDiscrete = true, Support = _ => (0, 1) },
        new("Binomial", Probability, Natural) { IsDiscrete = true, Support = p => (0, p[1]) },
        new("Poisson", new Requirement(x => x is >= 0 and <= 1e15, "from 0 to 1e15"))
        {
            IsDiscrete = true,
            Support = FromZero,
        },
        new("Geometric", new Requirement(p => p is > 0 and <= 1, "above 0 and at most 1"))
        {
            IsDiscrete = true,
            Support = _ => (1, Infinity),
        },
        new("DiscreteUniform", Whole, Whole)
        {
            IsDiscrete = true,
            Relation = (p => p[0] <= p[1], "upper must be at least lower"),
            Support = Bounds,
        },
        new("Categorical", NotNegative)
        {
            IsDiscrete = true,
            TakesList = true,
            Relation = (p => p.Sum() > 0, "at least one weight must be positive"),
            Support = p => (0, p.Length > 1 ? p.Length - 1 : double.NaN),
        },
    ];

    public bool IsDiscrete { get; private init; }

    /// <summary>Whether its one parameter repeats.</summary>
    public bool TakesList { get; private init; }

    /// <summary>What its mean must be, if it can be given by its mean and standard deviation.</summary>
    public Requirement? MeanForMoments { get; private init; }

    /// <summary>What the arguments must be together.</summary>
    public (Func<double[], bool> Holds, string Text)? Relation { get; private init; }

    public Func<double[], (double Lower, double Upper)> Support { get; private init; } = _ => (-Infinity, Infinity);

    /// <summary>Far to the right, its density falls as exp(−Rate x^Power). Power is 0 for any slower fall.</summary>
    public Func<double[], (double Power, double Rate)> Tail { get; private init; } = _ => (double.NaN, double.NaN);

    public Func<double[], bool> LacksMean { get; private init; } = _ => false;

    private static (Func<double[], bool>, string) ModeWithinBounds => (
        p => p[0] < p[1] && p[0] <= p[2] && p[2] <= p[1],
        "the order is lower, upper, mode, with the mode between the bounds");

    public static Law? Named(string name) => Array.Find(All, law => law.Name == name);

    private static (double, double) Bounds(double[] p) => (p[0], p[1]);

    private static (double, double) FromZero(double[] _) => (0, Infinity);

    private static (double, double) Heavy(double[] _) => (0, double.NaN);
}
