using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using McDsl.Designs;

namespace McDsl.Execution;

// These records are the file format, which docs/long-runs.md describes. Version 1 has no member that has a default.
// Arrays of bytes come from Packing.

/// <summary>
/// What a call has computed. Running the call again, with its passes answered from this, brings it back.
/// </summary>
/// <param name="Identity">What must be the same for it to apply.</param>
/// <param name="Stopping">What may differ, if the method allows.</param>
/// <param name="MayStopEarly">
/// See <see cref="DesignRequest"/>. It shapes a design, so a resumed run keeps it.
/// </param>
/// <param name="Ended">The passes before the last.</param>
/// <param name="Current">The last pass, if one has begun.</param>
/// <param name="Origin">What began the file. It is null if that was release 0.1.0.</param>
/// <param name="Frozen">What each finished search found, in place of its passes.</param>
/// <param name="Notices">The warnings about the whole run so far.</param>
/// <param name="Result">Set once the run has ended as <paramref name="Stopping"/> says.</param>
internal sealed record SavedRun(
    RunIdentity Identity,
    Stopping Stopping,
    bool MayStopEarly,
    List<EndedPass> Ended,
    OpenPass? Current,
    Origin? Origin = null,
    Dictionary<string, byte[]>? Frozen = null,
    int Notices = 0,
    SavedResult? Result = null)
{
    /// <summary>Whether it was read from a file of that version, whose identity has other hashes.</summary>
    [JsonIgnore]
    public bool IsVersion1 { get; init; }
}

/// <summary>What can explain why the same call now makes other draws.</summary>
/// <param name="Release">The version of McDsl.</param>
/// <param name="Platform">The operating system and the processor, such as linux-x64.</param>
internal sealed record Origin(string Release, string Platform)
{
    public static Origin Here { get; } =
        new(typeof(Origin).Assembly.GetName().Version!.ToString(3), RuntimeInformation.RuntimeIdentifier);
}

/// <summary>Two texts of JSON, packed so that no tool that tidies the file can round or reorder them.</summary>
/// <param name="Value">What the call returned.</param>
/// <param name="Headline">The estimate of its last progress report.</param>
internal sealed record SavedResult(byte[] Value, byte[] Headline);

/// <summary>The options that say when a run ends.</summary>
internal sealed record Stopping(long Samples, double? AbsoluteError, double? RelativeError, double Confidence)
{
    public static Stopping Of(in RunOptions options) =>
        new(options.Budget, options.AbsoluteError, options.RelativeError, options.Level);
}

/// <summary>What an error target remembers of a heavy tail.</summary>
internal readonly record struct Doubts(int Warnings, long Samples);

/// <param name="Signature">See <see cref="PassSignature"/>.</param>
/// <param name="Blocks">Where it ended.</param>
/// <param name="HasEnded">Whether that was the end of its design.</param>
/// <param name="Warnings">Those of its headline.</param>
/// <param name="Doubts">As it left them.</param>
/// <param name="Summary">Of all its blocks.</param>
internal sealed record EndedPass(
    string Signature, long Blocks, bool HasEnded, int Warnings, Doubts Doubts, byte[] Summary);

/// <param name="Signature">See <see cref="PassSignature"/>.</param>
/// <param name="Blocks">How many are in the tree.</param>
/// <param name="Nodes">The tree's summaries, from the largest.</param>
/// <param name="Leftover">How many samples of the next block are done.</param>
/// <param name="Values">Those samples' columns.</param>
/// <param name="NextTest">The number of samples at which the error target is next tested.</param>
/// <param name="Doubts">As they stand.</param>
internal sealed record OpenPass(
    string Signature, long Blocks, byte[] Nodes, int Leftover, byte[] Values, long NextTest, Doubts Doubts);

[JsonSerializable(typeof(SavedRun))]
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class SavedRunJson : JsonSerializerContext;
