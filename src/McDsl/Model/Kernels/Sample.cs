using System.ComponentModel;
using McDsl.Model;

namespace McDsl.Runtime;

/// <summary>For generated code only. The inputs of one sample, by their order of declaration.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Sample
{
    private readonly Batch _batch;
    private readonly double[] _values;
    private readonly int[] _columnStarts;
    private readonly int _row;

    internal Sample(Batch batch, int row)
        : this(batch, batch.Memory, batch.ColumnStarts, row)
    {
    }

    private Sample(Batch batch, double[] values, int[] columnStarts, int row) =>
        (_batch, _values, _columnStarts, _row) = (batch, values, columnStarts, row);

    /// <summary>The value of a scalar input.</summary>
    public double this[int input] => _values[_columnStarts[input] + _row];

    /// <summary>Whether the input is drawn in this run.</summary>
    public bool Has(int input) => _columnStarts[input] >= 0;

    /// <summary>The values of an array input, in an array that this thread uses again for the next sample.</summary>
    public T[] Numbers<T>(int input)
        where T : INumberBase<T>
    {
        T[] values = _batch.ArrayFor<T>(input);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = T.CreateSaturating(_values[_columnStarts[input] + _row + (i * _batch.Stride)]);
        }

        return values;
    }

    /// <summary>Like <see cref="Numbers"/>, for an array of Bernoulli draws.</summary>
    public bool[] Booleans(int input)
    {
        bool[] values = _batch.ArrayFor<bool>(input);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _values[_columnStarts[input] + _row + (i * _batch.Stride)] != 0;
        }

        return values;
    }

    internal Sample Later(int rows) => new(_batch, _values, _columnStarts, _row + rows);
}
