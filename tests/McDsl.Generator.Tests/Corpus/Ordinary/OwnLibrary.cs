namespace Shadowing;

public static class Math
{
    public static double Exp(double x) => x + 1;
}

public class System;
public class Vector512;
public class Vector;
public class McDsl;
public class Run;
public class Estimate;
public class RunOptions;
public class Kernel<T>;
public class CancellationToken;
public class GeneratedCodeAttribute;
public class MethodImplAttribute;

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class WithOwnLibrary
{
    [Uniform(0, 1)] public double U { get; init; }
    public double KernelTraits = 0, Argument = 1, VectorMath = 1;

    [Mean] public double Value() => Math.Exp(U) * global::System.Math.Sqrt(Argument) + KernelTraits;
}
