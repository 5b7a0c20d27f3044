using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Model;

namespace McDsl.Runtime;

/// <summary>For generated code only. Steps through some samples of a batch, for a kernel that has one output.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct ScalarBatch
{
    private readonly Sample _first;
    private readonly ref double _outputs;
    private readonly ref int _begun;
    private readonly int _count;
    private int _row;

    /// <param name="batch">The inputs.</param>
    /// <param name="firstRow">Where in the batch to start.</param>
    /// <param name="outputs">A place for each sample's output.</param>
    /// <param name="begun">Follows the loop, so that it says which sample threw.</param>
    internal ScalarBatch(Batch batch, int firstRow, Span<double> outputs, ref int begun)
    {
        _first = new(batch, firstRow);
        _outputs = ref outputs[0];
        _begun = ref begun;
        (_count, _row) = (outputs.Length, -1);
    }

    /// <summary>The current sample's inputs.</summary>
    public readonly Sample Current => _first.Later(_row);

    /// <summary>The current sample's output.</summary>
    public readonly ref double Output => ref Unsafe.Add(ref _outputs, _row);

    /// <summary>Moves to the next sample, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext() => (_begun = ++_row) < _count;
}
