using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Estimators;

/// <summary>
/// The columns that a draw of samples fills: the inputs, the outputs, and under biasing the log weights. Each sample
/// has its own place, so threads need no lock.
/// </summary>
internal sealed class SampleStore(InputSet inputs, string[] outputs, bool isWeighted)
{
    private double[][] _columns =
        [.. Enumerable.Repeat<double[]>([], inputs.Columns + outputs.Length + (isWeighted ? 1 : 0))];

    /// <summary>
    /// The most samples that fit in half of the process's memory, which leaves room to work with them.
    /// </summary>
    public long MostSamples => Math.Min(Array.MaxLength, MostBytes / BytesPerSample);

    private static long MostBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    // One more column stands for the weights of 1 or the design's units.
    private long BytesPerSample => sizeof(double) * (_columns.Length + 1L);

    public ArgumentException TooMany(long samples) => new(
        Invariant($"RunOptions.Samples is {samples}, and DrawSamples keeps them all, at {BytesPerSample} bytes each:")
            + Invariant($" {(double)samples * BytesPerSample / 1e9:0.#} GB. The limit is {MostSamples} samples, set by")
            + " half of this process's memory or by the longest array. [Moments], [Quantiles] and [Histogram] have no"
            + " such limit.");

    public void Grow(long samples)
    {
        foreach (ref double[] column in _columns.AsSpan())
        {
            double[] longer = GC.AllocateUninitializedArray<double>((int)samples);
            column.CopyTo(longer, 0);
            column = longer;
        }
    }

    public void KeepInputs(Batch batch)
    {
        int rows = Math.Min(batch.Rows, batch.Block.Count - batch.Start);
        int first = (int)batch.Block.FirstSample + batch.Start;
        for (int column = 0; column < inputs.Columns; column++)
        {
            batch.Column(column)[..rows].CopyTo(_columns[column].AsSpan(first));
        }
    }

    public void KeepOutputs(in Block block, BlockValues values)
    {
        for (int output = 0; inputs.Columns + output < _columns.Length; output++)
        {
            Span<double> source = output < outputs.Length ? values.Output(output) : values.LogWeights;
            source[..block.Count].CopyTo(_columns[inputs.Columns + output].AsSpan((int)block.FirstSample));
        }
    }

    /// <summary>Hands the first samples over to a result, without those that were skipped.</summary>
    public SampleSet Finish(SamplePlan plan, in SampleTotals totals, Estimate blank, long seed)
    {
        int count = (int)(totals.Count > 0 ? totals.Count : totals.Evaluations);
        int[]? units = plan.Structure.IsIndependent ? null : UnitsOf(plan.Design, count);
        count = plan.Skips ? DropSkipped(count, units) : count;

        // A posterior's log likelihood is in the weights.
        var named = Name(inputs, plan.Weighting == Weighting.SelfNormalized ? outputs[..^1] : outputs, _columns, count);
        double[]? weights = plan.IsWeighted ? Exponentiate(_columns[^1], count, plan.Weighting, totals) : null;
        return new(named, count, weights, new(plan.Structure, units, seed, blank));
    }

    /// <summary>Names the first rows of the inputs' columns, and of the outputs' that follow them.</summary>
    public static OrderedDictionary<string, ReadOnlyMemory<double>> Name(
        InputSet inputs, string[] outputs, double[][] columns, int count)
    {
        var named = new OrderedDictionary<string, ReadOnlyMemory<double>>();
        foreach (Input input in Enumerable.Range(0, inputs.Count).Select(i => inputs[i]))
        {
            for (int element = 0; element < input.Count; element++)
            {
                named[input.NameOf(element)] = columns[input.FirstColumn + element].AsMemory(0, count);
            }
        }

        for (int output = 0; output < outputs.Length; output++)
        {
            named.TryAdd(outputs[output], columns[inputs.Columns + output].AsMemory(0, count));
        }

        return named;
    }

    /// <summary>The engine remembers its last reducer, which must not keep the samples alive.</summary>
    public void Release() => _columns = [];

    /// <summary>Each sample's replicate, or else its pair or its own number.</summary>
    private static int[] UnitsOf(Design design, int count)
    {
        var units = new int[count];
        for (long index = 0; design.Layout.SamplesBefore(index) < count; index++)
        {
            Block block = design.Layout[index];
            for (int i = (int)block.FirstSample; i < Math.Min(count, block.FirstSample + block.Count); i++)
            {
                units[i] = design.Structure.Replicates > 0 ? (int)block.Series : design.Structure.Paired ? i / 2 : i;
            }
        }

        return units;
    }

    /// <summary>Weights that are known only up to a factor are given a mean of 1.</summary>
    private static double[] Exponentiate(double[] logWeights, int count, Weighting weighting, in SampleTotals totals)
    {
        (double logUnit, double factor) = weighting == Weighting.Ratios
            ? (0, 1)
            : (totals.LogUnit, count / totals.Weight);
        foreach (ref double weight in logWeights.AsSpan(0, count))
        {
            weight = factor * Repeatable.Exp(weight - logUnit);
        }

        return logWeights;
    }

    private int DropSkipped(int count, int[]? units)
    {
        double[][] results = _columns[inputs.Columns..(inputs.Columns + outputs.Length)];
        var skipped = new bool[count];
        foreach (double[] column in results)
        {
            for (int i = 0; i < count; i++)
            {
                skipped[i] |= !double.IsFinite(column[i]);
            }
        }

        Array.ForEach(_columns, column => Compact(column, skipped));
        if (units is not null)
        {
            Compact(units, skipped);
        }

        return skipped.AsSpan().Count(false);
    }

    private static void Compact<T>(T[] column, bool[] skipped)
    {
        for (int i = 0, kept = 0; i < skipped.Length; i++)
        {
            column[kept] = column[i];
            kept += skipped[i] ? 0 : 1;
        }
    }
}
