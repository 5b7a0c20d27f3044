using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.VectorTypes;

namespace McDsl.Generator.Emit;

/// <summary>Writes the statements of one function, as a method of the kernel or as its stages.</summary>
/// <param name="program">What the kernel's methods share.</param>
/// <param name="function">The function.</param>
/// <param name="store">For an output in stages, what to do with its value.</param>
internal sealed class MethodWriter(ProgramWriter program, Function function, Func<Value, string>? store = null)
{
    // A longer declaration would crowd the test out of a for loop's first line.
    private const int LongestCounter = 60;

    private readonly ExpressionWriter _values = new(program, function);
    private readonly Dictionary<Label, Func<string>> _jumps = [];
    private readonly Dictionary<int, string> _carriedScalars = [];

    public bool UsesMask => _values.UsesMask;

    public WrittenMethod Write()
    {
        List<Value> own = function.Parameters.ConvertAll(_values.Local);
        List<Code> body = Write(function.Body.Body);
        bool isComplete = function.ReturnType.Kind == Kind.Void || function.Body.Body is [.., Exit];
        body.AddRange(isComplete ? [] : ["return default;"]);

        // A helper with several callers is inlined only while it is small, so that they all stay within the budget.
        bool isInlined = _values.Cost <= ProgramWriter.InliningBudget / (function.CallSites > 1 ? 4 : 1);
        string parameters = WrittenMethod.Parameters(_values.UsesSamples, UsesMask, own);
        string name = program.Members.AddMethod(function.Name, name => new(
            function.TouchesLanes || own.Exists(local => local.Shape >= Shape.Varying)
                ? $"{function.Name}, with a sample in each lane."
                : $"{function.Name}, where it is the same for every sample.",
            isInlined ? JitInlining.Always : JitInlining.Never,
            $"private {NameOf(function.ReturnType, function.Result)} {name}({parameters})",
            [.. _values.Prologue, .. body]));
        return new(name, _values.UsesSamples, UsesMask, isInlined ? _values.Cost : 1);
    }

    /// <summary>The body of a stage's loop over the batch.</summary>
    public List<Code> WriteStage(Scope stage)
    {
        _values.BeginStage();
        List<Code> body = Write(stage.Body);

        // Pinned code counts on having an active lane, and later stages on this one having run.
        Code[] mask = UsesMask ? ["var active = samples.Active;", $"if (!{Lanes}.Any(active)) continue;"] : [];
        return [.. mask, .. _values.Prologue, .. body];
    }

    private List<Code> Write(List<Stmt> block)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return [.. block.SelectMany(Write)];
    }

    private IEnumerable<Code> Write(Stmt statement)
    {
        _values.Mask = statement.Mask;
        switch (statement)
        {
            case Declare declaration:
                return [Declaration(declaration)];
            case Assign assignment:
                return [Assignment(assignment) + ";"];
            case Discard { Value: { } value }:
                string text = _values.Write(value).Text;
                bool isCall = value.IsByLane || value.Type.Kind == Kind.Void;
                return [isCall ? text + ";" : $"var {_values.NewName("unused")} = {text};"];
            case Notice notice:
                IEnumerable<string> tests =
                    notice.Value!.Conjuncts().Select(test => _values.Write(test).Within(Binding.Sum));
                string warning = $"{Library.Name("EstimateWarnings")}.{notice.Warning}";
                return [$"if ({string.Join(" && ", tests)}) Notice({warning});"];
            case If { Remark: null, Then: [Exit exit], Otherwise: [] }:
                return [$"if ({_values.Write(statement.Value!).Text}) {Write(exit).Single().Text}"];
            case If branch:
                Code then = new($"if ({_values.Write(branch.Value!).Text})", [.. Write(branch.Then)]);
                List<Code> otherwise = Write(branch.Otherwise);
                return otherwise is [] ? [then] : [then, new("else", [.. otherwise])];
            case Loop loop:
                return WriteLoop(loop);
            case Scope scope:
                string? label = null;
                _jumps[scope.End] = () => $"goto {label ??= _values.NewName("done")};";
                List<Code> body = Write(scope.Body);
                return label is null ? body : [new Code("", [.. body]), $"{label}:;"];
            case Exit { Value: { } value }:
                Value result = _values.Write(value);
                return [store?.Invoke(result) ?? $"return {result.As(function.Result).Text};"];
            case Exit exit:
                return [exit.Target == function.Body.End ? "return;" : _jumps[exit.Target]()];
            case Poll:
                (_values.UsesSamples, program.HasLongLoops) = (true, true);
                return [$"StopIfAsked(samples, {_values.ActiveLanes()});"];
            case Carry carry:
                return [WriteCarry(carry)];
            case Comment comment:
                return ["// " + comment.Text];
            default:
                return
                [
                    "// The model's own method takes over this sample, and throws for itself.",
                    $"{Library.Name("ScalarFallback")}.Throw();",
                ];
        }
    }

    private string Declaration(Declare declaration)
    {
        Shape shape = declaration.Variable.Shape;
        string? initial = declaration.Value is null ? null : _values.Write(declaration.Value).As(shape).Text;
        Value local = _values.Local(declaration.Variable);
        string type = initial is not null && shape >= Shape.Varying ? "var" : local.TypeName;
        return $"{type} {local.Text} = {initial ?? "default"};";
    }

    /// <summary>An operator on the variable itself is written as a person would write it.</summary>
    private string Assignment(Assign assignment)
    {
        _values.Mask = assignment.Mask;
        Value target = _values.Local(assignment.Variable);
        if (assignment.Value is Apply { Operands: [VariableRead read, var right], Op: var op }
            && read.Variable == assignment.Variable)
        {
            switch (op.Code, target.Type.Kind)
            {
                case ( >= Opcode.Add and <= Opcode.Divide, Kind.Double):
                    Value operand = _values.Write(right).As(op.Code <= Opcode.Subtract ? target.Shape : right.Shape);
                    _values.Cost += op.Cost;
                    return $"{target.Text} {ScalarForms.Symbol(op.Code)}= {operand.Text}";
                case (Opcode.Add or Opcode.Subtract, Kind.Int)
                    when right is Literal { Value: 1 } && target.Shape != Shape.Varying
                        && op.Context != OverflowContext.Explicit:
                    return target.Text + (op.Code == Opcode.Add ? "++" : "--");
                case (Opcode.Within or Opcode.Without, _):
                    return $"{target.Text} &= {(op.Code == Opcode.Without ? "~" : "")}{_values.Write(right).Text}";
            }
        }

        return $"{target.Text} = "
            + (assignment.Value is Literal { IsDefault: true }
                ? "default"
                : _values.Write(assignment.Value!).As(target.Shape).Text);
    }

    private List<Code> WriteLoop(Loop loop)
    {
        List<Code> start = Write(loop.Start);
        string? counter = start is [{ Text: { Length: < LongestCounter } only }] ? only : null;
        (_jumps[loop.End], _jumps[loop.Body.End], _values.Mask) = (() => "break;", () => "continue;", loop.Mask);
        string? test = loop.Value is null ? null : _values.Write(loop.Value).Text;
        List<Code> body = Write(loop.Body.Body);
        string steps = string.Join(", ", loop.Step.Cast<Assign>().Select(Assignment));
        string header = counter is not null || steps.Length > 0
            ? $"for ({counter ?? ";"} {test}; {steps})"
            : $"while ({test ?? "true"})";
        return [.. counter is null ? start : [], new(header, [.. body])];
    }

    private string WriteCarry(Carry carry)
    {
        (Value local, string slot) = (_values.Local(carry.Variable), Syntax.Number(carry.Slot));
        if (local.Shape == Shape.Varying)
        {
            program.CarriedColumns = Math.Max(program.CarriedColumns, carry.Slot + 1);
            return carry.IsSave
                ? $"samples.Carry({slot}, {local.Text});"
                : $"var {local.Text} = samples.Carried<{LaneOf(local.Type)}>({slot});";
        }

        if (!carry.IsSave)
        {
            return $"var {local.Text} = {_carriedScalars[carry.Slot]};";
        }

        string field = program.Members.Field(local.TypeName, carry.Variable.Name, "default", FieldLife.Deferred);
        return $"{_carriedScalars[carry.Slot] = field} = {local.Text};";
    }
}
