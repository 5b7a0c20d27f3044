using System.Globalization;
using System.Text.RegularExpressions;
using McDsl.Generator.Emit;

namespace McDsl.Generator.Translation;

/// <summary>An expression of the generated code.</summary>
/// <param name="Text">Its C#.</param>
/// <param name="Type">The type that it has in the user's code.</param>
/// <param name="Shape">Whether it is a scalar or a vector.</param>
/// <param name="Binding">How tightly the text binds.</param>
internal sealed record Value(string Text, ScalarType Type, Shape Shape, Binding Binding = Binding.Primary)
{
    private static readonly Regex Hole = new(@"\{(?:m|([0-9]+)(?::([0-9]))?)\}");

    /// <summary>Whether it is a literal or a name, so that nothing is gained by storing it.</summary>
    public bool IsSimple { get; init; }

    /// <summary>Whether it may throw or uses a local, so that it cannot move to the start of the run.</summary>
    public bool IsPinned { get; init; }

    /// <summary>What it translates.</summary>
    public Expr? Source { get; init; }

    /// <summary>
    /// Set if it differs by sample and no vector can hold it, as with a row of a jagged array. It then has no text: it
    /// is computed from these lane by lane, inside whatever uses it.
    /// </summary>
    public Value[]? Operands { get; init; }

    /// <summary>The values with text that it is computed from: itself, unless it has <see cref="Operands"/>.</summary>
    public IEnumerable<Value> Leaves => Operands?.SelectMany(operand => operand.Leaves) ?? [this];

    /// <summary>What to call a variable that holds it.</summary>
    public string Name => Source is null ? "value" : Naming.Of(Source);

    public string TypeName => NameOf(Type, Shape);

    public static string NameOf(ScalarType type, Shape shape) => shape switch
    {
        Shape.Varying => type.VectorName,
        Shape.InputArray => Library.Name("InputArray"),
        Shape.LocalArray => Library.Name("LaneArray"),
        _ => type.Name,
    };

    /// <summary>Fills a <see cref="Template"/>'s holes.</summary>
    public static string Fill(string template, IReadOnlyList<Value> operands, Func<string>? mask = null) =>
        Hole.Replace(template, hole =>
        {
            if (!hole.Groups[1].Success)
            {
                return mask!();
            }

            Value operand = operands[int.Parse(hole.Groups[1].Value, CultureInfo.InvariantCulture)];
            return operand.Within(hole.Groups[2].Success ? (Binding)(hole.Groups[2].Value[0] - '0') : Binding.Loose);
        });

    public string Within(Binding context) => Binding >= context ? Text : $"({Text})";

    public Value WithLeaves(Func<Value, Value> replace) =>
        Operands is null
            ? replace(this)
            : this with { Operands = [.. Operands.Select(part => part.WithLeaves(replace))] };

    /// <summary>The same value in every lane, if it is not a vector already.</summary>
    public Value Broadcast() => Shape >= Shape.Varying ? this : new(
        Type.Kind switch
        {
            Kind.Bool => $"{Library.Lanes}.Mask({Text})",
            Kind.Int => $"{Library.Vector}.Create<long>({Text})",
            _ => $"{Library.Vector}.Create({Text})",
        },
        Type,
        Shape.Varying);
}
