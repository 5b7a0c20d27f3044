namespace McDsl.Model;

/// <summary>
/// Some samples of a block, for the model's own methods. Afterwards it says where the loop ended or threw.
/// </summary>
internal ref struct ScalarRange(
    Batch batch, BlockValues values, int from, int to, int skippableOutputs, CancellationToken cancellation)
{
    public readonly Batch Batch => batch;

    public readonly BlockValues Values => values;

    public readonly int SkippableOutputs => skippableOutputs;

    public readonly CancellationToken Cancellation => cancellation;

    /// <summary>Set if it is to be evaluated in place of the outputs.</summary>
    public IScalarLoop? Margins { get; init; }

    /// <summary>Whether samples are so cheap that the loop need not stop early for anything.</summary>
    public bool IsQuick { get; init; }

    /// <summary>
    /// Whether the last output is a log likelihood. It goes first, and unless it is finite the rest do not.
    /// </summary>
    public bool HasLikelihood { get; init; }

    /// <summary>The current sample's place in the block.</summary>
    public int Index { get; set; } = from;

    public int Output { get; set; }

    /// <summary>Comes sooner after a sample that will fail the run.</summary>
    public int End { get; set; } = to;
}
