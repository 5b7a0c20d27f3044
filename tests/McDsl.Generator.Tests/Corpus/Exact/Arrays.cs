using System.Collections.Immutable;

public sealed record Grade(double Yield, double[] Factors)
{
    public double Design => Yield / 1.1;
}

public readonly record struct Layer(double Depth, bool IsWet);

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Tables
{
    private static readonly double[] Knots = [0, 0.2, 0.5, 1];
    private readonly double[,] _grid = { { 1, 2, 3 }, { 4, 5, 6 }, { 7, 8, 9 } };
    private readonly double[][] _jagged = [[1], [2, 3], [4, 5, 6]];

    [Uniform(0, 1)] public double U;
    [DiscreteUniform(0, 2)] public int K;
    [DiscreteUniform(-1, 4)] public int Unsafe;
    public int[] Counts { get; init; } = [3, 1, 2];
    public bool[] Open { get; init; } = [true, false, true];
    public float[] Singles { get; init; } = [0.1f, 0.2f, 0.3f];
    public byte[] Bytes { get; init; } = [1, 200, 3];
    public List<double> Rates { get; init; } = [0.1, 0.2, 0.3];
    public IReadOnlyList<double> Shares { get; init; } = [0.5, 0.3, 0.2];
    public ImmutableArray<double> Frozen { get; init; } = [9, 8, 7];
    public Grade[] Grades { get; init; } = [new(235, [1, 2]), new(275, [3]), new(355, [4, 5, 6])];
    public Layer[] Layers { get; init; } = [new(1.5, true), new(2.5, false), new(4, true)];

    private static ReadOnlySpan<double> Coefficients => [1, -0.5, 0.25];

    private Grade Chosen => Grades[K];

    private static double Reserve(Grade grade, double load) => load > 0.5 ? grade.Yield - load : 0;

    [Mean] public double Constant() => Knots[1] * U + Knots[^1] + _grid[1, 2] + Knots.Length + _grid.GetLength(1);
    [Mean] public double Gathered() => Knots[K] + Counts[K] + Coefficients[Counts[K] - 1] + Knots[^(K + 1)];
    [Mean] public double OutOfRange() => Knots[Unsafe];
    [Mean] public double Guarded() => Unsafe >= 0 && Unsafe < Knots.Length ? Knots[Unsafe] : -1;
    [Mean] public double GuardedUnsigned() => (uint)Unsafe < (uint)Rates.Count ? Rates[Unsafe] : -1;
    [Mean] public double TwoIndices() => _grid[K, 2 - K] + _grid[0, K] + _jagged[K][K] + _jagged[K].Length;
    [Mean] public double OtherElements() => (Open[K] ? Singles[K] * U : Bytes[K]) + Bytes[K] * Singles[K];
    [Mean] public double Lists() => Rates[K] + Shares[K] * Frozen[K] + Rates[^1] + Shares.Count;
    [Mean] public double Records() => Grades[K].Yield * U + Grades[K].Factors[^1] + Layers[K].Depth;
    [Mean] public double ComputedProperties() => Chosen.Design + Reserve(Grades[Unsafe], U);
    [Mean] public double Totals() => U * Knots.Sum() + Rates.Average();

    [Mean]
    public double ChosenRecord()
    {
        Grade grade = Grades[Unsafe];
        double[] row = _jagged[K];
        double total = U > 0.5 ? grade.Yield : 0;
        foreach (double entry in row) total += entry;
        return total;
    }

    [Mean]
    public double Interpolated()
    {
        double[] heights = { 0, 3, 4, 10 };
        int[,] starts = { { 0, 0 }, { 0, 0 }, { 0, 1 } };
        int i = starts[K, 1];
        while (i < Knots.Length - 2 && U > Knots[i + 1]) i++;
        return heights[i] + (heights[i + 1] - heights[i]) * (U - Knots[i]) / (Knots[i + 1] - Knots[i]);
    }

    [Mean]
    public double Iterated()
    {
        double total = 0;
        foreach (double c in Coefficients) total = total * U + c;
        foreach (var layer in Layers) total += layer.IsWet ? layer.Depth * U : 0;
        foreach (var (depth, isWet) in Layers) total += isWet ? depth : U;
        foreach (double count in Counts) total += count / 2;
        foreach (double rate in Rates) total *= 1 + rate;
        foreach (double cell in _grid) total = total * U + cell;
        foreach (int sign in new[] { -1, 1 }) total += sign * U;
        return total;
    }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class ArrayInputs
{
    [Normal(0, 1, Count = 4)] public double[] A { get; set; } = [];
    [Uniform(1, 2, Count = 3)] public double[] B { get; set; } = [];
    [Poisson(2, Count = 3)] public int[] Hits { get; set; } = [];
    [Bernoulli(0.5, Count = 3)] public bool[] Works { get; set; } = [];
    [DiscreteUniform(0, 4)] public int K { get; set; }
    public double[] Weights { get; init; } = [0.5, 0.25, 0.125, 1];

    [Mean] public double Elements() => A[0] * B[^1] + Hits[1] + (Works[2] ? A.Length : 0);
    [Mean] public double Gathered() => A[K];
    [Mean] public double OneHelperForTwoArrays() => Total(A) - Total(B) + Total(Weights);
    [Mean] public double Spans() => Dot(A, Weights) + Dot(B, A) + First(B.AsSpan(), B);
    [Mean] public double Aggregates() => A.Sum() + A.Max() * B.Min() - B.Average() + Hits.Sum() + Hits.Max();
    [Probability] public bool Series() => Works[0] && Works[1] || Hits[0] > Hits[2];

    private static double Total(double[] values)
    {
        double total = 0;
        foreach (double value in values) total += value;
        return total;
    }

    private static double Dot(ReadOnlySpan<double> a, IReadOnlyList<double> b)
    {
        double total = 0;
        for (int i = 0; i < a.Length; i++) total += a[i] * b[i];
        return total;
    }

    private static double First(Span<double> a, double[] b) => a[0] * b[1];
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class LocalArrays
{
    [Cauchy(0, 1)] public double X, Y;
    [Normal(0, 1, Count = 5)] public double[] Z = [];
    [DiscreteUniform(0, 3)] public int K;

    [Mean] public double Params() => Largest(X, Y, 1) + Largest(Y) + Smallest(X, 2 * Y);
    [Mean] public double Aggregates() => new[] { X, Y, 0 }.Max() + new[] { X, Y }.Min() + new[] { X, Y }.Sum();

    [Mean]
    public double Listed()
    {
        double[] loads = [X, Y, X * Y];
        bool[] failed = { X > 0, Y > 0, true };
        return failed[K] ? loads[K] : loads[^1];
    }

    [Mean]
    public double Path()
    {
        var path = new double[Z.Length + 1];
        for (int i = 1; i < path.Length; i++)
        {
            if (Z[i - 1] < -1) continue;
            path[i] = path[i - 1] + Z[i - 1];
            path[0] += 0.5;
        }

        return Largest(path) + path[K];
    }

    [Mean]
    public int Counted()
    {
        Span<int> bins = stackalloc int[3];
        foreach (double z in Z) bins[z < -0.5 ? 0 : z < 0.5 ? 1 : K]++;
        return bins[0] * 100 + bins[1] * 10 + bins[2];
    }

    [Mean]
    public double FreshEachTime()
    {
        double total = 0;
        for (int i = 0; i < K; i++)
        {
            double[] pair = { 1, 2 };
            double[] zeros = new double[2];
            pair[i % 2] += X;
            zeros[i % 2] -= pair[0];
            total += pair[0] * pair[1] + zeros[0] + zeros[1];
        }

        return total;
    }

    [Mean]
    public double Rotated()
    {
        double[] before = [X, 1], now = [2, Z[0]], next = new double[2];
        for (int step = 0; step < 4; step++)
        {
            next[0] = 2 * now[1] - before[0];
            next[1] = now[0] * before[1];
            (before, now, next) = (now, next, before);
            if (now[0] > 3) return now[1];
        }

        return before[0] + 2 * now[1] + 3 * next[0];
    }

    [Mean]
    public double IndicesBeforeValues()
    {
        int i = 0;
        double[] slots = new double[2];
        (slots[i++], slots[i++]) = (i + X, i);
        return slots[0] + 3 * slots[1];
    }

    private static double Largest(params double[] values)
    {
        double largest = values[0];
        foreach (double value in values) largest = Math.Max(largest, value);
        return largest;
    }

    private static double Smallest(params ReadOnlySpan<double> values) => Math.Min(values[0], values[1]);
}
