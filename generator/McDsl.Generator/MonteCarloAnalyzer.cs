using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Diagnostics;
using Microsoft.CodeAnalysis.Diagnostics;

namespace McDsl.Generator;

/// <summary>Runs the generator's stages on each model, and reports what it finds.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class MonteCarloAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Rules.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // A model that another tool wrote needs its errors as much as any.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
        context.RegisterOperationAction(ConstantAdvisor.CheckFactory, OperationKind.Invocation);
        context.RegisterOperationAction(ConstantAdvisor.CheckOption, OperationKind.SimpleAssignment);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        // A container answers for itself, since an IDE offers no fix for a diagnostic outside the symbol analysed.
        var type = (INamedTypeSymbol)context.Symbol;
        if (ModelWithin(type) is { } inner && ModelParser.NonPartialDeclaration(type) is { } whole)
        {
            Location name = whole.Identifier.GetLocation();
            context.ReportDiagnostic(Diagnostic.Create(Rules.NotPartial, name, type.Name, inner.Name));
        }

        if (IsModel(type))
        {
            var model = new ModelContext(type, context.Compilation, context.ReportDiagnostic, context.CancellationToken)
            {
                Generated = GeneratedFile.Of(type),
            };
            var graph = new CallGraph(model);
            if (ModelCompiler.Compile(graph) is not null)
            {
                new Advisor(model, graph).Check();
                OtherGenerators.CheckDeclarations(model);
            }
        }
        else if (StrayAttribute(type, context) is { } stray)
        {
            context.ReportDiagnostic(
                Diagnostic.Create(Rules.NotAModel, stray.Locate(type), stray.ShortName(), type.Name));
        }
    }

    private static bool IsModel(INamedTypeSymbol type) => type.FindAttribute("MonteCarlo") is not null;

    private static INamedTypeSymbol? ModelWithin(INamedTypeSymbol type) =>
        IsModel(type) ? type : type.GetTypeMembers().Select(ModelWithin).FirstOrDefault(found => found is not null);

    /// <summary>
    /// A plain base class may hold inputs and outputs for models to inherit. A model's subclass may not.
    /// </summary>
    private static AttributeData? StrayAttribute(INamedTypeSymbol type, SymbolAnalysisContext context)
    {
        if (type is { TypeKind: TypeKind.Class, IsAbstract: true })
        {
            return null;
        }

        bool extendsModel = type.BaseTypes().Any(IsModel);
        AttributeData? stray = type.GetMembers().Where(member => member is not ITypeSymbol)
            .SelectMany(member => member.OwnAttributes())
            .FirstOrDefault(found => EstimatorKind.Of(found) is not null || (extendsModel && found.IsInputAttribute()));
        return stray is not null && (type.IsSealed || extendsModel || !HasModelSubclass(type, context)) ? stray : null;
    }

    private static bool HasModelSubclass(INamedTypeSymbol type, SymbolAnalysisContext context) => context.Compilation
        .GetSymbolsWithName(_ => true, SymbolFilter.Type, context.CancellationToken)
        .OfType<INamedTypeSymbol>()
        .Any(other => IsModel(other) && other.BaseTypes().Any(level => level.Is(type)));
}
