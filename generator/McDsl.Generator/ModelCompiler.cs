using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Specs;

namespace McDsl.Generator;

/// <summary>The driver: calls each stage in turn on one model. The generator and the analyzer both run it.</summary>
internal static class ModelCompiler
{
    /// <summary>Returns null if nothing can be added to the class.</summary>
    public static ModelSpec? Compile(CallGraph graph)
    {
        ModelContext model = graph.Model;
        model.InputsReadBy = members => graph.EffectsOf(members).Inputs;
        if (ModelParser.Parse(model) is not var (declared, estimators))
        {
            return null;
        }

        var margins = new MarginCompiler(graph);
        estimators = estimators.ConvertAll(one => one.Plan.Margin is { } request && margins.CallFor(request) is { } call
            ? (one.Method with { Setup = [call, .. one.Method.Setup] }, one.Plan)
            : one);

        var kernels = new KernelCompiler(graph, [.. estimators.Select(one => one.Plan.Margin).OfType<MarginRequest>()]);
        bool canRun = !model.HasErrors;
        return declared with
        {
            Estimators = [.. estimators.Select(one => !canRun ? one.Method : one.Method with
            {
                Kernel = kernels.For(
                    one.Plan.Outputs,
                    quiet: one.Method.Name == EstimatorParser.DrawSamples,
                    isPosterior: one.Method.Setup.Any(call => call.Method == "Posterior")),
            })],
            Kernels = [.. kernels.Kernels],
            BaseKernel = model.MemberNames.Take("ModelKernel"),
            Captures = [.. model.Captures],
            Margins = [.. margins.Methods],
            Imports = [.. margins.Imports],
            IsGuarded = kernels.Kernels.Exists(kernel => kernel.Traits.Any(trait => trait is "Opaque" or "Overridable"))
                || model.Type.BaseTypes().Any(level => !level.ContainingAssembly.Is(model.Type.ContainingAssembly)),
            Warnings = [.. model.Warnings],
            Error = model.Error,
        };
    }
}
