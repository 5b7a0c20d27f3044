using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

// Small methods around a single operation.
internal sealed partial class ProgramWriter
{
    private readonly Dictionary<string, string> _outlined = [];

    /// <summary>Spells a heavy operation as a call, for a method that has used up its budget.</summary>
    public string Outline(Rule rule, Template template, Apply apply, Value[] operands)
    {
        Value[] parameters = AsParameters(operands);
        string declared = Declared(parameters), body = Value.Fill(template.Text, parameters);
        if (!_outlined.TryGetValue(declared + body, out string? name))
        {
            _outlined[declared + body] = name = AddMethod(
                Pascal(rule.Name),
                name => new(null, Inlining.Never, $"private static {apply.Type.VectorName} {name}({declared})", [$"return {body};"]),
                apply.Source);
        }

        return $"{name}({string.Join(", ", operands.Select(operand => operand.Text))})";
    }

    /// <summary>Keeps a method out of line after all, since one of its callers has no room for it.</summary>
    public WrittenMethod Outline(WrittenMethod method)
    {
        KernelMethod inlined = _methodOf[method.Name];
        _methods[_methods.FindIndex(other => ReferenceEquals(other, inlined))] = _methodOf[method.Name] = inlined with { Inlining = Inlining.Never };
        return method with { InlinedCost = 1 };
    }

    /// <summary>A method that applies an operation's scalar form to each active lane.</summary>
    public WrittenMethod LaneByLane(Apply apply, Value[] operands)
    {
        Obstacle why = apply.Rule.PerSample ?? new(apply.Source.GetLocation(), "it has no vector form for these operands");
        LaneCalls.Add(why);
        Value[] parameters = AsParameters(operands);
        string call = Value.Fill(apply.Rule.Scalar.Text, [.. parameters.Select(InLane)]);
        bool takesSamples = call.Contains("samples.Lane(lane)");
        string declared = (takesSamples ? $"{Samples} samples, " : "") + $"{ScalarType.Bool.VectorName} active" + (operands.Length > 0 ? ", " : "");
        EquatableArray<Code> body =
        [
            $"{apply.Type.VectorName} results = default;",
            new($"for (int lane = 0; lane < {Vector}<double>.Count; lane++)",
            [
                $"if ({Lanes}.IsSet(active, lane)) {Lanes}.Lane(ref results, lane) = {(apply.Type.Kind == Kind.Bool ? $"{Lanes}.MaskLane({call})" : call)};",
            ]),
            "return results;",
        ];
        string name = AddMethod(
            Pascal(apply.Rule.Name) + "ByLane",
            name => new($"One lane at a time, because {why.Why}.", Inlining.Never, $"private {apply.Type.VectorName} {name}({declared}{Declared(parameters)})", body),
            apply.Source);
        return new(name, [], takesSamples, TakesMask: true, InlinedCost: 1);
    }

    private static Value[] AsParameters(Value[] operands) =>
        [.. operands.Select((operand, i) => new Value("x" + Syntax.Number(i), operand.Type, operand.Shape))];

    private static string Declared(Value[] parameters) => string.Join(", ", parameters.Select(parameter => $"{parameter.TypeName} {parameter.Text}"));

    private static string Pascal(string name) => char.ToUpperInvariant(name[0]) + name.Substring(1);

    private static Value InLane(Value vector) => vector.Shape != Shape.Varying ? vector : vector.Type.Kind switch
    {
        Kind.Bool => vector with { Text = $"{Lanes}.IsSet({vector.Text}, lane)" },
        Kind.Int => vector with { Text = $"(int){vector.Text}[lane]", Binding = Binding.Prefix },
        _ => vector with { Text = $"{vector.Text}[lane]" },
    };
}
