namespace McDsl.Generator.Declarations;

/// <summary>What a constant argument must be, with the words that finish "must be".</summary>
internal sealed record Requirement(Func<double, bool> Holds, string Text)
{
    public static readonly Requirement Number = new(x => !double.IsNaN(x), "a number");
    public static readonly Requirement Finite = new(IsFinite, "finite");
    public static readonly Requirement Positive =
        new(x => x >= Limits.LeastNormal && IsFinite(x), "positive and finite");
    public static readonly Requirement NotNegative = new(x => x >= 0 && IsFinite(x), "zero or more, and finite");
    public static readonly Requirement Probability = new(x => x is >= 0 and <= 1, "from 0 to 1");
    public static readonly Requirement Whole = new(IsWhole, "a whole number");
    public static readonly Requirement Natural = new(x => x >= 0 && IsWhole(x), "a whole number, 0 or more");
    public static readonly Requirement Counting = new(x => x >= 1 && IsWhole(x), "a whole number, 1 or more");
    public static readonly Requirement Replicates = WholeBetween(2, Limits.MostReplicates);

    public static Requirement WholeBetween(int least, int most) => new(
        x => x >= least && x <= most && IsWhole(x),
        FormattableString.Invariant($"a whole number from {least} to {most}"));

    // Beyond 2^53, doubles skip whole numbers.
    private static bool IsWhole(double x) => x % 1 == 0 && Math.Abs(x) < 1L << 53;

    private static bool IsFinite(double x) => Math.Abs(x) <= double.MaxValue;
}
