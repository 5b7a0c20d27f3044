using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>Writes one function as a method of the kernel. This part has its signature and its variables.</summary>
/// <param name="program">What the kernel's methods share.</param>
/// <param name="function">The function.</param>
/// <param name="shapes">Its shapes, for the arguments that this method takes.</param>
/// <param name="isReached">Whether every sample calls it.</param>
internal sealed partial class MethodWriter(
    ProgramWriter program, Function function, ShapeAnalysis shapes, bool isReached)
{
    // A value that is computed again at each use must stay small, or a chain of them would grow exponentially.
    private const int MostLeaves = 12;

    private readonly NameScope _names = program.NewLocalScope();
    private readonly Dictionary<Variable, Value> _variables = [];
    private readonly Dictionary<Variable, Variable> _aliases = [];
    private readonly Dictionary<ModelInput, Value> _inputs = [];
    private readonly Dictionary<ModelInput, string> _inputNames = [];
    private readonly List<Code> _prologue = [];
    private List<Code> _code = [];
    private bool _usesSamples;
    private int _cost;

    public WrittenMethod Write(IReadOnlyList<Value> arguments)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Value> own = [];
        List<int> passed = [];
        for (int i = 0; i < arguments.Count; i++)
        {
            Variable parameter = function.Parameters[i];
            if (!TryBindToField(parameter, arguments[i]))
            {
                Value local = arguments[i].Operands is null
                    ? NewLocal(parameter)
                    : BindByLane(parameter, arguments[i].WithLeaves(Renamed));
                own.AddRange(local.Leaves);
                passed.Add(i);
            }
        }

        WriteBody();
        List<string> parameters = [.. own.Select(local => $"{local.TypeName} {local.Text}")];
        parameters.InsertRange(0, _regions[0].IsUsed ? [$"{ScalarType.Bool.VectorName} {_regions[0].Mask}"] : []);
        parameters.InsertRange(0, _usesSamples ? [$"{Library.Samples} samples"] : []);

        // A helper with several callers is inlined only while it is small, so that they all stay within the budget.
        bool isInlined = _cost <= ProgramWriter.InliningBudget / (function.CallSites > 1 ? 4 : 1);
        string name = program.AddMethod(
            function.Name,
            name => new(
                shapes.TouchesLanes || own.Exists(local => local.Shape >= Shape.Varying)
                    ? $"{function.Name}, with a sample in each lane."
                    : $"{function.Name}, where it is the same for every sample.",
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

    private Value Renamed(Value value) =>
        new(NewName(value.Name), value.Type, value.Shape) { IsSimple = true, IsPinned = true, Source = value.Source };

    private Value NewLocal(Variable variable)
    {
        _stageOf[variable] = _stages.Count;
        return _variables[variable] =
            new(NewName(variable.Name), variable.Type, shapes[variable]) { IsSimple = true, IsPinned = true };
    }

    /// <summary>Makes a variable stand for a field, if its value can be computed at the start of the run.</summary>
    private bool TryBindToField(Variable variable, Value value)
    {
        if (shapes[variable] == Shape.InputArray)
        {
            _variables[variable] = value;
            return true;
        }

        if (shapes[variable] != Shape.Invariant || value.IsPinned || !value.Type.FitsLanes)
        {
            return false;
        }

        string field = program.Field(value.Type.Name, variable.Name, value.Text);
        _variables[variable] = new(field, value.Type, Shape.Invariant) { IsSimple = true };
        return true;
    }

    /// <summary>Makes a variable stand for a value that no vector can hold, whose leaves are now locals.</summary>
    private Value BindByLane(Variable variable, Value value)
    {
        if (value.Leaves.Skip(MostLeaves).Any())
        {
            throw ShapeAnalysis.CannotVary(variable.Source, variable.Type);
        }

        // If computing it throws, it must do so here, whether or not the value is used.
        _code.AddRange(value.Source!.IsPinned ? [new Code(WriteLaneByLane(value).Text + ";")] : []);
        return _variables[variable] = value with { IsPinned = true };
    }

    private void WriteDeclaration(Declare declaration)
    {
        Variable variable = declaration.Variable;
        if (declaration.Value is VariableRead { Variable: { IsReassigned: false } same } && !variable.IsReassigned
            && (variable.IsFinal || same.IsFinal))
        {
            _aliases[variable] = Unaliased(same);
            return;
        }

        Value? value = declaration.Value is null ? null : Write(declaration.Value);
        if (value is { Operands: not null })
        {
            BindByLane(variable, value.WithLeaves(leaf =>
            {
                Value local = Renamed(leaf);
                _code.Add($"var {local.Text} = {leaf.Text};");
                return local;
            }));
        }
        else if (value is null || !TryBindToField(variable, value))
        {
            string initial = value is null ? "default" : Shaped(value, shapes[variable]).Text;
            Value local = NewLocal(variable);
            string type = value is not null && local.Shape >= Shape.Varying ? "var" : local.TypeName;
            _code.Add($"{type} {local.Text} = {initial};");
        }
    }

    private Variable Unaliased(Variable variable) =>
        _aliases.TryGetValue(variable, out Variable? same) ? same : variable;

    private void WriteAssignment(Assign assignment)
    {
        Value target = Use(assignment.Variable);
        string name = target.Text;

        // An operator on the variable itself is written as the user most likely wrote it.
        if (!shapes.IsMasked(assignment) && target.Type.Kind == Kind.Double
            && assignment.Value is Apply { Operands: [VariableRead read, var right], Rule.Scalar.Text: var infix } apply
            && read.Variable == assignment.Variable
            && infix.Split(' ') is [_, ("+" or "-" or "*" or "/") and var symbol, _])
        {
            Value operand = Write(right);
            _cost += apply.Rule.Cost;
            _code.Add(
                $"{name} {symbol}= {(symbol is "+" or "-" ? Shaped(operand, target.Shape) : Settle(operand)).Text};");
            return;
        }

        Value value = Shaped(Write(assignment.Value!), target.Shape);
        _code.Add(
            shapes.IsMasked(assignment) ? $"{name} = {Blend(value, target)};"
            : value.Text == name + " + 1" ? $"{name}++;"
            : value.Text == name + " - 1" ? $"{name}--;"
            : $"{name} = {value.Text};");
    }

    /// <summary>One value in the active lanes, and another in the rest.</summary>
    private string Blend(Value active, Value rest) =>
        Value.Fill(OperatorRules.Select(rest.Type), [new(Mask(), ScalarType.Bool, Shape.Varying), active, rest]);

    private Value Shaped(Value value, Shape shape) =>
        shape == Shape.Varying ? Settle(value).Broadcast() : Settle(value);

    /// <summary>
    /// Takes an invariant out of the loop: to the start of the run, or else to when it is first reached.
    /// </summary>
    private Value Settle(Value value)
    {
        bool isWorthKeeping =
            value.Source is { Cost: >= Costs.Heavy } or Call { Function: { IsPinned: true } or { HasNotices: true } };
        if (value.Shape != Shape.Invariant || value.IsSimple || !value.Type.FitsLanes
            || (value.IsPinned && !isWorthKeeping))
        {
            return value;
        }

        string field = value.IsPinned
            ? program.Field(value.Type.Name + "?", value.Name, "null", FieldLife.Deferred)
            : program.Field(value.Type.Name, value.Name, value.Text);
        return value.IsPinned
            ? new($"({field} ??= {value.Text})", value.Type, Shape.Uniform) { Source = value.Source }
            : new(field, value.Type, Shape.Invariant) { IsSimple = true, Source = value.Source };
    }
}
