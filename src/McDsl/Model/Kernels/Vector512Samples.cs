using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. One vector of samples: a sample in each lane.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Vector512Samples
{
    private readonly Batch _batch;
    private readonly ref double _inputs;
    private readonly ref double _outputs;
    private readonly nint _stride;

    [MethodImpl(Lanes.Inline)]
    internal Vector512Samples(Batch batch, ref double inputs, ref double outputs, nint stride)
    {
        _batch = batch;
        _inputs = ref inputs;
        _outputs = ref outputs;
        _stride = stride;
    }

    /// <summary>The mask of the lanes that count. The others are padding, or have weight 0.</summary>
    public Vector512<double> Active
    {
        [MethodImpl(Lanes.Inline)]
        get => Vector512.LoadUnsafe(ref Unsafe.Add(ref _inputs, Batch.ActiveColumn * _stride));
    }

    private int Row => (int)(Unsafe.ByteOffset(ref _batch.Origin, ref _inputs) / sizeof(double));

    /// <summary>A scalar input, by its column.</summary>
    public Vector512<double> this[int column]
    {
        [MethodImpl(Lanes.Inline)]
        get => Vector512.LoadUnsafe(ref Unsafe.Add(ref _inputs, column * _stride));
    }

    /// <summary>The same element of an array input in every lane.</summary>
    public Vector512<double> this[InputArray array, long index]
    {
        [MethodImpl(Lanes.Inline)]
        get => Vector512.LoadUnsafe(ref Unsafe.Add(ref _inputs, array.ColumnOf(index) * _stride));
    }

    /// <summary>Each active lane's own element of an array input.</summary>
    [MethodImpl(Lanes.Hot)]
    public Vector512<double> Gather(InputArray array, Vector512<long> indices, Vector512<double> active)
    {
        Vector512<double> result = default;
        for (int lane = 0; lane < Vector512<double>.Count; lane++)
        {
            if (Vector512Lanes.IsSet(active, lane))
            {
                nint column = array.ColumnOf(indices[lane]);
                Vector512Lanes.Lane(ref result, lane) = Unsafe.Add(ref _inputs, (column * _stride) + lane);
            }
        }

        return result;
    }

    /// <summary>The sample in one lane.</summary>
    public Sample Lane(int lane) => new(_batch, Row + lane);

    /// <summary>Stores an output.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Write(int output, Vector512<double> values) =>
        values.StoreUnsafe(ref Unsafe.Add(ref _outputs, output * BlockValues.Stride));

    /// <summary>Stores a log likelihood, and leaves active only the lanes where it is finite.</summary>
    [MethodImpl(Lanes.Inline)]
    public void WriteLogLikelihood(int output, Vector512<double> values)
    {
        Write(output, values);
        (Active & Vector512.IsFinite(values)).StoreUnsafe(ref Unsafe.Add(ref _inputs, Batch.ActiveColumn * _stride));
    }

    /// <summary>Keeps a value for a later loop over the same batch.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Carry<T>(int slot, Vector512<T> values) =>
        values.As<T, double>().StoreUnsafe(ref Unsafe.Add(ref _inputs, (Batch.FirstCarriedColumn - slot) * _stride));

    /// <summary>A value that an earlier loop kept.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector512<T> Carried<T>(int slot) =>
        Vector512.LoadUnsafe(ref Unsafe.Add(ref _inputs, (Batch.FirstCarriedColumn - slot) * _stride)).As<double, T>();

    /// <summary>
    /// Names the first sample that is still in a loop. It takes a copy, so that the loop's own stays in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static LoopStoppedException Stopped(Vector512Samples samples, Vector512<double> looping) =>
        new(samples._batch.Start + samples.Row + Vector512.IndexOfWhereAllBitsSet(looping.As<double, long>()));
}
