using McDsl.Estimators;
using McDsl.Estimators.Posteriors;
using McDsl.Sampling;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>How the user asked for the points to be chosen.</summary>
    internal SamplingMethod Method { get; private set; }

    internal Weighting Weighting => Method.IsPosterior ? Weighting.SelfNormalized
        : Inputs.IsBiased ? Weighting.Ratios
        : Weighting.None;

    /// <summary>Draws Latin hypercubes.</summary>
    public void LatinHypercube(Argument? replicates = null) => Replicate(ReplicateKind.LatinHypercube, replicates);

    /// <summary>Draws scrambled Sobol points.</summary>
    public void QuasiRandom(Argument? replicates = null) => Replicate(ReplicateKind.QuasiRandom, replicates);

    /// <summary>Matches the mean and variance of each continuous input.</summary>
    public void MomentMatching(Argument? replicates = null) => Replicate(ReplicateKind.MomentMatching, replicates);

    /// <summary>Draws in mirrored pairs.</summary>
    public void Antithetic() => Method = Method with { Paired = true };

    /// <summary>Divides an input's range into strata of equal probability.</summary>
    public void Stratified(string input, Argument strata) =>
        Inputs[input].Strata = strata.Count(1, Limits.MostCells, nameof(Stratified), "Strata");

    /// <summary>Gives the inputs their columns, and lays out all of the run's samples.</summary>
    internal Design PlanDesign() => PlanDesign(Options.Budget);

    /// <summary>Gives the inputs their columns, and lays out up to some samples as the user's attributes ask.</summary>
    internal Design PlanDesign(long budget)
    {
        ArrangeInputs();
        Design design = Method.Kind switch
        {
            ReplicateKind.LatinHypercube => Reuse<LatinHypercubeDesign>(),
            ReplicateKind.QuasiRandom => Reuse<SobolDesign>(),
            ReplicateKind.MomentMatching => Reuse<MomentMatchingDesign>(),
            ReplicateKind.Metropolis when Inputs.Columns > 0 =>
                new ChainDesign(Kernel.Outputs, Options.OnNonFinite == NonFinite.Skip),
            _ => StrataGrid.Cells(Inputs) > 1 ? Reuse<StratifiedDesign>() : Reuse<Design>(),
        };
        design.Plan(Request(budget));
        return design;
    }

    internal void ArrangeInputs() =>
        Inputs.Arrange(Kernel.Reads, drawAll: Traits.Has(KernelTraits.Opaque), Options.Seed);

    internal DesignRequest Request(long budget) => new(Inputs, Method, budget, Resumption.MayStopEarly);

    private void Replicate(ReplicateKind kind, Argument? replicates) => Method = Method with
    {
        Kind = kind,
        Replicates = replicates?.Count(2, Limits.MostReplicates, Enum.GetName(kind)!, "Replicates") ?? 0,
    };
}
