namespace McDsl.Samples;

/// <summary>The borehole model under each sampling method. Switching method is changing one attribute.</summary>
public static partial class BoreholeMethods
{
    public static (string Name, Func<RunOptions, CancellationToken, Estimate> Estimator)[] All { get; } =
    [
        ("Plain", new Borehole().MeanOfFlow),
        ("Antithetic", new Paired().MeanOfFlow),
        ("Stratified", new Strata().MeanOfFlow),
        ("Control variates", new Controlled().MeanOfFlow),
        ("Moment matching", new Matched().MeanOfFlow),
        ("Latin hypercube", new Latin().MeanOfFlow),
        ("Sobol", new Sobol().MeanOfFlow),
    ];

    [MonteCarlo, Antithetic]
    private sealed partial class Paired : Borehole;

    [MonteCarlo, Stratified(nameof(Radius), Strata = 64)]
    private sealed partial class Strata : Borehole;

    [MonteCarlo, ControlVariate(nameof(Radius), 0.1), ControlVariate(nameof(Length), 1400)]
    private sealed partial class Controlled : Borehole;

    [MonteCarlo, MomentMatching]
    private sealed partial class Matched : Borehole;

    [MonteCarlo, LatinHypercube]
    private sealed partial class Latin : Borehole;

    [MonteCarlo, QuasiRandom]
    private sealed partial class Sobol : Borehole;
}
