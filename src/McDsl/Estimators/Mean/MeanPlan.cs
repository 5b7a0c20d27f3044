using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// What one run of a mean, probability or integral averages. Each column of terms has a mean: the output's, then each
/// control variate's, and last, if needed, that of the weight of skipped samples.
/// </summary>
internal sealed class MeanPlan
{
    public List<Control> Controls { get; } = [];

    public SampleStructure Structure { get; set; }

    public double Confidence { get; set; }

    public bool IsProbability { get; set; }

    public bool IsBiased { get; set; }

    public bool IsIntegral { get; set; }

    public bool MissesSupport { get; set; }

    /// <summary>Whether no input affects the output, so that its lack of variation is no cause for doubt.</summary>
    public bool IsConstant { get; set; }

    public bool HasErrorTarget { get; set; }

    public bool Skips { get; set; }

    /// <summary>Null if the samples come from a search.</summary>
    public BlindSpots? BlindSpots { get; set; }

    public bool IsWeighted => IsBiased || IsIntegral;

    public bool IsPlain => !IsBiased && Structure.IsIndependent && Controls.Count == 0;

    /// <summary>
    /// Plain samples can simply be dropped, and an integral counts them as 0. Otherwise the estimate is divided by the
    /// estimated probability of a finite output.
    /// </summary>
    public bool HasSkipColumn
    {
        [MethodImpl(Lanes.EachBlock)]
        get => Skips && !IsPlain && !IsIntegral && !IsProbability;
    }

    /// <summary>Whether nothing is weighed, dropped, folded or fitted, so that the outputs need no copy.</summary>
    public bool AveragesOutputsAsTheyAre
    {
        [MethodImpl(Lanes.EachBlock)]
        get => !IsWeighted && !Skips && Structure.Group == 1 && Controls.Count == 0;
    }

    public int Columns
    {
        [MethodImpl(Lanes.EachBlock)]
        get => 1 + Controls.Count + (HasSkipColumn ? 1 : 0);
    }

    /// <summary>A control variate. Its multiplier is fitted if none is given.</summary>
    public readonly record struct Control(double KnownMean, double? Multiplier);
}
