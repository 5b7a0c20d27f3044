namespace McDsl.Generator.Parsing;

/// <summary>
/// A distribution attribute, with what can be checked of its constants at compile time. Generated code calls the method
/// of the same name on the runtime's <c>LawFactory</c>.
/// </summary>
/// <param name="Name">The attribute's, without its suffix.</param>
/// <param name="Parameters">What each argument must be.</param>
internal sealed record Law(string Name, params Requirement[] Parameters)
{
    private static readonly Requirement Finite = Requirement.Finite, Positive = Requirement.Positive;

    private static readonly Law[] All =
    [
        new("Uniform", Finite, Finite) { Relation = (p => p[0] < p[1], "lower must be less than upper") },
        new("Normal", Finite, Positive),
        new("LogNormal", Finite, Positive) { MeanForMoments = Positive },
        new("Exponential", Positive),
        new("Gamma", Positive, Positive) { MeanForMoments = Positive },
        new("Erlang", Requirement.Counting, Positive),
        new("ChiSquared", Positive),
        new("Beta", Positive, Positive),
        new("Cauchy", Finite, Positive),
        new("Logistic", Finite, Positive),
        new("Laplace", Finite, Positive),
        new("Gumbel", Finite, Positive) { MeanForMoments = Finite },
        new("Pareto", Positive, Positive),
        new("Weibull", Positive, Positive) { MeanForMoments = Positive },
        new("Power", Positive, Positive),
        new("StudentT", Finite, Positive, Positive),
        new("Triangular", Finite, Finite, Finite) { Relation = ModeWithinBounds },
        new("Pert", Finite, Finite, Finite) { Relation = ModeWithinBounds },
        new("Bernoulli", Requirement.Probability) { IsDiscrete = true },
        new("Binomial", Requirement.Probability, Requirement.Natural) { IsDiscrete = true },
        new("Poisson", Requirement.NotNegative) { IsDiscrete = true },
        new("Geometric", new Requirement(p => p is > 0 and <= 1, "above 0 and at most 1")) { IsDiscrete = true },
        new("DiscreteUniform", Requirement.Whole, Requirement.Whole)
        {
            IsDiscrete = true,
            Relation = (p => p[0] <= p[1], "lower must be at most upper"),
        },
        new("Categorical", Requirement.NotNegative)
        {
            IsDiscrete = true,
            TakesList = true,
            Relation = (p => p.Sum() > 0, "at least one weight must be positive"),
        },
    ];

    public bool IsDiscrete { get; private init; }

    /// <summary>Whether its one parameter repeats.</summary>
    public bool TakesList { get; private init; }

    /// <summary>What its mean must be, if it can be given by its mean and standard deviation.</summary>
    public Requirement? MeanForMoments { get; private init; }

    /// <summary>What the arguments must be together.</summary>
    public (Func<double[], bool> Holds, string Text)? Relation { get; private init; }

    private static (Func<double[], bool>, string) ModeWithinBounds =>
        (p => p[0] < p[1] && p[0] <= p[2] && p[2] <= p[1], "the order is lower, upper, mode, with the mode between the bounds");

    public static Law? Named(string name) => Array.Find(All, law => law.Name == name);
}
