using System.Runtime.CompilerServices;
using McDsl.Runtime;
using McDsl.Sampling;
using McDsl.Simd;

namespace McDsl.Engine;

/// <summary>
/// Steps through each output of some samples of a block, for the model's own methods. It passes over samples that have no
/// weight, and ends early on cancellation or after a sample that will fail the run.
/// </summary>
internal ref struct ScalarLoop(
    Batch batch, BlockValues values, int from, int to, int skippableOutputs, CancellationToken cancellation)
{
    private readonly Span<double> _outputs = values.AllOutputs;
    private readonly ReadOnlySpan<double> _logWeights = batch.Inputs.IsBiased ? values.LogWeights : [];
    private readonly int _lastOutput = values.Outputs - 1;

    /// <summary>The current sample's place in the block.</summary>
    public int Index { get; private set; } = from - 1;

    public int Output { get; private set; } = values.Outputs - 1;

    public int End { get; private set; } = to;

    public readonly Sample Sample => new(batch, Index - batch.Start);

    [MethodImpl(Lanes.Inline)]
    public bool MoveNext()
    {
        if (Output < _lastOutput)
        {
            Output++;
            return true;
        }

        int next = Index + 1;
        while (next < End && !_logWeights.IsEmpty && _logWeights[next] == double.NegativeInfinity)
        {
            next++;
        }

        (Index, Output) = (next, 0);
        return next < End && !cancellation.IsCancellationRequested;
    }

    [MethodImpl(Lanes.Inline)]
    public void Store(double value)
    {
        _outputs[(Output * BlockValues.Stride) + Index] = value;
        if (!double.IsFinite(value) && Output >= skippableOutputs)
        {
            End = Index + 1;
        }
    }
}
