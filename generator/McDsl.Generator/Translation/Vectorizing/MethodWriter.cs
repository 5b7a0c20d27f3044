using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>Writes one function as a method of the kernel. This part has its signature, variables and assignments.</summary>
internal sealed partial class MethodWriter(ProgramWriter program, Function function, ShapeAnalysis shapes)
{
    private readonly NameScope _names = program.NewLocalScope();
    private readonly Dictionary<Variable, Value> _variables = [];
    private readonly Dictionary<ModelInput, Value> _inputs = [];
    private readonly List<Code> _prologue = [];
    private List<Code> _code = [];
    private bool _usesSamples;
    private int _cost;

    public WrittenMethod Write(IReadOnlyList<Value> arguments)
    {
        List<string> parameters = [];
        List<int> passed = [];
        for (int i = 0; i < arguments.Count; i++)
        {
            Variable parameter = function.Parameters[i];
            if (!TryBindToField(parameter, arguments[i]))
            {
                Value local = NewLocal(parameter);
                parameters.Add($"{local.TypeName} {local.Text}");
                passed.Add(i);
            }
        }

        WriteBody();
        parameters.InsertRange(0, _regions[0].IsUsed ? [$"{ScalarType.Bool.VectorName} {_regions[0].Mask}"] : []);
        parameters.InsertRange(0, _usesSamples ? [$"{Library.Samples} samples"] : []);

        // A helper with several callers is inlined only while it is small, so that they all stay within the budget.
        bool isInlined = _cost <= (function.CallSites > 1 ? ProgramWriter.InliningBudget / 4 : ProgramWriter.InliningBudget);
        string name = program.AddMethod(
            function.Name,
            name => new(
                null,
                isInlined ? Inlining.Always : Inlining.Never,
                $"private {Value.NameOf(function.ReturnType, shapes.Result)} {name}({string.Join(", ", parameters)})",
                [.. _prologue, .. _code]),
            function.Source);
        return new(name, passed, _usesSamples, _regions[0].IsUsed, isInlined ? _cost : 1);
    }

    private string NewName(string wanted)
    {
        string name = _names.Take(wanted);
        program.NoteLocal(name);
        return name;
    }

    private Value NewLocal(Variable variable)
    {
        _stageOf[variable] = _stages.Count;
        return _variables[variable] = new(NewName(variable.Name), variable.Type, shapes[variable]) { IsSimple = true, IsPinned = true };
    }

    /// <summary>Makes a variable stand for a field, if its value can be computed at the start of the run.</summary>
    private bool TryBindToField(Variable variable, Value value)
    {
        if (shapes[variable] == Shape.InputArray && value.IsSimple && !value.IsPinned)
        {
            _variables[variable] = value;
            return true;
        }

        if (shapes[variable] != Shape.Invariant || value.IsPinned || !value.Type.FitsLanes)
        {
            return false;
        }

        _variables[variable] = new(program.Field(value.Type.Name, variable.Name, value.Text), value.Type, Shape.Invariant) { IsSimple = true };
        return true;
    }

    private void WriteDeclaration(Declare declaration)
    {
        Value? value = declaration.Value is null ? null : Write(declaration.Value);
        if (value is null || !TryBindToField(declaration.Variable, value))
        {
            string initial = value is null ? "default" : Shaped(value, shapes[declaration.Variable]).Text;
            Value local = NewLocal(declaration.Variable);
            _code.Add($"{(value is not null && local.Shape == Shape.Varying ? "var" : local.TypeName)} {local.Text} = {initial};");
        }
    }

    private void WriteAssignment(Assign assignment)
    {
        Value target = Use(assignment.Variable), value = Shaped(Write(assignment.Value!), target.Shape);
        _code.Add(
            shapes.IsMasked(assignment) ? $"{target.Text} = {Blend(value, target)};"
            : value.Text == target.Text + " + 1" ? $"{target.Text}++;"
            : $"{target.Text} = {value.Text};");
    }

    /// <summary>One value in the active lanes, and another in the rest.</summary>
    private string Blend(Value active, Value rest) =>
        Value.Fill(OperatorRules.Select(rest.Type), [new(Mask(), ScalarType.Bool, Shape.Varying), active, rest]);

    private Value Shaped(Value value, Shape shape) => shape == Shape.Varying ? Settle(value).Broadcast() : Settle(value);

    /// <summary>Takes an invariant out of the loop: to the start of the run, or else to the first time it is reached.</summary>
    private Value Settle(Value value)
    {
        if (value.Shape != Shape.Invariant || value.IsSimple || !value.Type.FitsLanes || (value.IsPinned && value.Cost < Costs.Heavy))
        {
            return value;
        }

        return value.IsPinned
            ? new($"({program.Field(value.Type.Name + "?", value.Name, "null", isReset: true)} ??= {value.Text})", value.Type, Shape.Uniform)
            : new(program.Field(value.Type.Name, value.Name, value.Text), value.Type, Shape.Invariant) { IsSimple = true };
    }
}
