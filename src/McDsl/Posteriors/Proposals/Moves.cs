namespace McDsl.Posteriors;

/// <summary>The transition rule of one pass, which no thread changes.</summary>
/// <param name="Power">The target is the inputs' law times this power of the likelihood.</param>
/// <param name="OverallPower">A power of that whole product.</param>
/// <param name="Proposal">What resembles that target.</param>
/// <param name="Shares">How often each <see cref="Move"/> is made.</param>
/// <param name="Steps">The typical size of each.</param>
/// <param name="Ranges">One for each coordinate.</param>
internal sealed record Moves(
    double Power, double OverallPower, Proposal Proposal, double[] Shares, double[] Steps, ScoreRange[] Ranges)
{
    public const int Kinds = 4;

    public StagePurpose Purpose { get; init; }

    public static double[] Only(Move move) => [.. Enum.GetValues<Move>().Select(kind => kind == move ? 1.0 : 0)];
}
