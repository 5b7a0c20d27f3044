using System.Diagnostics.CodeAnalysis;
using Average = McDsl.MeanAttribute;
using M = System.Math;
using static System.Math;

namespace FileScoped;

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class InSeveralFiles
{
    [Uniform(0, 1)] public partial double U { get; set; }
    [Average] public double Value() => Helper(M.Abs(U)) + Sqrt(One);

    private partial double Helper(double x);
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class WithPrimaryConstructor(double offset, double width)
{
    [SetsRequiredMembers]
    public WithPrimaryConstructor() : this(1, 1) => Gain = 1;

    public required double Gain { get; init => field = value > 0 ? value : throw new ArgumentException(); }
    [Uniform(0, nameof(width))] public required double U { get; init; }
    [Normal(0, 1)] public double V { get; private set => field = value; }
    [field: Normal(0, 1)] public double W { get; set; }

    [Mean] public double Value() => Gain * U * width + offset + V - W;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class AwkwardNames
{
    [Uniform(0, nameof(options))] public double @base;
    [Normal(0, nameof(σ))] public double samples, active, batch, lane, model, run, result, i, Model, Load, _;
    [Bernoulli(0.5, Count = 2)] public bool[] @var = [];
    public double σ = 0.25, options = 1, cancellationToken = 1, ValueKernel = 0, ModelKernel = 0;

    [Mean, Shift(nameof(@base), nameof(ValueKernel))]
    public double Value()
    {
        double @int = samples + active + batch + lane + model + run + result + i + Model + Load + _, results = 0;
        foreach (bool @await in @var) results += @await ? 1 : -1;
        Evaluate(1 / (@var.Length + (int)@base));
        return Evaluate(@base) + Prepare(@int) + results + cancellationToken + ModelKernel;
    }

    private double Evaluate(double Invoke) => Invoke;

    private static double Prepare(double @params) => @params;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Model
{
    [Uniform(0, 1)] public double Sample;

    [Mean] public double Value() => Sample + Old + Untried;

    [Obsolete("It warns in the model, and nowhere else.")] private double Old { get; } = 0.5;
    [Obsolete("Likewise.", DiagnosticId = "OLD001")] private double Untried { get; } = 0.5;
}

public abstract class Base
{
    [Uniform(0, 1)] private double Hidden { get; set; }
    [Uniform(5, 6)] public virtual double Replaced { get; set; }
    public double Offset = 1;

    [Mean] public double Value() => Hidden + Offset + Adjustment();

    protected virtual double Adjustment() => 100;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Derived : Base
{
    public new double Offset = 7;

    [Uniform(-1, 1)] public override double Replaced { get; set; }

    protected override double Adjustment() => Replaced;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public sealed partial class DerivedModel : Derived
{
    [Normal(1, 1)] public double Added;

    protected override double Adjustment() => base.Adjustment() + Added - 1;
}

[MonteCarlo]
public abstract partial class AbstractModel
{
    [Uniform(0, 1)] protected double U;

    [Mean] public double Value() => U + /*MCD013*/Offset/**/;

    protected abstract double Offset { get; }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class ConcreteModel : AbstractModel
{
    protected override double Offset => 1;
}
