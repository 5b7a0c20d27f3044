using System.Diagnostics;

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Branches
{
    [Cauchy(0, 2)] public double X, Y;
    [DiscreteUniform(0, 5)] public int K;
    public string Kind { get; init; } = "put";
    public bool Capped { get; init; }
    public double? Cap { get; init; } = 1.5;
    public double? Floor { get; init; }
    public double[]? Missing { get; init; }
    public int Zero { get; init; }

    [Mean] public double Ladder() => X < -1 ? -1 : X < 0 ? X * Y : Y > 0 ? Y : 2;
    [Mean] public double Ranges() => X switch { < 0 => 0, 0 => 0.5, > 0 and < 1 => X, double.NaN => -1, _ => 1 };
    [Mean] public double Guards() => (X - Y) switch { var d when d > K => d, double d and < 0 => -d, _ => K };
    [Mean] public double Pairs() => (X > 0, K) switch { (true, 0) => 1, (true, _) => X, (_, > 3) => Y, _ => 0 };
    [Mean] public double Strings() => Kind switch { "call" => X - 1, "put" => 1 - X, _ => throw new Exception(Kind) };
    [Mean] public double NotExhaustive() => K switch { 0 or 1 => X, 2 => Y, 4 => 3 };
    [Mean] public double ThrowExpression() => X >= 0 ? Math.Sqrt(X) : throw new ArgumentException($"{X} < 0");
    [Mean] public double Optional() => Math.Min(X, Cap ?? 0) + (Floor ?? Y) + (Cap.HasValue ? Cap.Value : 0);
    [Mean] public double OptionalPatterns() => (Cap is { } cap ? cap * X : X) + (Floor is double low ? low : Y);
    [Mean] public double OptionalComparisons() => X > Cap || Y < Floor || Floor != null || Cap == null ? 1 : 0;
    [Mean] public double NeverReached() => Missing is null || Missing.Length == 0 ? X : Missing[0] / Zero;
    [Mean] public double NotHoisted() => K > 9 ? Missing![0] + 1 / Zero : Y;
    [Probability] public bool RightSideNotEvaluated() => K == 0 || 6 / K > 2 && (K < 9 || Missing![K] > 0);

    [Mean]
    public double Statements()
    {
        double value;
        if (X > Y)
        {
            value = X;
            if (Capped || K > 3) value = Math.Min(value, 1);
        }
        else if (Kind == "put")
        {
            double gap = Y - X;
            value = gap * gap;
        }
        else
        {
            value = 0;
        }

        return value;
    }

    [Mean]
    public double EarlyReturns()
    {
        if (Capped) return 0;
        if (double.IsNaN(X)) return -1;
        double z = X * Y;
        if (z < 0)
        {
            if (K == 2) return z;
            z = -z;
        }

        if (K == 0) return 7;
        return z + 12 / K;
    }

    [Mean]
    public double SwitchStatement()
    {
        double total = 1;
        switch (K)
        {
            case 0:
            case 1:
                if (X < 0) break;
                total = X;
                break;
            default:
                total = Y;
                break;
            case 2 when Y > 0:
                return -5;
            case > 4:
                throw new InvalidOperationException();
        }

        return 2 * total;
    }

    [Mean]
    public double Asserted()
    {
        Debug.Assert(K < 3, "Only a debug build checks this.");
        ArgumentOutOfRangeException.ThrowIfNegative(K - 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Y, 3);
        ArgumentNullException.ThrowIfNull(Kind);
        OnSample(1 / Zero);
        return X;
    }

    partial void OnSample(int neverEvaluated);
}
