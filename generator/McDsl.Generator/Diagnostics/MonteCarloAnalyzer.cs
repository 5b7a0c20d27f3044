using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Diagnostics;

namespace McDsl.Generator.Diagnostics;

/// <summary>Runs the generator's parser on each model, and reports what it finds.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class MonteCarloAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Rules.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // A model that another tool wrote needs its errors as much as any.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.FindAttribute("MonteCarlo") is not null)
        {
            ModelParser.Parse(new ModelContext(type, context.Compilation, context.ReportDiagnostic, context.CancellationToken));
            return;
        }

        // A plain base class may hold inputs and outputs for models to inherit. A subclass of a model may not.
        bool mayBeBase = type is { TypeKind: TypeKind.Class, IsAbstract: true };
        bool extendsModel = type.BaseTypes().Any(level => level.FindAttribute("MonteCarlo") is not null);
        AttributeData? stray = type.GetMembers().SelectMany(member => member.OwnAttributes()).FirstOrDefault(attribute =>
            !mayBeBase && (EstimatorKind.Of(attribute) is not null || (extendsModel && attribute.IsInputAttribute())));
        if (stray is not null && (type.IsSealed || extendsModel || !HasModelSubclass(type, context)))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.NotAModel, stray.Locate(type), stray.ShortName(), type.Name));
        }
    }

    private static bool HasModelSubclass(INamedTypeSymbol type, SymbolAnalysisContext context) => context.Compilation
        .GetSymbolsWithName(_ => true, SymbolFilter.Type, context.CancellationToken)
        .OfType<INamedTypeSymbol>()
        .Any(other => other.FindAttribute("MonteCarlo") is not null && other.BaseTypes().Any(level => level.Is(type)));
}
