using static System.FormattableString;

namespace McDsl.Execution;

/// <summary>Says why a file does not serve a run.</summary>
internal static class Mismatches
{
    private const string OtherDraws = "holds draws from another random stream.";

    /// <summary>Words that follow the file's name, given those of <see cref="RunIdentity.DifferenceFrom"/>.</summary>
    public static string ExplainIdentity(string difference, SavedRun saved, Origin here)
    {
        bool mayBeRounding = saved.Origin?.Platform != here.Platform
            && (difference.StartsWith("another value", StringComparison.Ordinal)
                || difference.StartsWith("another law", StringComparison.Ordinal));
        return $"is for {difference}. Delete it, or name another file." + (mayBeRounding
            ? $" If it was begun on {saved.Origin?.Platform ?? "another operating system"}, a parameter or a law may"
                + " instead be computed by a function whose last bits differ here."
            : "");
    }

    /// <summary>The same, for a run that has the file's identity and does not retrace its passes.</summary>
    public static string Explain(SavedRun saved, bool hasSameStopping, Origin here)
    {
        string? elsewhere = saved.Origin is { Platform: var platform } && platform != here.Platform
            ? $"It was begun on {platform}, where System.Math or a law's function may have other last bits than on"
                + $" {here.Platform}."
            : null;
        if (!hasSameStopping)
        {
            return $"is for {Spell(saved.Stopping)}, and this method cannot go on from there to the present options."
                + $" Use those, or name another file. {elsewhere}".TrimEnd();
        }

        if (saved.Origin is null)
        {
            return $"{OtherDraws} McDsl 0.1.0 began it, and did not record which of these is the cause: an input's law"
                + " has other parameters; it was begun on another operating system, where System.Math or a law's"
                + " function has other last bits; or a TimeLimit shortened its search. Finish it as it was begun,"
                + " or delete it.";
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
