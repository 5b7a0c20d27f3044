namespace McDsl.Runtime;

public sealed partial class Margins
{
    private const double Tie = 1e-300;

    /// <summary>a &lt; b.</summary>
    public Margin Below(Margin a, Margin b, int name) => Decide(Subtract(a, b), a.Value < b.Value, Tie, name);

    /// <summary>a ≤ b.</summary>
    public Margin AtMost(Margin a, Margin b, int name) => Decide(Subtract(a, b), a.Value <= b.Value, -Tie, name);

    /// <summary>a &gt; b.</summary>
    public Margin Above(Margin a, Margin b, int name) => Below(b, a, name);

    /// <summary>a ≥ b.</summary>
    public Margin AtLeast(Margin a, Margin b, int name) => AtMost(b, a, name);

    /// <summary>a == b.</summary>
    public Margin Equal(Margin a, Margin b, int name) =>
        Decide(Abs(Subtract(a, b), name, name), a.Value == b.Value, -Tie, name);

    /// <summary>A condition that gives no sign of how near it is to changing.</summary>
    public Margin Of(bool holds, int name) => Name(holds ? -1 : 1, name);

    /// <summary>a || b.</summary>
    public Margin Or(Margin a, Margin b) =>
        a.IsConstant ? (a.Holds ? a : b) : b.IsConstant ? (b.Holds ? b : a) : Least(a, b, Blend.Either);

    /// <summary>a &amp;&amp; b.</summary>
    public Margin And(Margin a, Margin b) =>
        a.IsConstant ? (a.Holds ? b : a) : b.IsConstant ? (b.Holds ? a : b) : Greatest(a, b, Blend.Both);

    /// <summary>
    /// Makes a condition of a difference. Arms that would tell another story than the model's are dropped.
    /// </summary>
    private Margin Decide(in Margin difference, bool holds, double tie, int name)
    {
        double value =
            Math.Clamp(double.IsNaN(difference.Value) ? Far : Math.Abs(difference.Value), Tie, Far) * (holds ? -1 : 1);
        (Arms lows, Arms highs) = (Copy(difference.Lows, 1), Copy(difference.Highs, 1));
        bool anyLow = Settle(lows, tie) > 0, allHigh = Settle(highs, tie) == highs.Count;
        (lows, highs) = (anyLow == holds ? lows : default, allHigh == holds ? highs : default);
        return Name(new() { Value = value, Lows = lows, Highs = highs }, name);
    }

    /// <summary>Gives each arm a finite value with a sign, and counts those that hold.</summary>
    private int Settle(Arms arms, double tie)
    {
        int holding = 0;
        foreach (ref Arm arm in Read(arms))
        {
            double value = double.IsNaN(arm.Value) ? Far : arm.Value == 0 ? tie : Math.Clamp(arm.Value, -Far, Far);
            arm = arm with { Value = value };
            holding += arm.Value < 0 ? 1 : 0;
        }

        return holding;
    }
}
