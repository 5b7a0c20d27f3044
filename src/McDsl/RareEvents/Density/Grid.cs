using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>Some points, held as a column for each coordinate.</summary>
internal readonly ref struct Grid(Span<double> data, int stride, int rows, int columns)
{
    /// <summary>Rows come in multiples of this, as a batch's do.</summary>
    public const int Step = 2 * Lanes.Granule;
    public const int MostRows = 4 * Step;

    private readonly Span<double> _data = data;

    public int Rows => rows;

    public int Columns => columns;

    public ref double this[int column, int row]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref _data[(column * stride) + row];
    }

    public static Grid Of(Batch batch, int firstRow)
    {
        int count = batch.Inputs.Columns;
        Span<double> all = MemoryMarshal.CreateSpan(ref batch.Origin, count * batch.Stride);
        return new(all[firstRow..], batch.Stride, Math.Min(MostRows, batch.Rows - firstRow), count);
    }

    public Span<double> Column(int column) => _data.Slice(column * stride, rows);

    [MethodImpl(Lanes.Hot)]
    public void Read(int row, Span<double> point)
    {
        for (int column = 0; column < point.Length; column++)
        {
            point[column] = this[column, row];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Write(int row, ReadOnlySpan<double> point)
    {
        for (int column = 0; column < point.Length; column++)
        {
            this[column, row] = point[column];
        }
    }

    /// <summary>Writes each point's product with a vector.</summary>
    public void Project(ReadOnlySpan<ColumnMixer.Term> vector, Span<double> products)
    {
        if (Lanes.Wide)
        {
            Vector512Mixer.Mix(ref _data[0], stride, 0, vector, products[..rows]);
        }
        else
        {
            VectorMixer.Mix(ref _data[0], stride, 0, vector, products[..rows]);
        }
    }
}
