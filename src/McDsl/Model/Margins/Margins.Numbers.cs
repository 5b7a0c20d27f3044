namespace McDsl.Runtime;

public sealed partial class Margins
{
    /// <summary>Gives a name to the arms that have none.</summary>
    public Margin Name(Margin x, int name) =>
        x with { Lows = Named(Spell(x.Lows, x.Value), name), Highs = Named(Spell(x.Highs, x.Value), name) };

    /// <summary>Math.Min(a, b).</summary>
    public Margin Min(Margin a, Margin b) => Least(a, b, Blend.Least) with { IsFloored = a.IsFloored || b.IsFloored };

    /// <summary>Math.Max(a, b).</summary>
    public Margin Max(Margin a, Margin b) =>
        Greatest(a, b, Blend.Greatest) with { IsFloored = a.IsFloored && b.IsFloored };

    /// <summary>Math.Abs(x).</summary>
    public Margin Abs(Margin x, int name, int negatedName) => Max(Name(x, name), Name(Negate(x), negatedName));

    /// <summary>Math.Max(x, 0).</summary>
    public Margin Floor(Margin x) =>
        new() { Value = Math.Max(x.Value, 0), Highs = Spell(x.Highs, x.Value), IsFloored = true };

    /// <summary>−x, and the negation of a condition.</summary>
    public Margin Negate(Margin x) =>
        new() { Value = -x.Value, Lows = Copy(x.Highs, -1), Highs = Copy(x.Lows, -1), IsConstant = x.IsConstant };

    /// <summary>a + b.</summary>
    public Margin Add(Margin a, Margin b)
    {
        double sum = a.Value + b.Value;
        if (a.IsFloored && b.IsFloored)
        {
            return Loss(sum, Join(a.Highs, a.Value, b.Highs, b.Value, Blend.Greatest));
        }

        // The 0 that a running total starts from.
        return a is { Value: 0, Lows.Count: 0, Highs.Count: 0 } ? b : new()
        {
            Value = sum,
            Lows = Cross(a.Lows, a.Value, b.Lows, b.Value, Blend.Sum, Blend.Least),
            Highs = Cross(a.Highs, a.Value, b.Highs, b.Value, Blend.Sum, Blend.Greatest),
        };
    }

    /// <summary>a − b.</summary>
    public Margin Subtract(Margin a, Margin b) => Add(a, Negate(b));

    /// <summary>a × b. The factor with more arms keeps them.</summary>
    public Margin Multiply(Margin a, Margin b)
    {
        double product = a.Value * b.Value;
        if (a.IsFloored && b.IsFloored)
        {
            return Loss(product, Cross(a.Highs, a.Value, b.Highs, b.Value, Blend.Either, Blend.Greatest));
        }

        bool keepsFirst = a.IsFloored || (!b.IsFloored && a.Lows.Count + a.Highs.Count >= b.Lows.Count + b.Highs.Count);
        return keepsFirst ? Scale(a, b.Value, product) : Scale(b, a.Value, product);
    }

    /// <summary>a ÷ b. The dividend keeps its arms, and a plain one takes the divisor's.</summary>
    public Margin Divide(Margin a, Margin b)
    {
        double quotient = a.Value / b.Value;
        return a.Lows.Count + a.Highs.Count > 0 || b.IsFloored
            ? Scale(a, 1 / b.Value, quotient)
            : new()
            {
                Value = quotient,
                Lows = Invert(a.Value, a.Value < 0 ? b.Lows : b.Highs),
                Highs = Invert(a.Value, a.Value < 0 ? b.Highs : b.Lows),
            };
    }

    /// <summary>A function of x that is 0 at 0, such as a power, with this value.</summary>
    public Margin Rescale(Margin x, double value) => Scale(x, x.Value == 0 ? 1 : value / x.Value, value);

    /// <summary>A value that is 0 unless the condition holds.</summary>
    public Margin Gate(Margin condition, Margin x) =>
        condition.IsConstant ? x
        : x.IsFloored ? Loss(
            x.Value, Cross(Negate(condition).Highs, -condition.Value, x.Highs, x.Value, Blend.Least, Blend.Greatest))
        : Loss(x.Value, Copy(Spell(condition.Lows, condition.Value), -1));

    private Margin Least(in Margin a, in Margin b, Blend highs) => new()
    {
        Value = Math.Min(a.Value, b.Value),
        Lows = Join(a.Lows, a.Value, b.Lows, b.Value, Blend.Least),
        Highs = Cross(a.Highs, a.Value, b.Highs, b.Value, highs, Blend.Greatest),
    };

    private Margin Greatest(in Margin a, in Margin b, Blend lows) => new()
    {
        Value = Math.Max(a.Value, b.Value),
        Lows = Cross(a.Lows, a.Value, b.Lows, b.Value, lows, Blend.Least),
        Highs = Join(a.Highs, a.Value, b.Highs, b.Value, Blend.Greatest),
    };

    private Margin Scale(in Margin x, double factor, double value) => new()
    {
        Value = value,
        Lows = Copy(factor < 0 ? x.Highs : x.Lows, factor),
        Highs = Copy(factor < 0 ? x.Lows : x.Highs, factor),
        IsFloored = x.IsFloored && factor >= 0,
    };

    private Arms Invert(double dividend, Arms divisors)
    {
        Arms result = Copy(divisors, 1);
        foreach (ref Arm arm in Read(result))
        {
            arm = arm with { Value = dividend / arm.Value };
        }

        return result;
    }

    /// <summary>
    /// Negative arms say how far off a loss is. The others take its size, so that it can be compared.
    /// </summary>
    private Margin Loss(double value, Arms highs)
    {
        foreach (ref Arm arm in Read(highs))
        {
            arm = arm.Value > 0 && value > 0 ? arm with { Value = value } : arm;
        }

        return new() { Value = value, Highs = highs, IsFloored = true };
    }
}
