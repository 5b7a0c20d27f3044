using McDsl.Execution;

namespace McDsl.Clustering;

// A request says all that the client wants of a silo at that moment, and the silo makes it so. That one message hands
// out work, takes it back and acknowledges answers, and it does no harm if it is lost, late or repeated.

/// <param name="Job">Names the client's call.</param>
/// <param name="Sequence">A silo ignores a request that a later one has overtaken.</param>
/// <param name="Order">Unless the silo should have it already.</param>
/// <param name="FirstOutcome">How many outcomes the silo last said that it has.</param>
/// <param name="Outcomes">Those of the other passes before the present one.</param>
/// <param name="Signature">Of the present pass.</param>
/// <param name="Items">All that the silo should be working on.</param>
/// <param name="Threads">What the silo last said.</param>
[GenerateSerializer, Immutable]
internal sealed record JobRequest(
    Guid Job,
    long Sequence,
    JobOrder? Order,
    int FirstOutcome,
    Outcome[] Outcomes,
    string Signature,
    WorkItem[] Items,
    int Threads);

/// <summary>Comes as soon as there is news, and within a moment if there is none.</summary>
/// <param name="NeedsOrder">The silo does not know the job, or has forgotten it.</param>
/// <param name="Refusal">Why it will not serve the job, in words that follow its name.</param>
/// <param name="Outcomes">How many it has.</param>
/// <param name="Threads">How many it can spare. It is 0 until the model is ready.</param>
/// <param name="Answers">To items of the request.</param>
[GenerateSerializer, Immutable]
internal sealed record JobReply(bool NeedsOrder, string? Refusal, int Outcomes, int Threads, Answer[] Answers)
{
    public static JobReply AskForOrder { get; } = new(NeedsOrder: true, null, 0, 0, []);

    public static JobReply Refuse(string reason) => new(false, reason, 0, 0, []);
}

/// <summary>A member of the cluster, as a gateway knows it.</summary>
/// <param name="Name">Its address.</param>
/// <param name="Obstacle">Why it can serve no run of this client, in words that follow its name.</param>
/// <param name="CanRelay">Whether it is known that, as a gateway, it could pass the client's calls on.</param>
[GenerateSerializer, Immutable]
internal sealed record ListedSilo(string Name, string? Obstacle, bool CanRelay);

/// <summary>A node of the summary tree, or some samples of one block.</summary>
/// <param name="Id">Unique within the job.</param>
/// <param name="Block">The first.</param>
/// <param name="Blocks">A power of two that divides <paramref name="Block"/>, or 0 for a slice.</param>
/// <param name="From">Where in the block a slice begins.</param>
/// <param name="To">Where it ends.</param>
[GenerateSerializer, Immutable]
internal sealed record WorkItem(long Id, long Block, long Blocks, int From, int To)
{
    public bool IsSlice => Blocks == 0;

    /// <summary>How many threads it could keep busy.</summary>
    public long Units => IsSlice ? To - From : Blocks;
}

/// <param name="Id">The item's.</param>
/// <param name="Values">A node's summary, or a slice's columns.</param>
/// <param name="Seconds">What it cost, summed over threads.</param>
/// <param name="Fault">The item's first failure, if it had one.</param>
/// <param name="Notices">The <see cref="EstimateWarnings"/> that its samples raised.</param>
[GenerateSerializer, Immutable]
internal sealed record Answer(long Id, double[] Values, double Seconds, Fault? Fault, int Notices);

/// <summary>A <see cref="PassOutcome"/>, in a form that Orleans can carry.</summary>
[GenerateSerializer, Immutable]
internal sealed record Outcome(bool HasEnded, int Warnings, int DoubtedWarnings, long DoubtedSamples, double[] Summary)
{
    public static Outcome Of(PassOutcome pass) =>
        new(pass.HasEnded, pass.Warnings, pass.Doubts.Warnings, pass.Doubts.Samples, pass.Summary);

    public PassOutcome Unpack() => new(HasEnded, Warnings, new(DoubtedWarnings, DoubtedSamples), Summary);
}
