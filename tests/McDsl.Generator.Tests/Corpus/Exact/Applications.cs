// Whole models as their authors would write them, in which many constructs meet.

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Operations
{
    private static readonly int[][] Predecessors = [[], [0], [0], [1, 2]];

    [Exponential(1, Count = 4)] public double[] Times = [];
    [Poisson(4, Count = 8)] public int[] Demand = [];
    [Binomial(0.5, 2, Count = 8)] public long[] Delay = [];
    public uint Capacity = 20;

    [Mean]
    public double CriticalPath()
    {
        var ends = new double[Times.Length];
        for (int task = 0; task < ends.Length; task++)
        {
            foreach (int earlier in Predecessors[task]) ends[task] = Math.Max(ends[task], ends[earlier]);
            ends[task] += Times[task];
        }

        return ends[^1];
    }

    [Mean]
    public double SecondLongest()
    {
        Span<double> sorted = stackalloc double[Times.Length];
        for (int i = 0; i < sorted.Length; i++)
        {
            int j = i;
            for (; j > 0 && sorted[j - 1] > Times[i]; j--) sorted[j] = sorted[j - 1];
            sorted[j] = Times[i];
        }

        return sorted[^2];
    }

    [Mean]
    public long StockHeld()
    {
        long stock = Capacity, held = 0;
        var due = new int[Demand.Length + 3];
        for (int day = 0; day < Demand.Length; day++)
        {
            stock += due[day];
            stock -= Math.Min(stock, Demand[day]);
            if (stock <= 6) due[day + 1 + Delay[day]] += (int)(Capacity - stock);
            held += stock;
        }

        return held;
    }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Solvers
{
    [LogNormal(0, 0.2, Count = 5)] public double[] Stiffness = [];

    [Mean]
    public double Tridiagonal()
    {
        int n = Stiffness.Length - 1;
        double[] beside = new double[n], diagonal = new double[n], loads = new double[n];
        for (int i = 0; i < n; i++)
        {
            (beside[i], diagonal[i], loads[i]) = (-Stiffness[i], Stiffness[i] + Stiffness[i + 1], 1);
        }

        Solve(beside, diagonal, loads);
        return loads.Max();
    }

    [Mean]
    public double Midpoint()
    {
        const double Step = 0.1;
        double x = 1, v = 0;
        (double Dx, double Dv) Slope(double x, double v) => (v, -Stiffness[0] * x - 0.2 * v);
        for (double t = 0; t < 2; t += Step)
        {
            var first = Slope(x, v);
            var (dx, dv) = Slope(x + Step / 2 * first.Dx, v + Step / 2 * first.Dv);
            (x, v) = (x + Step * dx, v + Step * dv);
        }

        return x;
    }

    private static void Solve(ReadOnlySpan<double> beside, Span<double> diagonal, Span<double> x)
    {
        for (int i = 1; i < x.Length; i++)
        {
            double ratio = beside[i] / diagonal[i - 1];
            diagonal[i] -= ratio * beside[i];
            x[i] -= ratio * x[i - 1];
        }

        x[^1] /= diagonal[^1];
        for (int i = x.Length - 2; i >= 0; i--) x[i] = (x[i] - beside[i + 1] * x[i + 1]) / diagonal[i];
    }
}
