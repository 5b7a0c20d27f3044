using System.Text;

namespace McDsl.Generator.Emit;

/// <summary>How tightly an expression's text binds, which decides where it needs parentheses.</summary>
internal enum Binding
{
    Loose,
    Sum,
    Product,
    Prefix,
    Primary,
}

/// <summary>
/// C# with holes: {0} is the first operand, {0:2} the same in parentheses unless it binds at least as tightly as
/// <see cref="Binding"/> 2, and {m} the mask of the active lanes.
/// </summary>
internal sealed record Template(string Text, Binding Binding = Binding.Primary)
{
    public static implicit operator Template(string text) => new(text);

    public string Fill(IReadOnlyList<Value> operands, Func<string>? mask = null)
    {
        var result = new StringBuilder();
        foreach (string[] piece in Text.Split('}').Select(piece => piece.Split('{')))
        {
            result.Append(piece[0]).Append(piece.ElementAtOrDefault(1)?.Split(':') switch
            {
                null => "",
                ["m"] => mask!(),
                var hole => operands[Parse(hole[0])].Within((Binding)Parse(hole.ElementAtOrDefault(1) ?? "")),
            });
        }

        return result.ToString();

        static int Parse(string digits) => digits.Aggregate(0, (number, digit) => (10 * number) + digit - '0');
    }
}
