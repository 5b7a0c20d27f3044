using McDsl.Designs;
using McDsl.Execution;

namespace McDsl.Runtime;

// How the points are to be chosen and weighted.
public sealed partial class Run
{
    private SamplingMethod Method
    {
        get => Call.Plan.Method;
        set => Call.Follow(Call.Plan with { Method = value });
    }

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

    /// <summary>Makes the kernel's next output, from the second on, a control variate.</summary>
    public void ControlVariate(Argument knownMean, Argument? multiplier = null) => _mean.Controls.Add(new(
        knownMean.Finite(nameof(ControlVariate), nameof(knownMean)),
        multiplier?.Finite(nameof(ControlVariate), "Multiplier")));

    /// <summary>Searches for a biasing density.</summary>
    /// <param name="margin">Gives the condition that the kernel's first output is above 0.</param>
    /// <param name="modeNames">What the numbers that name its arms stand for.</param>
    public void AutoBias(Func<object, Margins, Margin> margin, string[] modeNames) =>
        Call.Follow(Call.Plan with { Event = new(margin, modeNames) });

    /// <summary>Makes the kernel's last output a log likelihood, and the target the inputs' law times that.</summary>
    public void Posterior() => Method = Method with { IsPosterior = true };

    /// <summary>Samples the posterior with Markov chains.</summary>
    public void Metropolis(Argument? chains = null) => Method = Method with
    {
        Kind = ReplicateKind.Metropolis,
        Replicates = chains?.Count(2, Limits.MostChains, nameof(Metropolis), "Chains") ?? 0,
    };

    private void Replicate(ReplicateKind kind, Argument? replicates) => Method = Method with
    {
        Kind = kind,
        Replicates = replicates?.Count(2, Limits.MostReplicates, Enum.GetName(kind)!, "Replicates") ?? 0,
    };
}
