using System.ComponentModel;
using McDsl.Sampling;

namespace McDsl.Runtime;

/// <summary>For generated code only. The inputs of one sample, by their order of declaration.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Sample
{
    private readonly Batch _batch;
    private readonly int _row;

    internal Sample(Batch batch, int row)
    {
        _batch = batch;
        _row = row;
    }

    /// <summary>The value of a scalar input.</summary>
    public double this[int input] => _batch.At(_batch.Inputs[input].FirstColumn, _row);

    /// <summary>Whether the input is drawn in this run.</summary>
    public bool Has(int input) => _batch.Inputs[input].IsDrawn;

    /// <summary>The values of an array input, in an array that this thread uses again for the next sample.</summary>
    public T[] Numbers<T>(int input)
        where T : INumberBase<T>
    {
        T[] values = _batch.ArrayFor<T>(input);
        int first = _batch.Inputs[input].FirstColumn;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = T.CreateSaturating(_batch.At(first + i, _row));
        }

        return values;
    }

    /// <summary>Like <see cref="Numbers"/>, for an array of Bernoulli draws.</summary>
    public bool[] Booleans(int input)
    {
        bool[] values = _batch.ArrayFor<bool>(input);
        int first = _batch.Inputs[input].FirstColumn;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _batch.At(first + i, _row) != 0;
        }

        return values;
    }
}
