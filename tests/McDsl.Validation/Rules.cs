namespace McDsl.Validation;

/// <summary>
/// How many seeds a study runs, and the rules that its percentages must meet. The argument "short" takes a tenth of the
/// seeds. Each bound then gives way by three times the noise that this adds, so a short form still finds a gross fault.
/// </summary>
internal sealed record Rules(int Seeds, string[] Arguments)
{
    private const int AllSeeds = 2000;

    private double Slack => 3 * (Noise(Seeds) - Noise(AllSeeds));

    /// <summary>Reads a study's arguments, and keeps those that are its own.</summary>
    public static Rules Of(string[] arguments) =>
        arguments is ["short", .. var rest] ? new(AllSeeds / 10, rest) : new(AllSeeds, arguments);

    /// <summary>93 to 97 % of the 95 % intervals hold the true value.</summary>
    public bool Covers(Trial trial) => Math.Abs(trial.Coverage - 95) <= 2 + Slack;

    /// <summary>At most 7 % of the runs miss the true value with no warning.</summary>
    public bool IsRightOrWarned(Trial trial) => trial.SilentMisses <= 7 + Slack;

    /// <summary>The standard error of a coverage, in percentage points.</summary>
    private static double Noise(int seeds) => 100 * Math.Sqrt(0.95 * 0.05 / seeds);
}
