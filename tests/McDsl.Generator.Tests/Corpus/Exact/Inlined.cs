[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Inlined
{
    private readonly double[][] _rows = [[1, 2], [3], [-1, 0.5]];
    private readonly (double A, int B)[] _pairs = [(1, 2), (3, 4)];

    [Cauchy(0, 2)] public double X, Y;
    [DiscreteUniform(-1, 3)] public int K;

    private static decimal Nothing => 0m;

    [Mean]
    public double EachCopyHasItsOwnCapturedLocals()
    {
        double a = X, b = Y;
        Mix(ref a, ref b);
        Mix(ref b, ref b);
        return a - 2 * b;
    }

    [Mean]
    public double PartsByReference()
    {
        (double Low, double High) t = (X, Y);
        Mix(ref t.High, ref t.Low);
        Flip(ref t);
        return Widen(in t, ref t.Low) + t.High;
    }

    [Mean]
    public double ATupleIsReadBeforeItChanges()
    {
        var t = (A: X, B: Y);
        (double, double) Current() => t;
        double Bump() => t.A += 1;
        (t.B, t.A) = Current();
        (t.B, t.A) = true ? t : (0, 0);
        t = (t.B - t.A, t.A * t.B);
        (double A, double B) u = (t.A, Bump());
        return u.A * 3 + u.B + Current().Item2;
    }

    [Mean]
    public double TuplesAreChosenAndConverted()
    {
        (double A, double B) t = K switch
        {
            0 => (K, 1),
            1 when X > 0 => _pairs[K],
            2 => default,
            3 => Y > 5 ? throw new InvalidOperationException() : Whole(K),
            _ => (X, Y),
        };
        return t.A - 3 * t.B;
    }

    [Mean]
    public double AFormulaKeepsItsPlace()
    {
        double a = X;
        double Twice() => 2 * a;
        double Refuse(ref double v) => throw new InvalidOperationException();
        return Twice() + (a = Y) * Twice() + (K == 3 ? Refuse(ref a) : 0) + (K == 2 ? (double)(1m / Nothing) : 0);
    }

    [Mean]
    public double ARowIsPassedOnAndChecked()
    {
        int k = K;
        double[] row = _rows[k];
        k = 0;
        return Ignore(_rows[K & 3]) + (X > 0 ? Last(row, k) : 0);
    }

    private static void Mix(ref double a, ref double b)
    {
        double sum = a;
        void Add(double term)
        {
            if (term < 0)
            {
                return;
            }

            sum += term;
        }

        Add(b);
        Add(-a);
        (a, b) = (sum, b - sum);
    }

    private static void Flip(ref (double Low, double High) t) => t = (t.High, t.Low);

    private static double Widen(in (double Low, double High) t, ref double low)
    {
        low -= 1;
        return t.High - t.Low;
    }

    private static (int, int) Whole(int k) => (k, -k);

    private static double Ignore(double[] row) => 1;

    private static double Last(double[] row, int back) => row[row.Length - 1 - back];
}
