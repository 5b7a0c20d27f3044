using System.Diagnostics;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>
/// Keeps one block's values as they are. Its summary is their count, the seconds that they took if there is a
/// time limit, and then the block's columns.
/// </summary>
internal sealed class ProbeReducer(bool isTimed) : Reducer
{
    public const int HeadLength = 2;

    private long _started;
    private int _count;
    private int _modes;
    private bool _forgives;

    /// <summary>What is known so far, with the evaluations before this block.</summary>
    public Estimate Interim { get; set; }

    public int Columns => Math.Max(1, 2 * _modes);

    public override int Modes => _modes;

    public override bool IsExploratory => true;

    public override bool ForgivesFailures => _forgives;

    public override int SummaryLength => HeadLength + (Columns * _count);

    public override int ScratchColumns => 0;

    public void Load(int count, int modes, bool forgives) =>
        (_count, _modes, _forgives, _started) = (count, modes, forgives, Stopwatch.GetTimestamp());

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        (summary[0], summary[1]) = (block.Count, isTimed ? Stopwatch.GetElapsedTime(_started).TotalSeconds : 0);
        for (int column = 0; column < Columns; column++)
        {
            values.Output(column)[..block.Count].CopyTo(summary[(HeadLength + (column * _count))..]);
        }
    }

    public override void Merge(Span<double> summary, ReadOnlySpan<double> following)
    {
        if (following[0] > 0)
        {
            following.CopyTo(summary);
        }
    }

    public override Estimate Headline(ReadOnlySpan<double> summary) =>
        Interim with { Samples = Interim.Samples + (long)summary[0] };

    public override bool MayStopOn(in Estimate headline) => false;
}
