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
        int done = 0;
        for (int open; (open = Text.IndexOf('{', done)) >= 0; done++)
        {
            result.Append(Text, done, open - done);
            int index = 0;
            for (done = open + 1; char.IsDigit(Text[done]); done++)
            {
                index = (10 * index) + Text[done] - '0';
            }

            var context = (Binding)(Text[done] == ':' ? Text[done + 1] - '0' : 0);
            result.Append(Text[done] == 'm' ? mask!() : operands[index].Within(context));
            done = Text.IndexOf('}', done);
        }

        return result.Append(Text, done, Text.Length - done).ToString();
    }
}
