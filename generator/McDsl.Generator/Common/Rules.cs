using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace McDsl.Generator.Common;

/// <summary>Every diagnostic. Each has a section in docs/diagnostics.md and a line in the release file.</summary>
internal static class Rules
{
    /// <summary>Where the page of diagnostics is, from the root of the repository or of the package.</summary>
    public const string Page = "docs/diagnostics.md";

    private const string Category = "McDsl";

    public static readonly DiagnosticDescriptor NotPartial = new(
        "MCD001",
        "A model and its containers must be partial",
        "Make '{0}' partial, so that the estimators of '{1}' can be added to it",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd001");

    public static readonly DiagnosticDescriptor NotAModel = new(
        "MCD002",
        "The class is not a model",
        "[{0}] has no effect until '{1}' is marked [MonteCarlo]",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd002");

    public static readonly DiagnosticDescriptor UnsupportedModel = new(
        "MCD003",
        "This class cannot be a model",
        "'{0}' cannot be a model: {1}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd003");

    public static readonly DiagnosticDescriptor InputNotSettable = new(
        "MCD004",
        "An input must be settable",
        "'{0}' cannot be an input: {1}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd004");

    public static readonly DiagnosticDescriptor WrongInputType = new(
        "MCD005",
        "An input's type must suit its law",
        "'{0}' cannot be drawn from [{1}]: {2}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd005");

    public static readonly DiagnosticDescriptor TwoLaws = new(
        "MCD006",
        "An input has one law",
        "'{0}' already has the law [{1}]; remove one, or draw from a Distribution.Mixture",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd006");

    public static readonly DiagnosticDescriptor WrongOutput = new(
        "MCD007",
        "An output has the wrong signature",
        "[{0}] cannot go on '{1}': {2}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd007");

    public static readonly DiagnosticDescriptor WrongReference = new(
        "MCD008",
        "An argument names the wrong thing",
        "'{0}' cannot be used here: {1}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd008");

    public static readonly DiagnosticDescriptor ImpossibleArgument = new(
        "MCD009",
        "An argument is impossible",
        "[{0}]: {1}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd009");

    public static readonly DiagnosticDescriptor NameClash = new(
        "MCD010",
        "A generated name is taken",
        "The method '{0}' cannot be generated, because '{1}' has a member of that name; rename it or the output",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd010");

    public static readonly DiagnosticDescriptor InvalidCombination = new(
        "MCD011",
        "These methods do not combine",
        "[{0}] cannot be used here: {1}",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd011");

    public static readonly DiagnosticDescriptor LaneByLane = new(
        "MCD012",
        "A call is made lane by lane",
        "This part of '{0}' runs one sample at a time inside the vector code, because {1}",
        Category, Info, isEnabledByDefault: true, helpLinkUri: Page + "#mcd012");

    public static readonly DiagnosticDescriptor NotVectorized = new(
        "MCD013",
        "An output is not vectorised",
        "'{0}' runs one sample at a time, because {1}",
        Category, Info, isEnabledByDefault: true, helpLinkUri: Page + "#mcd013");

    public static readonly DiagnosticDescriptor VectorizationRequired = new(
        "MCD014",
        "An output must be vectorised",
        "'{0}' is not wholly vectorised, because {1}; rewrite this, or remove Vectorize.Required",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd014");

    public static readonly DiagnosticDescriptor SharedState = new(
        "MCD015",
        "A model writes to shared state",
        "'{0}' runs on one thread, because it changes '{1}', which threads would share; use a local",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd015");

    public static readonly DiagnosticDescriptor OwnRandomness = new(
        "MCD016",
        "A model draws its own random numbers",
        "'{0}' uses {1}, which the seed does not govern; declare an input with a distribution attribute",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd016");

    public static readonly DiagnosticDescriptor ReadsClock = new(
        "MCD017",
        "A model reads the clock",
        "'{0}' reads {1}, so no two runs agree; read it before the run, into a property of the model",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd017");

    public static readonly DiagnosticDescriptor LosesSupport = new(
        "MCD018",
        "A biasing density misses part of the support",
        "[{0}] never draws '{1}' {2}, where its own law does; use a density that covers that range",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd018");

    public static readonly DiagnosticDescriptor InfiniteVariance = new(
        "MCD019",
        "Weights have infinite variance",
        "[{0}] gives the weights of '{1}' infinite variance, so the error bar may not hold; {2}",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd019");

    public static readonly DiagnosticDescriptor NoMean = new(
        "MCD020",
        "The mean does not exist",
        "'{0}' has no mean, because it grows with '{1}', whose law has none; use [Quantiles], or set Min and Max",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd020");

    public static readonly DiagnosticDescriptor UnusedInput = new(
        "MCD021",
        "An input is not used",
        "No output of '{1}' reads the input '{0}'; use it, or remove its attribute",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd021");

    public static readonly DiagnosticDescriptor MarginNeeded = new(
        "MCD022",
        "Automatic biasing needs a margin",
        "[AutoBias] needs a margin for '{0}', because {1}; set Margin to a member that is negative where it is true",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd022");

    public static readonly DiagnosticDescriptor PreferNameof = new(
        "MCD023",
        "A member is named by a string",
        "Write nameof({0}), so that renaming the member keeps this argument right",
        Category, Info, isEnabledByDefault: true, helpLinkUri: Page + "#mcd023");

    public static readonly DiagnosticDescriptor LanguageTooOld = new(
        "MCD024",
        "The language version is too old",
        "The code generated for '{0}' needs C# {1} or later; remove LangVersion from the project, or raise it",
        Category, Error, isEnabledByDefault: true, helpLinkUri: Page + "#mcd024");

    public static readonly DiagnosticDescriptor UndrawnInput = new(
        "MCD025", "Another object's input is not drawn",
        "'{0}' reads '{1}', which keeps its stored value, because a run draws only its own model's inputs; declare the "
            + "input on the model, and pass it on",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd025");

    public static readonly DiagnosticDescriptor MisreadParameters = new(
        "MCD026", "A law's parameters look misread",
        "{0}; {1}",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd026");

    public static readonly DiagnosticDescriptor OtherGenerator = new(
        "MCD027", "Another generator's code is not seen",
        "{0} is written by another source generator, so McDsl's cannot see it, and {1}",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd027");

    public static readonly DiagnosticDescriptor ErrorInPercent = new(
        "MCD028", "A relative error is a fraction",
        "A RelativeError of {0} means {1} %; for {0} % write {2}",
        Category, Warning, isEnabledByDefault: true, helpLinkUri: Page + "#mcd028");

    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
        [.. typeof(Rules).GetFields().Select(rule => rule.GetValue(null)).OfType<DiagnosticDescriptor>()];
}
