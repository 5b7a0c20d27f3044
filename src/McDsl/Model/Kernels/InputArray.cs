using System.ComponentModel;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. Stands for an array input in vector code, where each element is a column.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct InputArray
{
    internal InputArray(int firstColumn, int length)
    {
        FirstColumn = firstColumn;
        Length = length;
    }

    /// <summary>The number of elements.</summary>
    public int Length { get; }

    internal int FirstColumn { get; }

    internal int ColumnOf(long index)
    {
        if ((ulong)index >= (ulong)Length)
        {
            ScalarFallback.Throw();
        }

        return FirstColumn + (int)index;
    }
}
