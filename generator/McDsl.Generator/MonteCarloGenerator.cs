using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Emit;
using McDsl.Generator.Specs;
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
        if (!context.Attributes.Contains(type.FindAttribute("MonteCarlo")!))
        {
            return null;
        }

        bool fails = false;
        Compilation compilation = context.SemanticModel.Compilation;
        ModelSpec? model = ModelCompiler.Compile(new CallGraph(
            new(type, compilation, found => fails |= found.Severity == DiagnosticSeverity.Error, cancellation)));

        // A model that does without the observable properties is left as it is, since its stored results rest on that.
        if (model is null || !(fails || model.Error is not null)
            || (ObservableProperties.Complete(compilation) is var completed && completed == compilation))
        {
            return model;
        }

        type = (INamedTypeSymbol)completed.GetSemanticModel(context.TargetNode.SyntaxTree)
            .GetDeclaredSymbol(context.TargetNode, cancellation)!;
        ModelSpec? whole = ModelCompiler.Compile(new CallGraph(new(type, completed, _ => { }, cancellation)));
        return whole is null ? null : whole with { Kernels = [.. whole.Kernels.Select(WithFirstCode)] };

        // Release 0.1.0 ran a model that missed Vectorize.Required, and its checkpoints hold the hash of what it saw.
        KernelSpec WithFirstCode(KernelSpec kernel) =>
            model.Kernels.FirstOrDefault(other => other.Name == kernel.Name)?.Identity is { } partial
                ? kernel with { Identity = kernel.Identity with { FirstCode = partial.FirstCode ?? partial.Code } }
                : kernel;
    }
}
