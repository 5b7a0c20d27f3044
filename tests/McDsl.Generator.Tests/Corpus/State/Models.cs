// Every Value gives 2U, unless threads trample each other's state between the write and the read.

public static class Slow
{
    public static double Pass(double value)
    {
        Thread.SpinWait(1);
        return value;
    }
}

public abstract class Doubler
{
    [Uniform(0, 1)] public double U { get; set; }
}

[MonteCarlo]
public partial class Plain : Doubler
{
    [Mean] public double Value() => Twice(U);

    protected virtual double Twice(double x) => x + x;
}

[MonteCarlo]
public partial class OwnField : Doubler
{
    public double Last;

    [Mean] public double Value() => (/*MCD013*/Last/**/ = U) + Slow.Pass(0) + Last;
}

[MonteCarlo]
public partial class ScratchArray : Doubler
{
    public double[] Scratch { get; } = new double[2];

    [Mean]
    public double Value()
    {
        Fill(Scratch.AsSpan(1));
        return Slow.Pass(U) + Scratch[1];
    }

    private void Fill(Span<double> values) => /*MCD013*/values[0]/**/ = U;
}

[MonteCarlo]
public partial class SwappedArrays : Doubler
{
    private double[] _now = new double[1], _next = new double[1];

    [Mean]
    public double Value()
    {
        (/*MCD013*/_now/**/, _next) = (_next, _now);
        _now[0] = U;
        return Slow.Pass(U) + _now[0];
    }
}

[MonteCarlo]
public partial class RotatedArrays : Doubler
{
    public readonly double[] First = new double[1], Second = new double[1], Third = new double[1];

    [Mean]
    public double Value()
    {
        double[] before = First, now = Second, next = Third;
        for (int step = 0; step < 3; step++)
        {
            Step(before, next);
            double[] spare = before;
            before = now;
            now = next;
            next = spare;
        }

        return Slow.Pass(U) + now[0];
    }

    private void Step(double[] before, double[] next) => /*MCD013*/next[0]/**/ = U * before.Length;
}

// A new collection or record may still lead to the model's own objects.
public abstract class WithCells : Doubler
{
    protected readonly Cell[] Cells = [new(new double[1])];

    protected static double Later(double[] values) => Slow.Pass(0) + values[0];

    protected record Cell(double[] Values);
}

[MonteCarlo]
public partial class CopiedList : WithCells
{
    [Mean]
    public double Value()
    {
        List<Cell> copy = Cells.ToList();
        return (/*MCD013*/copy[0].Values[0]/**/ = U) + Slow.Pass(0) + copy[0].Values[0];
    }
}

[MonteCarlo]
public partial class CopiedRecord : WithCells
{
    [Mean]
    public double Value()
    {
        Cell copy = Cells[0] with { };
        return (/*MCD013*/copy.Values[0]/**/ = U) + Slow.Pass(0) + copy.Values[0];
    }
}

[MonteCarlo]
public partial class SpreadArray : WithCells
{
    [Mean]
    public double Value()
    {
        Cell[] copy = [.. Cells];
        return (/*MCD013*/copy[0].Values[0]/**/ = U) + Later(copy[0].Values);
    }
}

[MonteCarlo]
public partial class PushedOnAStack : WithCells
{
    [Mean]
    public double Value()
    {
        Stack<Cell> pending = new();
        pending.Push(Cells[0]);
        return (/*MCD013*/pending.Peek().Values[0]/**/ = U) + Later(pending.Pop().Values);
    }
}

[MonteCarlo]
public partial class CopiedByArray : WithCells
{
    [Mean]
    public double Value()
    {
        var copy = new Cell[1];
        Array.Copy(Cells, copy, 1);
        return (/*MCD013*/copy[0].Values[0]/**/ = U) + Later(copy[0].Values);
    }
}

[MonteCarlo]
public partial class SelectedByALambda : WithCells
{
    [Mean]
    public double Value()
    {
        double[] values = Enumerable.Range(0, 1).Select(i => Cells[i]).First().Values;
        return (/*MCD013*/values[0]/**/ = U) + Later(values);
    }
}

[MonteCarlo]
public partial class SelectedByAMethod : WithCells
{
    [Mean]
    public double Value()
    {
        double[] values = Enumerable.Range(0, 1).Select(At).First().Values;
        return (/*MCD013*/values[0]/**/ = U) + Later(values);
    }

    private Cell At(int index) => Cells[index];
}

[MonteCarlo]
public partial class ArrayInAStruct : Doubler
{
    private readonly (double[] Values, int Count) _buffer = (new double[1], 1);

    [Mean]
    public double Value()
    {
        var buffer = _buffer;
        /*MCD013*/buffer.Values[0]/**/ = U;
        return Slow.Pass(U) + buffer.Values[0];
    }
}

[MonteCarlo]
public partial class FromADictionary : Doubler
{
    private readonly Dictionary<int, double[]> _buffers = new() { [0] = new double[1] };

    [Mean]
    public double Value()
    {
        _buffers.TryGetValue(0, out double[]? buffer);
        /*MCD013*/buffer![0]/**/ = U;
        return Slow.Pass(U) + buffer[0];
    }
}

[MonteCarlo]
public partial class StaticField : Doubler
{
    private static double _last;

    [Mean] public double Value() => (/*MCD015*//*MCD013*/_last/**//**/ = U) + Slow.Pass(0) + _last;
}

public class Solver
{
    private double _x;

    public double Solve(double x) => (/*MCD015*//*MCD013*/_x/**//**/ = x) + Slow.Pass(0) + _x;
}

[MonteCarlo]
public partial class CapturedObject(Solver solver) : Doubler
{
    public CapturedObject() : this(new()) { }

    [Mean] public double Value() => solver.Solve(U);
}

[MonteCarlo]
public partial class SharedList : Doubler
{
    private readonly List<double> _terms = [];

    [Mean]
    public double Value()
    {
        /*MCD015*//*MCD013*/_terms.Clear()/**//**/;
        /*MCD015*/_terms.Add(U)/**/;
        return Slow.Pass(U) + _terms.Sum();
    }
}

[MonteCarlo]
public partial class GivenFunction : Doubler
{
    public Func<double, double> Twice { get; set; } = x => x + x;

    [Mean] public double Value() => /*MCD013*/Twice(U)/**/;
}

public class LambdaWithScratch : GivenFunction
{
    public LambdaWithScratch()
    {
        double last = 0;
        Twice = x => (last = x) + Slow.Pass(0) + last;
    }
}

public class LambdaThatSeldomWrites : GivenFunction
{
    public LambdaThatSeldomWrites()
    {
        double[] last = [0];
        Twice = x => x < 0.9 ? x + x : (last[0] = x) + Slow.Pass(0) + last[0];
    }
}

public class LambdaOnThis : GivenFunction
{
    public LambdaOnThis()
    {
        Dictionary<string, List<Func<double>>> terms = new() { ["load"] = [() => U] };
        Twice = x => x + terms["load"][0]();
    }
}

[MonteCarlo]
public partial class StoredQuery : Doubler
{
    private readonly IEnumerable<double> _terms;

    public StoredQuery() => _terms = new[] { 1.0, 1.0 }.Select(factor => factor * U);

    [Mean] public double Value() => /*MCD013*/_terms/**/.Sum();
}

public class LambdaOnAVariable : GivenFunction
{
    public LambdaOnAVariable() => Attach(this);

    private static void Attach(GivenFunction model) => model.Twice = x => x + model.U;
}

public class OverrideWithScratch : Plain
{
    private readonly double[] _scratch = new double[1];

    protected override double Twice(double x) => (_scratch[0] = x) + Slow.Pass(0) + _scratch[0];
}

public class Part(BackReference owner)
{
    public double Twice() => 2 * /*MCD013*/owner.U/**/;
}

[MonteCarlo]
public partial class BackReference : Doubler
{
    private readonly Part[] _parts;

    public BackReference() => _parts = [new(this)];

    [Mean] public double Value() => _parts[0].Twice();
}

public class Tripled : Plain
{
    protected override double Twice(double x) => 3 * x;
}

public class WithLostInput : Plain
{
    [/*MCD002*/Normal(0, 1)/**/] public double Noise { get; set; }

    protected override double Twice(double x) => x + x + Noise;
}
