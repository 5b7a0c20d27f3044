namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Evaluates the event's margin on a copy of the model, if the run is to find its own biasing density.</summary>
    internal Func<object, Margins, Margin>? FindMargin { get; private set; }

    /// <summary>The user's own words for each failure mode.</summary>
    internal string[] ModeNames { get; private set; } = [];

    /// <summary>Searches for a biasing density.</summary>
    /// <param name="margin">Gives the condition that the kernel's first output is above 0.</param>
    /// <param name="modeNames">What the numbers that name its arms stand for.</param>
    public void AutoBias(Func<object, Margins, Margin> margin, string[] modeNames) =>
        (FindMargin, ModeNames) = (margin, modeNames);
}
