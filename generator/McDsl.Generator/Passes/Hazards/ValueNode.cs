namespace McDsl.Generator.Passes;

/// <summary>
/// One value of an output, as in static single assignment form. Equal operations on equal values are one node, whatever
/// variables and helpers they pass through.
/// </summary>
/// <param name="id">Its number among the output's nodes.</param>
/// <param name="range">Bounds on it, or on its elements if it is an array input.</param>
internal sealed class ValueNode(int id, Interval range)
{
    public int Id => id;

    public Interval Range => range;

    /// <summary>Whether it can be NaN although its operands are not.</summary>
    public bool MakesNaN { get; init; }

    public bool IsInput { get; init; }

    /// <summary>Whether it is the length of a list, so that a loop up to it is bounded by memory.</summary>
    public bool IsLength { get; init; }

    /// <summary>Whether the model asks anywhere if it is NaN.</summary>
    public bool IsTested { get; set; }

    /// <summary>The values that a NaN here passes on to.</summary>
    public List<ValueNode> Users { get; } = [];
}
