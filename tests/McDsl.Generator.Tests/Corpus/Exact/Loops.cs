[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Loops
{
    [Uniform(0.05, 1)] public double U;
    [Poisson(4)] public int Claims;
    [Normal(0, 1, Count = 6)] public double[] Z = [];
    public int Years { get; init; } = 5;
    public TimeSpan Term { get; init; } = TimeSpan.FromHours(60);

    [Mean]
    public double InclusiveBounds()
    {
        double total = 0;
        for (int year = 1; year <= Years; year++) total += U / year;
        for (int i = Z.Length - 1; i >= 0; i -= 2) total = total * U + Z[i];
        for (double t = 0; t <= 1; t += 0.25) total += t * U;
        return total;
    }

    [Mean]
    public double RandomCount()
    {
        double total = 0;
        for (int i = 0; i < Claims; i++) total += U * i;
        return total;
    }

    [Mean]
    public double Ranges()
    {
        double total = Term.TotalDays;
        foreach (int year in Enumerable.Range(2030, Years)) total += U * year;
        foreach (int claim in Enumerable.Range(Claims, Claims - 2)) total *= claim;
        return total;
    }

    [Mean]
    public int CounterOutlivesTheLoop()
    {
        int step;
        for (step = 0; step < Z.Length && Z[step] < 1; step++) { }
        return step;
    }

    [Mean]
    public double BreakAndContinue()
    {
        double total = 0;
        int skipped = 0;
        foreach (double z in Z)
        {
            if (z < -0.5) { skipped++; continue; }
            if (total > 1.5) break;
            total += z;
        }

        return total + skipped;
    }

    // A lane that has left must not keep the loop going, nor divide by zero.
    [Mean]
    public int Collatz()
    {
        int n = Claims + 1, steps = 0;
        while (n != 1)
        {
            n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            steps += 1 + 0 / n;
        }

        return steps;
    }

    [Mean]
    public double Newton()
    {
        double root = 1, change;
        do
        {
            change = (root * root - U) / (2 * root);
            root -= change;
        }
        while (Math.Abs(change) > 1e-12);
        return root;
    }

    [Mean]
    public double Bisection()
    {
        double low = 0, high = 1;
        while (true)
        {
            double middle = (low + high) / 2;
            if (high - low < U * 1e-3) return middle;
            if (middle * middle < U) low = middle; else high = middle;
        }
    }

    [Mean]
    public double Nested()
    {
        double total = 0;
        for (int i = 0, j = 10; i < Z.Length; i++, j--)
        {
            for (int k = 0; k < i; k++)
            {
                if (Z[k] > Z[i]) continue;
                if (Z[k] < -1.5) break;
                if (total > 12) return -total;
                total += j * U;
            }

            switch (Claims - i)
            {
                case 0: continue;
                case 1: break;
                default: total++; break;
            }

            total *= 1.01;
        }

        return total;
    }

    [Mean]
    public double ConditionWithEffects()
    {
        int left = Claims;
        double value = U;
        while (left-- > 0 && (value *= 1.5) < 3) { }
        return value + left;
    }
}
