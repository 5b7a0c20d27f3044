using McDsl.Generator.Ir;

namespace McDsl.Generator.Emit;

/// <summary>A method of the kernel, and how to call it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="TakesSamples">Whether it reads inputs.</param>
/// <param name="TakesMask">Whether it needs to know the active lanes.</param>
/// <param name="InlinedCost">What it adds to its caller.</param>
internal sealed record WrittenMethod(string Name, bool TakesSamples, bool TakesMask, int InlinedCost)
{
    public static string Parameters(bool takesSamples, bool takesMask, IEnumerable<Value> own)
    {
        List<string> all = takesSamples ? [$"{VectorTypes.Samples} samples"] : [];
        own = takesMask ? own.Prepend(new("active", IrType.Bool, Shape.Varying)) : own;
        return string.Join(", ", all.Concat(own.Select(parameter => $"{parameter.TypeName} {parameter.Text}")));
    }

    public string Call(IEnumerable<Value> arguments, Func<string> mask)
    {
        List<string> all = TakesSamples ? ["samples"] : [];
        all.AddRange(TakesMask ? [mask()] : []);

        // Without parentheses, the comparisons in F(a < b, c > (double)d) would be read as type arguments.
        all.AddRange(arguments.Select(value => value.Type.Kind == Kind.Bool ? value.Within(Binding.Sum) : value.Text));
        return $"{Name}({string.Join(", ", all)})";
    }
}
