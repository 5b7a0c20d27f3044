using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

// Expressions.
internal sealed partial class MethodWriter
{
    private Value Write(Expr expression)
    {
        Value value = expression switch
        {
            Literal { Text: var text } => new(text, expression.Type, Shape.Invariant)
            {
                Binding = text is ['-' or '(', ..] ? Binding.Prefix : Binding.Primary,
                IsSimple = true,
            },
            VariableRead read => Use(read.Variable),
            InputRead read => WriteInput(read),
            Apply apply => WriteApply(apply, [.. apply.Operands.Select(Write)]),
            _ => WriteCall((Call)expression, [.. expression.Operands.Select(Write)]),
        };
        return value.Operands is null ? value with { Source = expression } : value;
    }

    /// <summary>Columns hold doubles, whatever the input's type.</summary>
    private static Value FromColumn(string column, ScalarType type) => type.Kind switch
    {
        Kind.Int => new($"{Operators}.FromWhole({column})", type, Shape.Varying),
        Kind.Long => new($"{Vector}.ConvertToInt64({column})", type, Shape.Varying),
        Kind.Bool => new($"~{Vector}.Equals<double>({column}, default)", type, Shape.Varying, Binding.Prefix),
        _ => new(column, type, Shape.Varying),
    };

    private Value WriteInput(InputRead read)
    {
        ModelInput input = read.Input;
        if (input.IsArray)
        {
            string field = program.Field(Name("InputArray"), input.Name, $"FindArray({Syntax.Quote(input.Name)})");
            return new(field, read.Type, Shape.InputArray) { IsSimple = true };
        }

        if (!_inputs.TryGetValue(input, out Value? local))
        {
            if (!_inputNames.TryGetValue(input, out string? name))
            {
                name = Syntax.Camel(input.Name);
                _inputNames[input] = name = NewName(shapes.Declares(name) ? name + "Input" : name);
            }

            _inputs[input] = local = new(name, read.Type, Shape.Varying) { IsSimple = true };
            Value column = FromColumn($"samples[{Syntax.Number(program.ColumnOf(input))}]", read.Type);
            _prologue.Add($"var {local.Text} = {column.Text};");
            (_usesSamples, _cost) = (true, _cost + 2);
        }

        return local;
    }

    private Value WriteApply(Apply apply, Value[] operands)
    {
        (Rule rule, Shape shape) = (apply.Rule, shapes.Of(apply));
        if (rule.ArrayUse == ArrayUse.New || operands is [{ Shape: >= Shape.InputArray }, ..])
        {
            return WriteArrayUse(apply, operands);
        }

        if (shape == Shape.Invariant)
        {
            return new(Value.Fill(rule.Scalar.Text, operands), apply.Type, shape, rule.Scalar.Binding)
            {
                IsPinned = rule.MayThrow || operands.Any(operand => operand.IsPinned),
            };
        }

        operands = [.. operands.Select(Settle)];
        if (shape == Shape.Uniform)
        {
            return new(Value.Fill(rule.Scalar.Text, operands), apply.Type, shape, rule.Scalar.Binding);
        }

        (int scalar, Template? template) = rule.Mixed.Where(form => operands[form.Operand].Shape != Shape.Varying)
            .DefaultIfEmpty((-1, rule.Vector!))
            .First();
        if (template is null)
        {
            var byLane = new Value("", apply.Type, shape) { Source = apply, Operands = operands };
            return apply.Type.FitsLanes ? WriteLaneByLane(byLane) : byLane;
        }

        operands = [.. operands.Select((operand, i) => i == scalar ? operand : operand.Broadcast())];
        if (rule.Cost >= Costs.Heavy && _cost + rule.Cost > ProgramWriter.InliningBudget)
        {
            return new(program.Outline(template, apply, operands), apply.Type, shape);
        }

        _cost += rule.Cost;
        return new(Value.Fill(template.Text, operands, Mask), apply.Type, shape, template.Binding);
    }

    private Value WriteArrayUse(Apply apply, Value[] operands)
    {
        (Value array, ScalarType type) = (operands[0], apply.Type);
        switch (apply.Rule.ArrayUse)
        {
            case ArrayUse.Whole:
                return array;
            case ArrayUse.Length:
                return new(array.Text + ".Length", type, shapes.Of(apply)) { IsSimple = true };
            case ArrayUse.New:
                string buffer = program.Field(Name("LaneArray"), apply.Rule.Name, "new()", FieldLife.Kernel);
                return new($"{buffer}.Reset({Settle(operands[0]).Text})", type, Shape.LocalArray);
        }

        // Taking the samples also gives the method's signature a width.
        (_usesSamples, _cost) = (true, _cost + apply.Rule.Cost);
        Value index = Settle(operands[1]);
        string at = $"{array.Text}, {index.Text}", mask = index.Shape == Shape.Varying ? ", " + Mask() : "";
        if (array.Shape == Shape.InputArray)
        {
            return FromColumn(index.Shape == Shape.Varying ? $"samples.Gather({at}{mask})" : $"samples[{at}]", type);
        }

        return apply.Rule.ArrayUse == ArrayUse.Store
            ? new($"{Arrays}.Set({at}, {Shaped(operands[2], Shape.Varying).Text}, {Mask()})", type, Shape.Varying)
            : new($"{Arrays}.Get<{type.LaneName}>({at}{mask})", type, Shape.Varying);
    }

    private Value WriteCall(Call call, Value[] arguments)
    {
        (ShapeAnalysis callee, Shape shape) = (shapes.Callee(call), shapes.Of(call));
        WrittenMethod method = program.MethodFor(call.Function, callee, arguments, IsReached);
        Value[] passed =
        [
            .. method.Passed.SelectMany(i => shape == Shape.Invariant || arguments[i].Operands is not null
                ? arguments[i].Leaves
                : [Shaped(arguments[i], callee[call.Function.Parameters[i]])]),
        ];
        _usesSamples |= method.TakesSamples;
        bool fits = shape == Shape.Invariant || method.InlinedCost < Costs.Heavy
            || _cost + method.InlinedCost <= ProgramWriter.InliningBudget;
        method = fits ? method : program.Outline(method);
        _cost += shape == Shape.Invariant ? 0 : method.InlinedCost;
        return new(method.Call(passed, Mask), call.Type, shape)
        {
            IsPinned = call.Function.IsPinned || call.Function.HasNotices || passed.Any(argument => argument.IsPinned),
        };
    }

    private Value WriteLaneByLane(Value value)
    {
        WrittenMethod method = program.LaneByLane(value);
        _usesSamples |= method.TakesSamples;
        return new(method.Call(value.Leaves, Mask), value.Type, Shape.Varying);
    }

    private void WriteDiscard(Expr expression)
    {
        Value value = Write(expression);
        _code.Add(
            value.Operands is not null ? WriteLaneByLane(value).Text + ";"
            : value.Type.Kind == Kind.Void ? value.Text + ";"
            : $"var {NewName("unused")} = {value.Text};");
    }
}
