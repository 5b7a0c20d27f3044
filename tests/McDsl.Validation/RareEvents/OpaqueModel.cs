namespace McDsl.Validation;

/// <summary>A solver that the generator cannot see into, so that all its failure regions share one margin.</summary>
[MonteCarlo, AutoBias]
internal sealed partial class OpaqueModel(int size, Distribution law, Func<double[], double> solver, double limit)
{
    public int Size => size;

    public Distribution Law => law;

    public Func<double[], double> Solver => solver;

    public double Limit => limit;

    [Distribution(nameof(Law), Count = nameof(Size))] public double[] X { get; set; }

    /// <summary>The largest of some values.</summary>
    public static double Largest(int count, Func<int, double> value)
    {
        double largest = double.NegativeInfinity;
        for (int i = 0; i < count; i++)
        {
            largest = Math.Max(largest, value(i));
        }

        return largest;
    }

    /// <summary>The sum of one of some equal blocks of consecutive values.</summary>
    public static double BlockSum(double[] x, int block, int blocks)
    {
        double sum = 0;
        foreach (double value in x.AsSpan(x.Length / blocks * block, x.Length / blocks))
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>The same, scaled to be standard normal if the values are.</summary>
    public static double BlockScore(double[] x, int block, int blocks) =>
        BlockSum(x, block, blocks) / Math.Sqrt(x.Length / blocks);

    public static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    [Probability] public bool Failure() => Solver(X) > Limit;

    [Mean] public double Loss() => Math.Max(Solver(X) - Limit, 0);

    public Problem Probability(string name, double exact) => new(name, size, exact, ProbabilityOfFailure);

    public Problem Mean(string name, double exact) => new(name, size, exact, MeanOfLoss);
}
