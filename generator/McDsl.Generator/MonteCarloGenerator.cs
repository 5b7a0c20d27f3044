using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator;

/// <summary>
/// Generates the estimators of each <c>[MonteCarlo]</c> class. The analyzer reports what is wrong with one.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class MonteCarloGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ModelSpec?> models = context.SyntaxProvider.ForAttributeWithMetadataName(
            "McDsl.MonteCarloAttribute", static (node, _) => node is TypeDeclarationSyntax, Parse);
        context.RegisterSourceOutput(models, static (output, model) =>
        {
            if (model is not null)
            {
                output.AddSource(model.FileName, ModelEmitter.Emit(model));
            }
        });
    }

    private static ModelSpec? Parse(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        // With the attribute on two parts of a class, which is an error, the second must not add the same file again.
        var type = (INamedTypeSymbol)context.TargetSymbol;
        return !context.Attributes.Contains(type.FindAttribute("MonteCarlo")!)
            ? null
            : ModelParser.Parse(new ModelContext(type, context.SemanticModel.Compilation, _ => { }, cancellation));
    }
}
