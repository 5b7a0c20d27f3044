using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. Steps through a batch of samples, a vector at a time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct Vector512Batch
{
    private readonly Batch _batch;
    private readonly ref double _inputs;
    private readonly ref double _outputs;
    private readonly nint _stride;
    private readonly nint _end;
    private nint _row;

    /// <summary>
    /// Covers the rows from <paramref name="from"/> up to <paramref name="to"/>, and the rest of their vectors.
    /// </summary>
    internal Vector512Batch(Batch batch, ref double outputs, int from, int to)
    {
        _batch = batch;
        _inputs = ref batch.Origin;
        _outputs = ref outputs;
        _stride = batch.Stride;
        _row = (from & -Vector512<double>.Count) - Vector512<double>.Count;
        _end = to;
    }

    /// <summary>The samples of this step.</summary>
    public readonly Vector512Samples Current
    {
        [MethodImpl(Lanes.Inline)]
        get => new(_batch, ref Unsafe.Add(ref _inputs, _row), ref Unsafe.Add(ref _outputs, _row), _stride);
    }

    /// <summary>Serves <see langword="foreach"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly Vector512Batch GetEnumerator() => this;

    /// <summary>Serves <see langword="foreach"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public bool MoveNext() => (_row += Vector512<double>.Count) < _end;
}
