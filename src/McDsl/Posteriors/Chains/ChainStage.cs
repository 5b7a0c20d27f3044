using System.Runtime.InteropServices;
using McDsl.Estimators;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// One pass, in which every chain takes the same number of steps, and the layout of its summary. That holds counts, the
/// chains' last states and the moments of their paths, which are all 0 outside a block's own chains and so merge by
/// adding. The summary of the draws so far follows, unless the pass is part of warm-up.
/// </summary>
/// <param name="start">Where the chains start.</param>
/// <param name="moves">How they move.</param>
/// <param name="steps">How often.</param>
/// <param name="draws">The estimator's reducer, if their states count as draws.</param>
/// <param name="headline">Gives the run's headline from a summary.</param>
internal sealed class ChainStage(
    Population start,
    Moves moves,
    int steps,
    PilotedReducer? draws,
    Func<ChainStage, ReadOnlySpan<double>, Estimate> headline)
    : Reducer
{
    /// <summary>Keeps a block's evaluations within an int.</summary>
    public const int MostSteps = 1 << 25;

    private const int CountsStart = 2;
    private const int StatesStart = CountsStart + (Moves.Kinds * MoveCounts.Length);

    private readonly double[] _settings =
        [moves.Power, moves.OverallPower, .. moves.Shares, .. moves.Steps, .. draws is null ? [] : draws.Settings];

    public Population Start => start;

    public Moves Moves => moves;

    public int Steps => steps;

    public PilotedReducer? Draws => draws;

    public int Lanes { get; } = ChainPlan.LanesFor(start.Count);

    public int Blocks => start.Count / Lanes;

    /// <summary>
    /// How many figures of a chain's path are followed: its scores, its log density and its first output.
    /// </summary>
    public int Traces => draws is null ? 0 : start.Dimensions + 2;

    public int DrawsStart => PathsStart + (2 * Traces * start.Count);

    public override int SummaryLength => DrawsStart + (draws?.SummaryLength ?? 0);

    public override int ScratchColumns => draws?.ScratchColumns ?? 0;

    // Only the proposals that a chain accepts need finite outputs, but every one needs a likelihood.
    public override int OutputsCheckedByDesign => start.Outputs - 1;

    public override bool IsExploratory => draws is null;

    public override ReadOnlySpan<double> Settings => _settings;

    private int PathsStart => StatesStart + (start.Columns * start.Count);

    /// <summary>How many chains, from the first, have taken their steps.</summary>
    public static int Finished(ReadOnlySpan<double> summary) => (int)summary[0];

    /// <summary>How many proposals had a likelihood that was skipped.</summary>
    public static double Skipped(ReadOnlySpan<double> summary) => summary[1];

    public static ReadOnlySpan<MoveCounts> Counts(ReadOnlySpan<double> summary) =>
        MemoryMarshal.Cast<double, MoveCounts>(summary[CountsStart..StatesStart]);

    /// <summary>Where the chains are, which is at their start if they have not finished.</summary>
    public Population End(ReadOnlySpan<double> summary)
    {
        var end = Population.Join([start]);
        for (int column = 0; column < end.Columns; column++)
        {
            summary.Slice(StatesStart + (column * start.Count), Finished(summary)).CopyTo(end[column]);
        }

        return end;
    }

    public SampleMoments Path(ReadOnlySpan<double> summary, int chain, int trace) => chain < Finished(summary)
        && summary.Slice(PathPlace(chain, trace), 2) is [double mean, double squares]
        ? new() { Count = steps, Mean = mean, Squares = squares }
        : default;

    public void WritePath(Span<double> summary, int chain, int trace, double mean, double squares) =>
        (summary[PathPlace(chain, trace)], summary[PathPlace(chain, trace) + 1]) = (mean, squares);

    public void WriteEnd(Span<double> summary, int firstChain, Walker walker, long skipped)
    {
        (summary[0], summary[1]) = (Lanes, skipped);
        MemoryMarshal.Cast<MoveCounts, double>(walker.Counts).CopyTo(summary[CountsStart..]);
        for (int column = 0; column < start.Columns; column++)
        {
            walker.Current[column].CopyTo(summary[(StatesStart + (column * start.Count) + firstChain)..]);
        }
    }

    /// <summary>Summarises some draws of one chain, in the estimator's own layout.</summary>
    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary) =>
        draws!.Summarize(block, values, scratch, summary);

    public override void Merge(Span<double> summary, ReadOnlySpan<double> following)
    {
        Rows.Add(summary[..DrawsStart], following);
        draws?.Merge(summary[DrawsStart..], following[DrawsStart..]);
    }

    public override Estimate Headline(ReadOnlySpan<double> summary) => headline(this, summary);

    // The search for modes is over, so more draws could not lift its warning.
    public override bool MayStopOn(in Estimate headline) =>
        base.MayStopOn(headline with { Warnings = headline.Warnings & ~EstimateWarnings.SeparateModes });

    private int PathPlace(int chain, int trace) => PathsStart + (2 * ((chain * Traces) + trace));
}
