using System.ComponentModel;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. A number that remembers the arms that it is the least or the greatest of. A condition is a
/// number that is negative where it holds, so its least arms are its failure modes.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Margin
{
    /// <summary>A condition that holds whatever the inputs are.</summary>
    public static Margin True => new() { Value = -Margins.Far, IsConstant = true };

    /// <summary>A condition that never holds.</summary>
    public static Margin False => new() { Value = Margins.Far, IsConstant = true };

    /// <summary>What the model's own code computes. The arms only guide a search.</summary>
    public double Value { get; internal init; }

    /// <summary>For a condition, whether it is true.</summary>
    public bool Holds => Value < 0;

    /// <summary>The arms that it is the least of. With none, it is its own only arm.</summary>
    internal Margins.Arms Lows { get; init; }

    internal Margins.Arms Highs { get; init; }

    internal bool IsConstant { get; init; }

    /// <summary>Whether it is 0 wherever its high arms are all negative, as a loss or a payoff is.</summary>
    internal bool IsFloored { get; init; }

    /// <summary>A number with no arms.</summary>
    public static implicit operator Margin(double value) => new() { Value = value };
}
