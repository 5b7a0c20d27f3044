using System.Globalization;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Declarations;

/// <summary>One model while it is parsed: its symbols, what has been learnt of it, and where diagnostics go.</summary>
internal sealed class ModelContext
{
    private readonly Action<Diagnostic> _report;
    private readonly HashSet<(string Id, Location Location, string Message)> _reported = [];
    private readonly Dictionary<SyntaxTree, SemanticModel> _semantics = [];
    private readonly Dictionary<IMethodSymbol, IOperation?> _bodies = new(SymbolEqualityComparer.Default);

    public ModelContext(
        INamedTypeSymbol type, Compilation compilation, Action<Diagnostic> report, CancellationToken cancellation)
    {
        (Type, Compilation, _report, Cancellation) = (type, compilation, report, cancellation);
        MemberNames =
            new(name => name == type.Name || type.TypeParameters.Any(p => p.Name == name) || FindMembers(name).Any());
    }

    public INamedTypeSymbol Type { get; }

    public Compilation Compilation { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>In the analyzer, what the generator has already made of the model.</summary>
    public GeneratedFile? Generated { get; init; }

    /// <summary>Names for the members that we add to the model.</summary>
    public NameScope MemberNames { get; }

    public List<ModelInput> Inputs { get; } = [];

    public List<CaptureSpec> Captures { get; } = [];

    /// <summary>The inputs that some members read, through all that they call. The driver supplies it.</summary>
    public Func<IEnumerable<ISymbol>, HashSet<ModelInput>> InputsReadBy { get; set; } = null!;

    /// <summary>See <see cref="NoteUse"/>.</summary>
    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The first error's message.</summary>
    public string? Error { get; private set; }

    public bool HasErrors => Error is not null;

    /// <summary>Marks the model as broken by something that is reported elsewhere, as by the compiler itself.</summary>
    public void NoteCompilerError() => Error ??= $"'{Type.Name}' has errors, which the build reports.";

    public void Report(DiagnosticDescriptor rule, Location location, params object[] arguments)
    {
        bool isOurs = location.SourceTree is { } tree && Compilation.ContainsSyntaxTree(tree);
        var diagnostic = Diagnostic.Create(rule, isOurs ? location : Type.Locations[0], arguments);

        // A requirement that is not met leaves the model able to run, should the user turn the error off.
        string message = diagnostic.GetMessage(CultureInfo.InvariantCulture);
        if (diagnostic.Severity == DiagnosticSeverity.Error && diagnostic.Id != Rules.VectorizationRequired.Id)
        {
            Error ??= $"{diagnostic.Id}: {message}.";
        }

        if (_reported.Add((diagnostic.Id, diagnostic.Location, message)))
        {
            _report(diagnostic);
        }
    }

    /// <summary>
    /// Notes the warning, if it has an id of its own, that naming an obsolete or experimental member gives.
    /// </summary>
    public void NoteUse(ISymbol member)
    {
        IEnumerable<AttributeData> attributes =
            member.GetAttributes().Concat(member.ContainingType?.GetAttributes() ?? []);
        Warnings.UnionWith(attributes.Select(attribute => attribute.AttributeClass?.Name switch
        {
            "ObsoleteAttribute" => attribute.NamedArguments.FirstOrDefault(named => named.Key == "DiagnosticId").Value,
            "ExperimentalAttribute" => attribute.ConstructorArguments.FirstOrDefault(),
            _ => default,
        }).Select(id => id.Value as string).OfType<string>().Where(id => SyntaxFacts.IsValidIdentifier(id)));
    }

    /// <summary>The user's members of a name, the model's own first.</summary>
    public IEnumerable<ISymbol> FindMembers(string name) =>
        Type.SelfAndBaseTypes().SelectMany(level => level.GetMembers(name)).Where(member => !member.IsGenerated());

    public ModelInput? FindInput(ISymbol member) => member is IFieldSymbol or IPropertySymbol
        ? Inputs.Find(input => input.Name == member.Name
            ? input.Symbol.SelfAndOverridden().Last().Is(member.SelfAndOverridden().Last())
            : input.Field?.Is(member) == true)
        : null;

    public ModelInput? FindInput(string name) => Inputs.Find(input => input.Name == name);

    /// <summary>What a virtual call on an instance of exactly the model's class runs.</summary>
    public TMember Resolve<TMember>(TMember member)
        where TMember : class, ISymbol => !member.IsOverridable() ? member
        : FindMembers(member.Name).OfType<TMember>().FirstOrDefault(m => m.SelfAndOverridden().Any(member.Is))
            ?? member;

    /// <summary>Whether the model's class or one of its base classes declares a member.</summary>
    public bool Owns(ISymbol member) => Type.SelfAndBaseTypes().Any(member.ContainingType.Is);

    /// <summary>Whether a subclass of the model could override a member.</summary>
    public bool MayOverride(ISymbol member) => member.IsOverridable() && !Type.IsSealed;

    public bool CanAccess(ISymbol symbol, ITypeSymbol? through = null) =>
        Compilation.IsSymbolAccessibleWithin(symbol, Type, through);

    /// <summary>Whether <c>model.Name</c> in generated code means this member.</summary>
    public bool CanReach(ISymbol member) => CanAccess(member, Type)
        && !Type.SelfAndBaseTypes().TakeWhile(level => !level.Is(member.ContainingType))
            .Any(level => level.GetMembers(member.Name).Any(other => !other.IsOverride));

    /// <summary>The property through which generated code reads a parameter of the primary constructor.</summary>
    public string Capture(IParameterSymbol parameter)
    {
        string name = Syntax.Identifier(parameter.Name);
        if (Captures.Find(capture => capture.Parameter == name) is not { } found)
        {
            Captures.Add(
                found = new(Syntax.TypeName(parameter.Type), MemberNames.Take(parameter.Name + "Parameter"), name));
        }

        return found.Property;
    }

    /// <summary>The semantics of a file, unless it belongs to another project.</summary>
    public SemanticModel? SemanticsOf(SyntaxTree tree)
    {
        if (!_semantics.TryGetValue(tree, out SemanticModel? semantics) && Compilation.ContainsSyntaxTree(tree))
        {
            _semantics[tree] = semantics = Compilation.GetSemanticModel(tree);
        }

        return semantics;
    }

    /// <summary>A method's body, if this project has its source.</summary>
    public IOperation? BodyOf(IMethodSymbol method)
    {
        method = method.Implementation();
        if (!_bodies.TryGetValue(method, out IOperation? body))
        {
            SyntaxNode? syntax = method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(Cancellation);
            SyntaxNode? code = syntax switch
            {
                BaseMethodDeclarationSyntax declaration => (SyntaxNode?)declaration.Body ?? declaration.ExpressionBody,
                AccessorDeclarationSyntax accessor => (SyntaxNode?)accessor.Body ?? accessor.ExpressionBody,
                LocalFunctionStatementSyntax function => (SyntaxNode?)function.Body ?? function.ExpressionBody,
                _ => syntax as ArrowExpressionClauseSyntax,
            };
            _bodies[method] = body = code is null || method.IsGenerated()
                ? null
                : SemanticsOf(code.SyntaxTree)?.GetOperation(code, Cancellation);
        }

        return body;
    }
}
