using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Generator.Tests;

/// <summary>
/// Runs one kernel's vector loops, at either width, on a table of samples. Inputs follow their own laws, but a Cauchy
/// input also takes the values at which arithmetic has its corners.
/// </summary>
internal sealed class KernelProbe : IDisposable
{
    public const int Rows = 128;

    private static readonly double[] Corners =
    [
        double.NaN, double.PositiveInfinity, double.NegativeInfinity, 0.0, -0.0, 1, -1, 2, -2, 3, 0.5, -0.5, 1.5, 2.5,
        -2.5, 0.49999999999999994, double.Epsilon, -1e-310, 1e300, -1e300, double.MaxValue, 2147483647, 2147483648,
        -2147483648, -2147483649, 4503599627370497, 9223372036854775808.0, -9223372036854775808.0, 1e19, 0.125, 2.675,
    ];

    private readonly Run _run;
    private readonly Batch _batch = new();
    private readonly double[] _outputs;

    public KernelProbe(object model, Type kernel)
    {
        _run = (Run)typeof(Run).GetMethod(nameof(Run.Start)).MakeGenericMethod(kernel)
            .Invoke(null, [model, default(RunOptions), CancellationToken.None, "Probe"]);
        _outputs = new double[Kernel.Outputs.Length * BlockValues.Stride];
        _run.Call.Inputs.Arrange(Kernel.Reads, drawAll: true, seed: 0);
        _batch.Rent(_run.Call.Inputs, Kernel.CarriedColumns);
        _batch.StepToward(new Block { Count = Rows }, 0);
        Kernel.Bind(model, _run.Call.Inputs);
        Kernel.PrepareVectors();
        foreach (Input input in _run.Call.Inputs.Drawn)
        {
            for (int column = input.FirstColumn; column < input.FirstColumn + input.Count; column++)
            {
                Fill(_batch.Column(column), input.Law, seed: column);
            }
        }
    }

    public Kernel Kernel => _run.Call.Kernel;

    /// <summary>The number of samples: <see cref="Rows"/>, or fewer if the model needs many columns.</summary>
    public int Count => _batch.Rows;

    public static IEnumerable<Type> KernelsOf(Type model) => model.GetNestedTypes(BindingFlags.NonPublic)
        .Where(nested => !nested.IsAbstract && nested.IsAssignableTo(typeof(Kernel)))
        .Select(nested => model.IsGenericType ? nested.MakeGenericType(model.GenericTypeArguments) : nested);

    public static int LanesOf(bool wide) => wide ? Vector512<double>.Count : Vector<double>.Count;

    /// <summary>Each input's name, and its value or values in one sample.</summary>
    public List<(string Name, double[] Values)> InputsAt(int row) =>
    [
        .. _run.Call.Inputs.Drawn.ToArray().Select(input => (
            input.Name,
            Enumerable.Range(input.FirstColumn, input.Count).Select(column => _batch.At(column, row)).ToArray())),
    ];

    public double Output(int output, int row) => _outputs[(output * BlockValues.Stride) + row];

    /// <summary>Evaluates the vectors that cover some rows, and returns what that throws.</summary>
    public Exception Evaluate(bool wide, int from, int to, Func<int, bool> isActive)
    {
        Span<double> mask = _batch.Column(Batch.ActiveColumn);
        for (int row = 0; row < Count; row++)
        {
            mask[row] = Vector512Lanes.MaskLane(isActive(row));
        }

        Array.Fill(_outputs, -12345.678);
        return Record.Exception(() =>
        {
            if (wide)
            {
                Evaluate(Kernel, new Vector512Batch(_batch, ref _outputs[0], from, to));
            }
            else
            {
                Evaluate(Kernel, new VectorBatch(_batch, ref _outputs[0], from, to));
            }
        });
    }

    /// <summary>What the kernel notices in one sample, while the rest of its vector is masked off.</summary>
    public EstimateWarnings NoticesAt(bool wide, int row)
    {
        Kernel.PrepareVectors();
        Assert.Null(Evaluate(wide, row, row + 1, other => other == row));
        return Kernel.TakeNotices();
    }

    public void Dispose()
    {
        Kernel.Bind(null, null);
        _batch.Return();
        _run.Dispose();
    }

    private static void Fill(Span<double> column, Distribution law, int seed)
    {
        law.Sample(column, seed);
        if (law.ToString().StartsWith("Cauchy", StringComparison.Ordinal))
        {
            double[] corners = [.. Corners, .. Corners];
            Span<double> cornered = column[..Math.Min(column.Length, corners.Length + (Rows / 4))];
            corners.AsSpan(0, Math.Min(corners.Length, cornered.Length)).CopyTo(cornered);
            new Random(seed).Shuffle(cornered);
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Evaluate(Kernel kernel, Vector512Batch batch);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Evaluate(Kernel kernel, VectorBatch batch);
}
