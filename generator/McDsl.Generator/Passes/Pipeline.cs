using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>Rewrites the outputs of one kernel, and the functions that they call.</summary>
/// <exception cref="ObstacleException">They have no vector form.</exception>
internal delegate List<Function> Pass(List<Function> outputs);

/// <summary>The way from the tree as it is lowered to the tree that is emitted.</summary>
internal static class Pipeline
{
    public static readonly ImmutableArray<Pass> Passes =
    [
        Inlining.Run,
        Splitting.Run,
        CallCounting.Run,
        Checking.Run,
        Flattening.Run,
        Shaping.Run,
        Rematerializing.Run,
        Hoisting.Run,
        Staging.Run,
        Masking.Run,
    ];

    public static List<Function> Run(List<Function> outputs) => Passes.Aggregate(outputs, (tree, pass) => pass(tree));
}
