using McDsl.Designs;
using McDsl.Distributions;
using McDsl.Execution;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// What an estimator must know of a run's samples: how they are tied and weighted, and what is asked.
/// </summary>
internal sealed class SamplePlan(Design design, Weighting weighting, in RunOptions options)
{
    private readonly ErrorTarget? _target = options.HasErrorTarget ? new ErrorTarget(options) : null;
    private (double Freedom, double Quantile) _student;

    public Design Design => design;

    public SampleStructure Structure => design.Structure;

    public Weighting Weighting => weighting;

    public double Confidence { get; } = options.Level;

    public bool Skips { get; } = options.OnNonFinite == NonFinite.Skip;

    public bool MissesSupport { get; init; }

    /// <summary>Whether no input affects the outputs, so that their lack of variation is no cause for doubt.</summary>
    public bool IsConstant { get; init; }

    public BlindSpots? BlindSpots { get; init; }

    public bool HasTarget => _target is not null;

    public bool IsWeighted => weighting != Weighting.None;

    public bool IsPlain => !IsWeighted && Structure.IsIndependent;

    /// <summary>The warning for a figure that a few samples make up.</summary>
    public EstimateWarnings Dominated => IsWeighted ? EstimateWarnings.DegenerateWeights : EstimateWarnings.HeavyTail;

    public EstimateWarnings NoVariation => IsConstant ? 0 : EstimateWarnings.NoVariation;

    /// <summary>What all figures of a run share. Its value is 0, and its interval empty.</summary>
    public Estimate Blank(in SampleTotals totals, EstimateWarnings ending)
    {
        double effective = totals.WeightSquares > 0 ? totals.Weight * totals.Weight / totals.WeightSquares : 0;
        bool few = (totals.Count - totals.Skipped) / (Structure.Paired ? 2 : 1) < Reliability.FewestUnits;
        bool collapsed = weighting == Weighting.SelfNormalized && effective < Reliability.FewestHits;
        return design.Amend(new()
        {
            Confidence = Confidence,
            Samples = (long)totals.Evaluations,
            EffectiveSamples = effective,
            VarianceReduction = IsPlain ? 1 : 0,
            Warnings = ending
                | (few && !IsConstant ? EstimateWarnings.FewSamples : 0)
                | (collapsed ? EstimateWarnings.DegenerateWeights : 0)
                | (MissesSupport ? EstimateWarnings.MissingSupport : 0)
                | (totals.Skipped > 0 ? EstimateWarnings.SkippedSamples : 0),
        });
    }

    /// <summary>How many standard errors an interval reaches, if the error has some degrees of freedom.</summary>
    public double Student(double freedom)
    {
        if (freedom != _student.Freedom)
        {
            _student = (freedom, StudentT.UpperQuantile((1 - Confidence) / 2, Math.Max(1, freedom)));
        }

        return freedom >= 1 ? _student.Quantile : double.PositiveInfinity;
    }

    /// <summary>What the interval from some replicates is lengthened by.</summary>
    public double Widening(in SampleMoments replicates) => design.HasSkewedReplicates && replicates.Squares > 0
        ? Reliability.Widening(replicates.Count * replicates.Lopsidedness, replicates.Count)
        : 1;

    /// <summary>
    /// The figure that is furthest from the error target, or else the first, with the warnings of all. One that is
    /// out of range could meet no target, and is passed over.
    /// </summary>
    public Estimate Hardest(params ReadOnlySpan<Estimate> figures)
    {
        (Estimate hardest, double mostNeeded, EstimateWarnings warnings) = (figures[0], 0, 0);
        foreach (ref readonly Estimate figure in figures)
        {
            warnings |= figure.Warnings;
            if (figure.Warnings.Has(EstimateWarnings.OutOfRange))
            {
                continue;
            }

            hardest = hardest.Warnings.Has(EstimateWarnings.OutOfRange) ? figure : hardest;
            if (_target is { } target && !target.IsMetBy(figure) && target.SamplesNeeded(figure) > mostNeeded)
            {
                (hardest, mostNeeded) = (figure, target.SamplesNeeded(figure));
            }
        }

        return hardest with { Warnings = warnings };
    }
}
