using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>Numbers the pieces of code that name a model's failure modes. Checkpoints hold these numbers.</summary>
internal sealed class ArmNames
{
    private const int LongestName = 80;

    private readonly Dictionary<string, int> _numbers = [];

    public List<string> All { get; } = [];

    public Literal Of(Expr value) => Of(value.Source!.ToString());

    public Literal Of(string code)
    {
        code = string.Join(" ", code.Split((char[])[' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        code = code.Length > LongestName ? code.Substring(0, LongestName - 3) + "..." : code;
        if (!_numbers.TryGetValue(code, out int number))
        {
            _numbers[code] = number = All.Count;
            All.Add(code);
        }

        return new(number);
    }
}
