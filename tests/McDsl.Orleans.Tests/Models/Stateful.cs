using System.ComponentModel;
using Microsoft.Extensions.Logging;

namespace McDsl.Tests;

[MonteCarlo]
internal sealed partial class Drawn
{
    public Distribution Law { get; init; }

    [Distribution(nameof(Law))] public double X { get; set; }

    [Mean] public double Value() => X;
}

[MonteCarlo]
internal sealed partial class Calling
{
    public Calling() => Payoff = x => (Factor * x) + X;

    public double Factor { get; init; } = 1;

    public Func<double, double> Payoff { get; init; }

    public Action<double[]> Step { get; init; }

    [Normal(0, 1)] public double X { get; set; }

    [Mean]
    public double Value()
    {
        double[] state = [Payoff(X)];
        Step?.Invoke(state);
        return state[0];
    }
}

[MonteCarlo]
internal sealed partial class Aliased
{
    private readonly Func<double[]> _read;

    public Aliased()
    {
        double[] table = [1];
        (Table, _read) = (table, () => table);
    }

    public double[] Table { get; }

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => _read() == Table ? X * Table[0] : 0;
}

[MonteCarlo]
internal sealed partial class Holding
{
    public object Thing { get; init; }

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => X * Thing.ToString().Length;
}

[MonteCarlo]
internal sealed partial class Observed : INotifyPropertyChanged, IDisposable
{
    public event PropertyChangedEventHandler PropertyChanged;

    public Logged Part { get; init; }

    public bool IsDisposed { get; private set; }

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => X * Part.Size;

    public void Dispose()
    {
        IsDisposed = true;
        PropertyChanged?.Invoke(this, new(nameof(IsDisposed)));
    }

    public sealed class Logged
    {
        public ILogger Log { get; init; }

        public double Size { get; init; }
    }
}

[MonteCarlo]
internal sealed partial class Connected : IAsyncDisposable
{
    public bool IsDisposed { get; private set; }

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => X;

    public async ValueTask DisposeAsync()
    {
        await Task.Yield();
        IsDisposed = true;
    }
}

/// <summary>Reads static values that a checkpoint would overlook.</summary>
[MonteCarlo]
internal sealed partial class Configured
{
    private static int _steps = 4;
    private static bool _viaLambda;
    private static long _viaInterface = 1;

    private readonly Func<double> _lambda = () => _viaLambda ? 1 : 0;

    public static string Mode { get; set; } = "fast";

    public static int Calls { get; set; }

    [field: NonSerialized] public static double Pause { get; set; }

    [field: NonSerialized] public static bool Verbose { get; set; }

    public IShape Shape { get; init; } = new Square();

    [Normal(0, 1)] public double X { get; set; }

    public static void Set(int steps, bool viaLambda, long viaInterface) =>
        (_steps, _viaLambda, _viaInterface) = (steps, viaLambda, viaInterface);

    [Mean]
    public double Value()
    {
        Calls += Verbose && Pause > 0 ? 2 : 1;
        return (X * _steps) + Mode.Length + _lambda() + Shape.Area;
    }

    private sealed class Square : IShape
    {
        public double Area => _viaInterface;
    }
}

[MonteCarlo]
internal sealed partial class Unset(double mesh)
{
    [field: NonSerialized] public double Mesh { get; } = mesh;

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => X * Mesh;
}

[MonteCarlo]
internal partial class Generic<T>
    where T : IReadOnlyCollection<int>
{
    public T Items { get; init; }

    [Normal(0, 1)] public double X { get; set; }

    [Mean] public double Value() => X * Size();

    protected virtual double Size() => Items.Count;
}

internal sealed class Doubled : Generic<int[]>
{
    public double Extra { get; init; }

    protected override double Size() => (2 * base.Size()) + Extra;
}
