using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// Names the parts of a mean's summary. Each column's figures are in units of 2 to its exponent. A unit is what the
/// design draws independently: a sample, or an antithetic pair's average.
/// </summary>
internal readonly ref struct MeanSummary
{
    private readonly MeanPlan _plan;
    private readonly Span<double> _data;
    private readonly int _columns;

    public MeanSummary(MeanPlan plan, ReadOnlySpan<double> data)
    {
        _plan = plan;
        _data = MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(data), data.Length);
        _columns = plan.Columns;
    }

    public ref Head Totals => ref Unsafe.As<double, Head>(ref _data[0]);

    public Span<double> Exponents => _data.Slice(HeadLength, _columns);

    /// <summary>Each column's sum of magnitudes.</summary>
    public Span<double> Magnitudes => _data.Slice(HeadLength + _columns, _columns);

    public Span<double> Means => _data.Slice(HeadLength + (2 * _columns), _columns);

    /// <summary>
    /// A square matrix of the sums of products of units' deviations: from the mean, or in strata from their neighbour.
    /// </summary>
    public Span<double> Products => _data.Slice(HeadLength + (3 * _columns), _columns * _columns);

    private static int HeadLength => Unsafe.SizeOf<Head>() / sizeof(double);

    public static int LengthFor(MeanPlan plan) =>
        HeadLength + (plan.Columns * (3 + plan.Columns)) + (plan.Structure.Replicates * (1 + plan.Columns));

    /// <summary>A replicate's number of units, followed by its mean of each column.</summary>
    public Span<double> Replicate(long index) =>
        _data.Slice(HeadLength + (_columns * (3 + _columns)) + ((int)index * (1 + _columns)), 1 + _columns);

    /// <summary>Takes in the summary of later samples.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public void Add(MeanSummary other)
    {
        if (Totals.Evaluations == 0)
        {
            other._data.CopyTo(_data);
        }
        else if (other.Totals.Evaluations > 0)
        {
            AddInCommonUnits(other);
        }
    }

    private void AddInCommonUnits(MeanSummary other)
    {
        const int MostOnStack = 256;
        bool same = other.Exponents.SequenceEqual(Exponents);
        Span<double> copy = same ? []
            : _data.Length <= MostOnStack ? stackalloc double[_data.Length]
            : new double[_data.Length];
        if (same)
        {
            AddAligned(other);
            return;
        }

        other._data.CopyTo(copy);
        var moved = new MeanSummary(_plan, copy);
        for (int column = 0; column < _columns; column++)
        {
            int exponent = (int)Math.Max(Exponents[column], moved.Exponents[column]);
            MoveTo(column, exponent);
            moved.MoveTo(column, exponent);
        }

        AddAligned(moved);
    }

    [MethodImpl(Lanes.EachBlock)]
    private void AddAligned(scoped MeanSummary other)
    {
        ref Head head = ref Totals;
        double units = head.Units + other.Totals.Units, share = units == 0 ? 0 : other.Totals.Units / units;
        double between = _plan.Structure.Cells > 0 ? 0 : head.Units * share;
        Span<double> means = Means, products = Products, otherMeans = other.Means, otherProducts = other.Products;
        for (int i = 0, cell = 0; i < _columns; i++)
        {
            for (int j = 0; j < _columns; j++, cell++)
            {
                products[cell] +=
                    otherProducts[cell] + (between * (otherMeans[i] - means[i]) * (otherMeans[j] - means[j]));
            }
        }

        for (int i = 0; i < _columns; i++)
        {
            means[i] += share * (otherMeans[i] - means[i]);
            Magnitudes[i] += other.Magnitudes[i];
        }

        for (int index = 0; index < _plan.Structure.Replicates; index++)
        {
            AddReplicate(Replicate(index), other.Replicate(index));
        }

        head.Evaluations += other.Totals.Evaluations;
        head.Skipped += other.Totals.Skipped;
        head.Hits += other.Totals.Hits;
        head.PlainSquares += other.Totals.PlainSquares;
        head.Units = units;
        head.Terms.Add(other.Totals.Terms);
        head.Deviations.Add(other.Totals.Deviations);
    }

    [MethodImpl(Lanes.EachBlock)]
    private static void AddReplicate(Span<double> replicate, scoped ReadOnlySpan<double> other)
    {
        if (other[0] > 0)
        {
            replicate[0] += other[0];
            for (int i = 1; i < replicate.Length; i++)
            {
                replicate[i] += other[0] / replicate[0] * (other[i] - replicate[i]);
            }
        }
    }

    private void MoveTo(int column, int exponent)
    {
        int change = (int)Exponents[column] - exponent;
        if (change == 0)
        {
            return;
        }

        Exponents[column] = exponent;
        Scale(ref Magnitudes[column], change);
        Scale(ref Means[column], change);
        for (int i = 0; i < _columns; i++)
        {
            Scale(ref Products[(column * _columns) + i], change);
            Scale(ref Products[(i * _columns) + column], change);
        }

        for (int index = 0; index < _plan.Structure.Replicates; index++)
        {
            Scale(ref Replicate(index)[1 + column], change);
        }

        if (column == 0)
        {
            Scale(ref Totals.PlainSquares, change);
            Totals.Terms.Scale(change);
            Totals.Deviations.Scale(change);
        }
    }

    private static void Scale(ref double value, int exponent) => value = Math.ScaleB(value, exponent);

    public struct Head
    {
        public double Evaluations;
        public double Skipped;

        /// <summary>The samples whose term is not 0.</summary>
        public double Hits;
        public double Units;

        /// <summary>
        /// Under biasing, the sum of term × unweighted value, from which plain sampling's variance follows.
        /// </summary>
        public double PlainSquares;

        /// <summary>Of the output's terms, sample by sample.</summary>
        public SampleMoments Terms;

        /// <summary>
        /// Of what the output's entry in <see cref="Products"/> was formed from, if that is not the terms.
        /// </summary>
        public SampleMoments Deviations;
    }
}
