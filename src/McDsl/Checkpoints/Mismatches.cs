using static System.FormattableString;

namespace McDsl.Checkpoints;

/// <summary>Says why a run whose identity is the file's does not retrace the passes in it.</summary>
internal static class Mismatches
{
    private const string OtherDraws = "holds draws from another random stream.";

    /// <summary>Words that follow the file's name.</summary>
    public static string Explain(SavedRun saved, bool hasSameStopping, Origin here)
    {
        string? elsewhere = saved.Origin is { Platform: var platform } && platform != here.Platform
            ? $"It was begun on {platform}, whose math library may round otherwise than that of {here.Platform}."
            : null;
        if (!hasSameStopping)
        {
            return $"is for {Spell(saved.Stopping)}, and this method cannot go on from there to the present options."
                + $" Use those, or name another file. {elsewhere}".TrimEnd();
        }

        if (saved.Origin is null)
        {
            return $"{OtherDraws} McDsl 0.1.0 began it, and did not record which of these is the cause: an input's law"
                + " has other parameters; it was begun on another operating system, whose math library rounds"
                + " otherwise; or a TimeLimit shortened its search. Finish it as it was begun, or delete it.";
        }

        if (elsewhere is not null)
        {
            return $"{OtherDraws} {elsewhere} Finish it there, or delete it.";
        }

        return saved.Origin.Release != here.Release
            ? $"{OtherDraws} It was begun by McDsl {saved.Origin.Release}, and this is {here.Release}. Finish it with"
                + " that version, or delete it."
            : $"{OtherDraws} A TimeLimit shortened its search, or the inputs depend on something that a checkpoint does"
                + " not compare. Finish it as it was begun, or delete it.";
    }

    private static string Spell(Stopping stopping) => Invariant($"Samples = {stopping.Samples}")
        + (stopping.AbsoluteError is { } absolute ? Invariant($", AbsoluteError = {absolute}") : "")
        + (stopping.RelativeError is { } relative ? Invariant($", RelativeError = {relative}") : "")
        + (stopping.Confidence != default(RunOptions).Level ? Invariant($", Confidence = {stopping.Confidence}") : "");
}
