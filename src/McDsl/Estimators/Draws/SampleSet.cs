using System.Globalization;
using McDsl.Estimators;
using McDsl.Results;

namespace McDsl;

/// <summary>Every input and output of a model, sample by sample. A <see langword="bool"/> is 0 or 1.</summary>
public sealed class SampleSet
{
    private const int MostRowsShown = 40;

    private readonly OrderedDictionary<string, ReadOnlyMemory<double>> _columns;
    private readonly SampleOrigin _origin;
    private double[]? _weights;

    internal SampleSet(
        OrderedDictionary<string, ReadOnlyMemory<double>> columns, int count, double[]? weights, SampleOrigin origin)
    {
        (_columns, _weights, _origin) = (columns, weights, origin);
        (Names, Count, IsWeighted) = ([.. columns.Keys], count, weights is not null);
    }

    /// <summary>The inputs and then the outputs. An array's elements are "Z[0]", "Z[1]" and so on.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of samples, without any that were skipped.</summary>
    public int Count { get; }

    /// <summary>The number of model evaluations made.</summary>
    public long Samples => _origin.Blank.Samples;

    /// <summary>What happened in the run, such as a time limit or skipped samples.</summary>
    public EstimateWarnings Warnings => _origin.Blank.Warnings;

    /// <summary>
    /// Whether the samples have weights, from a biasing density or a posterior, which any statistic must then use.
    /// </summary>
    public bool IsWeighted { get; }

    /// <summary>
    /// Each sample's likelihood ratio, which is 1 without biasing. The mean of weight × value estimates a mean. Where a
    /// weight is 0 the model was not evaluated, and its outputs are 0. Under a posterior they include the likelihood,
    /// and are scaled to a mean of 1; draws of chains have none.
    /// </summary>
    public ReadOnlyMemory<double> Weights => (_weights ??= [.. Enumerable.Repeat(1.0, Count)]).AsMemory(0, Count);

    /// <summary>The values of an input or an output.</summary>
    /// <exception cref="ArgumentException">The name is not in <see cref="Names"/>.</exception>
    public ReadOnlyMemory<double> this[string name] => Column(name, nameof(name));

    /// <summary>
    /// Writes a line of names and a line for each sample, in the invariant culture and with every digit, so that
    /// parsing gives the same values. Under biasing a last column, "Weight", holds the weights.
    /// </summary>
    public void WriteCsv(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        string weight = "Weight";
        while (_columns.ContainsKey(weight))
        {
            weight += "_";
        }

        ReadOnlyMemory<double>[] columns = IsWeighted ? [.. _columns.Values, Weights] : [.. _columns.Values];
        writer.WriteLine(string.Join(',', IsWeighted ? Names.Append(weight) : Names));
        const int LongestNumber = 25;
        var line = new char[(columns.Length * LongestNumber) + 1];
        for (int row = 0; row < Count; row++)
        {
            int length = 0;
            foreach (ReadOnlyMemory<double> column in columns)
            {
                column.Span[row].TryFormat(line.AsSpan(length), out int written, "R", CultureInfo.InvariantCulture);
                line[length + written] = ',';
                length += written + 1;
            }

            writer.WriteLine(line, 0, Math.Max(0, length - 1));
        }
    }

    /// <summary>
    /// Gives any statistic of one column a standard error and a BCa interval, with no further call of the model. It
    /// resamples what the design drew independently, and takes its seed and its confidence from the run.
    /// </summary>
    /// <param name="name">The input or output.</param>
    /// <param name="statistic">A function of the values, whatever their order and number.</param>
    /// <param name="resamples">How often to resample.</param>
    /// <param name="threads">How many calls of the statistic may run at once. The result does not depend on it.</param>
    /// <param name="cancellationToken">Cancels the resampling.</param>
    /// <exception cref="ArgumentException">An argument is not valid, or the statistic is NaN or infinite.</exception>
    /// <exception cref="InvalidOperationException">The samples have weights, or there are none.</exception>
    public Estimate Bootstrap(
        string name,
        Func<ReadOnlySpan<double>, double> statistic,
        int resamples = 2000,
        int threads = 1,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        return IsWeighted
            ? throw new InvalidOperationException(
                "These samples have weights, from biasing or a posterior, so a statistic that ignores them would be"
                + " wrong. Use BootstrapWeighted, or move that attribute from the class to the outputs that need it.")
            : Resample(name, weights: null, (values, _) => statistic(values), resamples, threads, cancellationToken);
    }

    /// <summary>Like <see cref="Bootstrap"/>, for a statistic of the values and their weights.</summary>
    /// <param name="name">The input or output.</param>
    /// <param name="statistic">A function of the values and, in the same order, their weights.</param>
    /// <param name="resamples">How often to resample.</param>
    /// <param name="threads">How many calls of the statistic may run at once. The result does not depend on it.</param>
    /// <param name="cancellationToken">Cancels the resampling.</param>
    /// <exception cref="ArgumentException">An argument is not valid, or the statistic is NaN or infinite.</exception>
    /// <exception cref="InvalidOperationException">There are no samples.</exception>
    public Estimate BootstrapWeighted(
        string name,
        Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> statistic,
        int resamples = 2000,
        int threads = 1,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        return Resample(name, Weights, statistic, resamples, threads, cancellationToken);
    }

    /// <summary>A table of each column's range, mean and standard deviation, as drawn and so without weights.</summary>
    public override string ToString()
    {
        int[] rows = EvaluatedRows();
        string omitted = rows.Length < Count ? " and without those of weight 0" : "";
        var table = new ResultTable(IsWeighted ? $"Biased draws, before weighting{omitted}" : "Draws", _origin.Blank);
        table.Heading(["", .. ColumnSummary.Headings]);
        foreach ((string name, ReadOnlyMemory<double> column) in _columns.Take(rows.Length > 0 ? MostRowsShown : 0))
        {
            table.Row(Warnings, [name, .. ColumnSummary.Cells(column, rows)]);
        }

        if (rows.Length == 0 || _columns.Count > MostRowsShown)
        {
            table.Row(Warnings, rows.Length == 0 ? "none kept" : "and more");
        }

        return table.ToString();
    }

    /// <summary>Leaves out the samples of weight 0, whose outputs are not real.</summary>
    internal int[] EvaluatedRows() => [.. Enumerable.Range(0, Count).Where(row => !IsWeighted || _weights![row] > 0)];

    /// <summary>Like the indexer, for a name that came in another parameter.</summary>
    internal ReadOnlyMemory<double> Column(string name, string parameter)
    {
        const string Advice = "An output is a member with an estimator attribute.";
        return name is not null && _columns.TryGetValue(name, out ReadOnlyMemory<double> column)
            ? column
            : _columns.GetAt(NameList.Find(Names, name!, parameter, Advice)).Value;
    }

    private Estimate Resample(
        string name,
        ReadOnlyMemory<double>? weights,
        Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> statistic,
        int resamples,
        int threads,
        CancellationToken cancellation)
    {
        ReadOnlyMemory<double> values = this[name];
        ArgumentOutOfRangeException.ThrowIfLessThan(resamples, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(resamples, 100_000_000);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        return Count == 0
            ? throw new InvalidOperationException("There is nothing to resample: every sample was skipped.")
            : new Bootstrapper(values, weights, _origin, statistic)
                .Run(resamples, Math.Min(threads, resamples), cancellation);
    }
}
