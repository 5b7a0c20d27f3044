namespace McDsl.Generator.Diagnostics;

/// <summary>Every diagnostic. Each has a section in docs/diagnostics.md and a line in the analyzer release file.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor NotPartial = new(
        "MCD001",
        "A model and its containers must be partial",
        "Make '{0}' partial, so that the estimators of '{1}' can be added to it",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd001");

    public static readonly DiagnosticDescriptor NotAModel = new(
        "MCD002",
        "The class is not a model",
        "[{0}] has no effect until '{1}' is marked [MonteCarlo]",
        "McDsl",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd002");

    public static readonly DiagnosticDescriptor UnsupportedModel = new(
        "MCD003",
        "This class cannot be a model",
        "'{0}' cannot be a model: {1}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd003");

    public static readonly DiagnosticDescriptor InputNotSettable = new(
        "MCD004",
        "An input must be settable",
        "'{0}' cannot be an input: {1}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd004");

    public static readonly DiagnosticDescriptor WrongInputType = new(
        "MCD005",
        "An input's type must suit its law",
        "'{0}' cannot be drawn from [{1}]: {2}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd005");

    public static readonly DiagnosticDescriptor TwoLaws = new(
        "MCD006",
        "An input has one law",
        "'{0}' already has the law [{1}]; remove one, or draw from a Distribution.Mixture",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd006");

    public static readonly DiagnosticDescriptor WrongOutput = new(
        "MCD007",
        "An output has the wrong signature",
        "[{0}] cannot go on '{1}': {2}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd007");

    public static readonly DiagnosticDescriptor WrongReference = new(
        "MCD008",
        "An argument names the wrong thing",
        "'{0}' cannot be used here: {1}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd008");

    public static readonly DiagnosticDescriptor ImpossibleArgument = new(
        "MCD009",
        "An argument is impossible",
        "[{0}]: {1}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd009");

    public static readonly DiagnosticDescriptor NameClash = new(
        "MCD010",
        "A generated name is taken",
        "The method '{0}' cannot be generated, because '{1}' has a member of that name; rename it or the output",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd010");

    public static readonly DiagnosticDescriptor InvalidCombination = new(
        "MCD011",
        "These methods do not combine",
        "[{0}] cannot be used here: {1}",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd011");

    public static readonly DiagnosticDescriptor LaneByLane = new(
        "MCD012",
        "A call is made lane by lane",
        "This part of '{0}' runs one sample at a time inside the vector code, because {1}",
        "McDsl",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd012");

    public static readonly DiagnosticDescriptor NotVectorized = new(
        "MCD013",
        "An output is not vectorised",
        "'{0}' runs one sample at a time, because {1}",
        "McDsl",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd013");

    public static readonly DiagnosticDescriptor VectorizationRequired = new(
        "MCD014",
        "An output must be vectorised",
        "'{0}' is not wholly vectorised, because {1}; rewrite this, or remove Vectorize.Required",
        "McDsl",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd014");

    public static readonly DiagnosticDescriptor SharedState = new(
        "MCD015",
        "A model writes to shared state",
        "'{0}' runs on one thread, because it changes '{1}', which threads would share; use a local, or a field of the model",
        "McDsl",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        helpLinkUri: Help + "mcd015");

    private const string Help = "docs/diagnostics.md#";

    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
        [.. typeof(Rules).GetFields().Select(rule => (DiagnosticDescriptor)rule.GetValue(null))];
}
