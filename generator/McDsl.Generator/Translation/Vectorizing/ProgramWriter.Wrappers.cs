using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

// Small methods around a single operation.
internal sealed partial class ProgramWriter
{
    private readonly Dictionary<KernelMethod, string> _wrappers = [];

    /// <summary>Spells a heavy operation as a call, for a method that has used up its budget.</summary>
    public string Outline(Template template, Apply apply, Value[] operands)
    {
        Value[] parameters =
            [.. operands.Select((operand, i) => new Value(i == 0 ? "x" : "y", operand.Type, operand.Shape))];
        string name = AddWrapper(
            Syntax.Pascal(apply.Rule.Name),
            "Called and not inlined, since its caller is as long as the JIT compiles well.",
            name => $"private static {apply.Type.VectorName} {name}({Declared(parameters)})",
            [$"return {Value.Fill(template.Text, parameters)};"],
            apply);
        return $"{name}({string.Join(", ", operands.Select(operand => operand.Text))})";
    }

    /// <summary>Keeps a method out of line after all, since one of its callers has no room for it.</summary>
    public WrittenMethod Outline(WrittenMethod method)
    {
        KernelMethod inlined = _methodOf[method.Name];
        int index = _methods.FindIndex(other => ReferenceEquals(other, inlined));
        _methods[index] = _methodOf[method.Name] = inlined with { Inlining = Inlining.Never };
        return method with { InlinedCost = 1 };
    }

    /// <summary>
    /// A method that computes a value from its leaves in each active lane. If no vector can hold the value, it is
    /// computed only for what that may throw.
    /// </summary>
    public WrittenMethod LaneByLane(Value value)
    {
        NameScope names = NewLocalScope();
        string results = names.Take("results");
        value = value.WithLeaves(leaf => new(names.Take(leaf.Name), leaf.Type, leaf.Shape));
        List<Obstacle> reasons = [];
        string call = InLane(value, reasons).Text;
        LaneCalls.AddRange(reasons);

        bool takesSamples = call.Contains("samples.Lane(lane)"), returns = value.Type.FitsLanes;
        List<string> declared = takesSamples ? [$"{Samples} samples"] : [];
        declared.Add(Declared([new("active", ScalarType.Bool, Shape.Varying), .. value.Leaves]));
        string statement = value.Type.Kind switch
        {
            Kind.Void => call,
            Kind.Other => $"var {names.Take("unused")} = {call}",
            Kind.Bool => $"{Lanes}.Lane(ref {results}, lane) = {Lanes}.MaskLane({call})",
            _ => $"{Lanes}.Lane(ref {results}, lane) = {call}",
        };
        Code loop = new(
            $"for (int lane = 0; lane < {Vector}<double>.Count; lane++)",
            [new($"if ({Lanes}.IsSet(active, lane))", [statement + ";"])]);
        var apply = (Apply)value.Source!;
        string subject = Syntax.Pascal(apply.Rule.PerSample is null ? value.Name : apply.Rule.Name);
        string name = AddWrapper(
            (returns ? "" : "Check") + subject + "ByLane",
            $"One lane at a time, because {reasons.FirstOrDefault()?.Why ?? "no vector instruction does this"}.",
            name => $"private {(returns ? value.TypeName : "void")} {name}({string.Join(", ", declared)})",
            returns ? [$"{value.TypeName} {results} = default;", loop, $"return {results};"] : [loop],
            apply);
        return new(name, [], takesSamples, TakesMask: true, InlinedCost: 1);
    }

    private static string Declared(IEnumerable<Value> parameters) =>
        string.Join(", ", parameters.Select(parameter => $"{parameter.TypeName} {parameter.Text}"));

    /// <summary>Spells a value in one lane, and collects what the user should be told of that.</summary>
    private static Value InLane(Value value, List<Obstacle> reasons)
    {
        if (value is { Operands: { } operands, Source: Apply { Rule: var rule } apply })
        {
            if (rule.PerSample is not null || rule.IsFunction)
            {
                string why = $"'{Syntax.Pascal(rule.Name)}' has no vector form for these arguments";
                reasons.Add(rule.PerSample ?? new(apply.Source.GetLocation(), why) { IsAllowed = true });
            }

            string text = Value.Fill(rule.Scalar.Text, [.. operands.Select(operand => InLane(operand, reasons))]);
            return new(text, value.Type, Shape.Uniform, rule.Scalar.Binding);
        }

        return value.Shape != Shape.Varying ? value : value.Type.Kind switch
        {
            Kind.Bool => value with { Text = $"{Lanes}.IsSet({value.Text}, lane)" },
            Kind.Int => value with { Text = $"(int){value.Text}[lane]", Binding = Binding.Prefix },
            _ => value with { Text = $"{value.Text}[lane]" },
        };
    }

    /// <summary>Adds a method, unless there is one already that differs only in name.</summary>
    private string AddWrapper(
        string name, string comment, Func<string, string> signature, EquatableArray<Code> body, Apply apply)
    {
        var key = new KernelMethod(comment, Inlining.Never, signature(""), body);
        return _wrappers.TryGetValue(key, out string? known)
            ? known
            : _wrappers[key] = AddMethod(name, taken => key with { Signature = signature(taken) }, apply.Source);
    }
}
