using System.Numerics;

// Each output's mean is 1.5, for U uniform on (0, 1).
[MonteCarlo]
public partial class Untranslated
{
    private double _last;

    [Uniform(0, 1)] public double U;
    [Uniform(0, 1, Count = 3)] public double[] V = [];
    public Func<double, double> Response { get; init; } = u => u + 1;
    public Counter Start { get; init; }

    [Mean] public double Lambda() => V.Sum(/*MCD013*/v => v/**/);
    [Mean] public double Delegate() => /*MCD013*/Response(U)/**/;
    [Mean] public double Struct() => (/*MCD013*/new Complex(U, 1)/**/ + 1).Real;
    [Mean] public double Text() => U + /*MCD013*/$"{U > 2}"/**/.Length / 5;
    [Mean] public double HandsOverTheModel() => Of(/*MCD013*/this/**/);

    [Mean]
    public double Try()
    {
        /*MCD013*/try { return U + 1; } finally { }/**/
    }

    [Mean]
    public double Goto()
    {
        double total = U;
        /*MCD013*/again: total += 0.5;/**/
        if (total - U < 0.75) goto again;
        return total;
    }

    [Mean]
    public double OwnField()
    {
        /*MCD013*/_last/**/ = U;
        return _last + 1;
    }

    [Mean]
    public double SortedInput()
    {
        /*MCD013*/Array.Sort(V)/**/;
        return 2 * V[2];
    }

    [Mean]
    public double ChangedStruct()
    {
        Counter counter = Start;
        return counter.Add(U) * 0 + counter.Total + 1;
    }

    [Mean]
    public double ChangedTable()
    {
        double[] table = { 1, 0 };
        return Swap(table, U) * 0 + table[0] + table[1];
    }

    private static double Of(Untranslated model) => model.U + 1;

    private static double Swap(double[] table, double value)
    {
        /*MCD013*/try { table[1] += value; return 0; } finally { }/**/
    }

    public struct Counter
    {
        public double Total;

        public double Add(double value) => /*MCD013*/Total/**/ += value;
    }
}
