namespace McDsl.Benchmarks;

// The four workloads again, on the scalar path. They inherit their inputs and outputs.

[MonteCarlo(Vectorize = Vectorize.Never)]
public sealed partial class ScalarIntegral : Samples.ExponentialIntegral;

[MonteCarlo(Vectorize = Vectorize.Never)]
public sealed partial class ScalarTail : Samples.NormalTail;

[MonteCarlo(Vectorize = Vectorize.Never)]
public sealed partial class ScalarBorehole : Samples.Borehole;

[MonteCarlo(Vectorize = Vectorize.Never)]
public sealed partial class ScalarAsian : Samples.AsianCall;
