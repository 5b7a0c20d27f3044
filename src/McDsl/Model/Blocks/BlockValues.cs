using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Model;

/// <summary>The outputs and weights of one block, a column each. Rows past the block's end hold anything.</summary>
internal sealed class BlockValues
{
    public const int Stride = Block.MostSamples + Lanes.Count;

    private const int WeightColumns = 2;

    private AlignedBuffer _buffer;

    public int Outputs { get; private set; }

    /// <summary>The log of each sample's likelihood ratio, if the run is biased. At −∞, the outputs are 0.</summary>
    public Span<double> LogWeights => Column(0);

    /// <summary>Minus the log density of the inputs that are integrated over, if there are any.</summary>
    public Span<double> LogVolumes => Column(1);

    /// <summary>Every output's column, <see cref="Stride"/> apart.</summary>
    public Span<double> AllOutputs => _buffer.Span[(WeightColumns * Stride)..];

    public Span<double> Output(int output) => Column(WeightColumns + output);

    public void Rent(int outputs)
    {
        Outputs = outputs;
        _buffer.Rent((WeightColumns + outputs) * Stride);
    }

    public void Return() => _buffer.Return();

    public void CopyTo(BlockValues other, int from, int to)
    {
        for (int column = 0; column < WeightColumns + Outputs; column++)
        {
            Column(column)[from..to].CopyTo(other.Column(column)[from..]);
        }
    }

    /// <summary>The first rows of each column, one column after another.</summary>
    public double[] Export(int count, int from = 0)
    {
        var columns = new double[(WeightColumns + Outputs) * count];
        for (int column = 0; column < WeightColumns + Outputs; column++)
        {
            Column(column).Slice(from, count).CopyTo(columns.AsSpan(column * count));
        }

        return columns;
    }

    public void Import(int from, int count, ReadOnlySpan<double> columns)
    {
        for (int column = 0; column < WeightColumns + Outputs; column++)
        {
            columns.Slice(column * count, count).CopyTo(Column(column)[from..]);
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    private Span<double> Column(int column) => _buffer.Span.Slice(column * Stride, Block.MostSamples);
}
