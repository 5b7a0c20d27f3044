using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Estimators;

/// <summary>
/// Evaluates the model at several variants of each point, one after another in a block. A variant replaces the values
/// of some groups of inputs: by those of a second, independent point, or by fixed ones. The points are scrambled Sobol
/// points, in replicates that double at each stage. Each series is one block, and the replicates take turns.
/// </summary>
internal sealed class VariantDesign : Design
{
    // The points behind a batch, with a granule of slack at each end.
    private const int PoolLength = Block.MostSamples + (2 * Lanes.Granule);

    private readonly InputGroups _groups;
    private readonly List<long> _stageStarts = [];

    // For each group and variant, where in the pool its values are: 0 for the first point's, or else PoolLength.
    private readonly int[][] _sources;

    /// <param name="groups">What is replaced as one.</param>
    /// <param name="variants">For each variant, the numbers of the groups that it replaces.</param>
    public VariantDesign(InputGroups groups, IReadOnlyList<int[]> variants)
    {
        (_groups, Variants) = (groups, variants.Count);
        _sources =
            [.. groups.Read.Select((_, group) => variants.Select(v => v.Contains(group) ? PoolLength : 0).ToArray())];
    }

    public int Variants { get; }

    /// <summary>
    /// If set, a replaced input takes its value from here, and no second point is drawn. One with a joint law may be
    /// missing: its normal score is then 0, which is its median.
    /// </summary>
    public Dictionary<Input, double>? FixedValues { get; init; }

    /// <summary>The attribute, for an error's message.</summary>
    public required string Estimator { get; init; }

    // The differences between variants err both ways alike.
    public override bool HasSkewedReplicates => false;

    public override long DrawsOfEachInput(long samples) => samples / Variants * (FixedValues is null ? 2 : 1);

    public override long StrataOf(Input input, long samples) =>
        SobolDesign.PowerOfTwoIn(samples / Variants / Structure.Replicates);

    public override void Plan(in DesignRequest request)
    {
        long points = request.Budget / Variants, fewest = Math.Max(2, request.Method.Replicates);
        if (points < fewest)
        {
            throw request.TooFewSamples(
                Invariant($"{Estimator} with {Variants} evaluations at each point"), fewest * Variants);
        }

        // Few long replicates are the most accurate, but stopping on an error that is known from few would understate
        // it.
        long usual = Math.Min(points, request.MayStopEarly ? 32 : 16);
        long replicates = request.Method.Replicates > 0 ? request.Method.Replicates : usual;
        long length = 1L << BitOperations.Log2((ulong)(points / replicates));
        Structure = new(Replicates: (int)(request.Method.Replicates > 0 ? replicates : points / length));
        long mostInBlock = 1L << BitOperations.Log2((uint)(Block.MostSamples / Variants));
        long first = Math.Min(length, request.MayStopEarly ? 1 : mostInBlock);
        for (long done = 0; done < length; done += Math.Max(first, done))
        {
            long added = Math.Max(first, done), inBlock = Math.Min(added, mostInBlock);
            Layout.Add(Structure.Replicates * (added / inBlock), inBlock * Variants);
            _stageStarts.Add(done);
        }
    }

    public override void Fill(Batch batch, BlockValues values)
    {
        base.Fill(batch, values);

        // A user's value is in the input's own units, which a correlated input has only now.
        foreach (Input input in batch.Inputs.Drawn)
        {
            if (input.Joint is null || FixedValues is null || !FixedValues.TryGetValue(input, out double value))
            {
                continue;
            }

            for (int element = 0; element < input.Count; element++)
            {
                Span<double> column = batch.Column(input.FirstColumn + element);
                int[] sources = _sources[_groups.NumberOf(input)];
                for (int row = 0; row < column.Length; row++)
                {
                    column[row] = sources[(batch.Start + row) % Variants] == 0 ? column[row] : value;
                }
            }
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    protected override void Draw(Batch batch, Input input, int element, Span<double> column)
    {
        Block block = batch.Block;
        (long turn, long replicate) = Math.DivRem(block.Series, Structure.Replicates);
        (int inBlock, int variant) = Math.DivRem(batch.Start, Variants);
        long first = _stageStarts[block.Stage] + (turn * (block.Count / Variants)) + inBlock;
        long aligned = first & -Lanes.Granule;
        int skipped = (int)(first - aligned);
        int length = Lanes.RoundUp(skipped + ((variant + column.Length - 1) / Variants) + 1);
        Span<double> pool = stackalloc double[2 * PoolLength];
        StreamKey key = input.KeyOf(element).With(~replicate);
        int dimension = input.FirstColumn + element;
        if (FixedValues is null)
        {
            DrawPoints(input.Source, key, 2 * dimension, aligned, pool[..length]);
            DrawPoints(input.Source, key.With(1), (2 * dimension) + 1, aligned, pool.Slice(PoolLength, length));
        }
        else
        {
            DrawPoints(input.Source, key, dimension, aligned, pool[..length]);
            pool.Slice(PoolLength, length).Fill(input.Joint is null ? FixedValues[input] : 0);
        }

        Spread(pool[skipped..], _sources[_groups.NumberOf(input)], variant, column);
    }

    /// <summary>A law with no quantile function, or one past the last Sobol dimension, gets random values.</summary>
    private static void DrawPoints(Distribution law, StreamKey key, int dimension, long first, Span<double> values)
    {
        if (law.HasQuantile && dimension < Limits.MostSobolDimensions)
        {
            SobolPoints.Fill(dimension, SobolScramble.Of(key), first, values);
            law.Invert(values);
            return;
        }

        RandomStream stream = default;
        for (int start = 0; start < values.Length; start += Lanes.Granule)
        {
            stream.Seed(key, (first + start) / Lanes.Granule);
            law.Draw(ref stream, values.Slice(start, Lanes.Granule));
        }
    }

    /// <summary>Writes each variant's rows in turn, from the one that the column starts with.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Spread(ReadOnlySpan<double> pool, int[] sources, int firstVariant, Span<double> column)
    {
        for (int start = 0; start < Math.Min(sources.Length, column.Length); start++)
        {
            (int point, int variant) = Math.DivRem(firstVariant + start, sources.Length);
            ReadOnlySpan<double> values = pool[(sources[variant] + point)..];
            for (int row = start, i = 0; (uint)row < (uint)column.Length; row += sources.Length, i++)
            {
                column[row] = values[i];
            }
        }
    }
}
