using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

// Expressions.
internal sealed partial class MethodWriter
{
    private Value Write(Expr expression) => expression switch
    {
        Literal literal => new(literal.Text, literal.Type, Shape.Invariant, literal.Text is ['-' or '(', ..] ? Binding.Prefix : Binding.Primary)
        {
            IsSimple = true,
        },
        VariableRead read => Use(read.Variable),
        InputRead read => WriteInput(read),
        Apply apply => WriteApply(apply, [.. apply.Operands.Select(Write)]),
        _ => WriteCall((Call)expression, [.. expression.Operands.Select(Write)]),
    };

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
            return new(program.Field(Name("InputArray"), input.Name, $"FindArray({Syntax.Quote(input.Name)})"), read.Type, Shape.InputArray) { IsSimple = true };
        }

        if (!_inputs.TryGetValue(input, out Value? local))
        {
            _inputs[input] = local = new(NewName(Syntax.Camel(input.Name)), read.Type, Shape.Varying) { IsSimple = true };
            _prologue.Add($"var {local.Text} = {FromColumn($"samples[{Syntax.Number(program.ColumnOf(input))}]", read.Type).Text};");
            (_usesSamples, _cost) = (true, _cost + 2);
        }

        return local;
    }

    private Value WriteApply(Apply apply, Value[] operands)
    {
        (Rule rule, Shape shape) = (apply.Rule, shapes.Of(apply));
        if (operands is [{ Shape: Shape.InputArray } array, ..])
        {
            return WriteArrayUse(apply, array, operands);
        }

        if (shape == Shape.Invariant)
        {
            return new(Value.Fill(rule.Scalar.Text, operands), apply.Type, shape, rule.Scalar.Binding)
            {
                IsPinned = rule.MayThrow || operands.Any(operand => operand.IsPinned),
                Name = rule.Name == "converted" ? operands[0].Name : rule.Name,
                Cost = apply.Cost,
            };
        }

        operands = [.. operands.Select(Settle)];
        if (shape == Shape.Uniform)
        {
            return new(Value.Fill(rule.Scalar.Text, operands), apply.Type, shape, rule.Scalar.Binding);
        }

        (int scalar, Template? template) = rule.Mixed.Where(form => operands[form.Operand].Shape != Shape.Varying).DefaultIfEmpty((-1, rule.Vector!)).First();
        if (template is null)
        {
            return WriteLaneByLane(apply, operands);
        }

        operands = [.. operands.Select((operand, i) => i == scalar ? operand : operand.Broadcast())];
        if (rule.Cost >= Costs.Heavy && _cost + rule.Cost > ProgramWriter.InliningBudget)
        {
            return new(program.Outline(rule, template, apply, operands), apply.Type, shape);
        }

        _cost += rule.Cost;
        return new(Value.Fill(template.Text, operands, Mask), apply.Type, shape, template.Binding);
    }

    private Value WriteArrayUse(Apply apply, Value array, Value[] operands)
    {
        if (apply.Rule.ArrayUse != ArrayUse.Element)
        {
            return apply.Rule.ArrayUse == ArrayUse.Whole
                ? array
                : new(array.Text + ".Length", apply.Type, Shape.Invariant) { IsSimple = true, IsPinned = array.IsPinned };
        }

        Value index = Settle(operands[1]);
        (_usesSamples, _cost) = (true, _cost + apply.Rule.Cost);
        return FromColumn(
            index.Shape == Shape.Varying ? $"samples.Gather({array.Text}, {index.Text}, {Mask()})" : $"samples[{array.Text}, {index.Text}]",
            apply.Type);
    }

    private Value WriteCall(Call call, Value[] arguments)
    {
        ShapeAnalysis callee = shapes.Callee(call);
        Shape shape = shapes.Of(call);
        WrittenMethod method = program.MethodFor(call.Function, callee, arguments);
        List<Value> passed = [.. method.Passed.Select(i => shape == Shape.Invariant ? arguments[i] : Shaped(arguments[i], callee[call.Function.Parameters[i]]))];
        _usesSamples |= method.TakesSamples;
        bool fits = shape == Shape.Invariant || method.InlinedCost < Costs.Heavy || _cost + method.InlinedCost <= ProgramWriter.InliningBudget;
        method = fits ? method : program.Outline(method);
        _cost += shape == Shape.Invariant ? 0 : method.InlinedCost;
        return new(method.Call([.. passed.Select(argument => argument.Text)], Mask), call.Type, shape)
        {
            IsPinned = call.Function.IsPinned || passed.Any(argument => argument.IsPinned),
            Name = call.Function.Name,
            Cost = System.Math.Max(call.Cost, call.Function.IsPinned ? Costs.Heavy : 0),
        };
    }

    private Value WriteLaneByLane(Apply apply, Value[] operands)
    {
        WrittenMethod method = program.LaneByLane(apply, operands);
        _usesSamples |= method.TakesSamples;
        return new(method.Call([.. operands.Select(operand => operand.Text)], Mask), apply.Type, Shape.Varying);
    }
}
