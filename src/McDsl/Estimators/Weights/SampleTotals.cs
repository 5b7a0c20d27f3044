using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>
/// The head of a summary of weighted samples. Every figure is a weighted sum over the mass. A sample's mass is its
/// weight, except under <see cref="Weighting.Ratios"/>, where it is 1, less its weight if it was skipped.
/// </summary>
internal struct SampleTotals
{
    public static readonly int Length = Unsafe.SizeOf<SampleTotals>() / sizeof(double);

    public double Evaluations;

    /// <summary>The samples in whole pairs and strata, skipped ones included.</summary>
    public double Count;
    public double Skipped;

    /// <summary>The log of the greatest weight, which is the unit of all weights in the summary.</summary>
    public double LogUnit;
    public double Weight;
    public double WeightSquares;
    public double Mass;
    public double MassSquares;

    public static ref SampleTotals Of(ReadOnlySpan<double> summary) =>
        ref Unsafe.As<double, SampleTotals>(ref MemoryMarshal.GetReference(summary[..Length]));

    /// <summary>The unit of weight, in units of mass.</summary>
    public readonly double Scale(Weighting weighting) => weighting == Weighting.Ratios ? Repeatable.Exp(LogUnit) : 1;

    /// <summary>
    /// Takes in later samples, and returns what brings the weights and masses of both to the joint unit.
    /// </summary>
    [MethodImpl(Lanes.EachBlock)]
    public (Factors Weights, Factors Masses) Add(in SampleTotals other, Weighting weighting)
    {
        double logUnit = Math.Max(LogUnit, other.LogUnit);
        Factors weights = new(Repeatable.Exp(LogUnit - logUnit), Repeatable.Exp(other.LogUnit - logUnit));
        Factors masses = weighting == Weighting.Ratios ? Factors.Ones : weights;
        LogUnit = logUnit;
        Evaluations += other.Evaluations;
        Count += other.Count;
        Skipped += other.Skipped;
        Weight = weights.Combine(Weight, other.Weight);
        WeightSquares = weights.Squared.Combine(WeightSquares, other.WeightSquares);
        Mass = masses.Combine(Mass, other.Mass);
        MassSquares = masses.Squared.Combine(MassSquares, other.MassSquares);
        return (weights, masses);
    }

    /// <summary>What a sum and the one that follows it are multiplied by when they merge.</summary>
    public readonly record struct Factors(double Own, double Other)
    {
        public static Factors Ones => new(1, 1);

        public Factors Squared => new(Own * Own, Other * Other);

        public double Combine(double own, double other) => (Own * own) + (Other * other);

        public void Combine(Span<double> own, ReadOnlySpan<double> other) => Rows.Combine(own, Own, other, Other);
    }
}
