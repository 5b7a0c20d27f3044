using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Copies each function for the shapes of its arguments, and marks the copy with what <see cref="ShapeAnalysis"/>
/// finds. A variable that only renames a value, or that holds an array input, gives way to that.
/// </summary>
internal sealed class Shaping(Shaping.Copies copies, ShapeAnalysis shapes) : Rewriter
{
    public static List<Function> Run(List<Function> outputs)
    {
        var copies = new Copies();
        return outputs.ConvertAll(output => copies.For(output, copies.Analyze(output, []), []));
    }

    protected override void Visit(Stmt statement)
    {
        switch (statement)
        {
            case Declare { Variable: var variable, Value: { } value }
                when shapes[variable] == Shape.InputArray || Renames(variable, value):
                Values[variable] = Rewrite(value);
                break;
            case Assign assignment:
                bool isPartial = shapes.IsPartial(assignment);
                Add(new Assign(Target(assignment.Variable), Rewrite(assignment.Value!)) { IsPartial = isPartial });
                break;
            default:
                base.Visit(statement);
                break;
        }
    }

    protected override Expr Rewrite(Expr value) => base.Rewrite(value) switch
    {
        Apply { Op.Code: Opcode.View, Operands: [{ Shape: >= Shape.InputArray } array] } => array,
        Apply { Op.Code: Opcode.Length, Operands: [{ Shape: Shape.InputArray }] } length =>
            new Apply(length.Op with { MayThrow = false }, length.Type, length.Source!, length.Operands),
        var other => other,
    };

    protected override Expr Rewrite(Call call)
    {
        Expr[] arguments = Array.ConvertAll(call.Operands, Rewrite);
        Function function = copies.For(call.Function, shapes.Callee(call), arguments);
        return new Call(function, call.Source!, Array.FindAll(arguments, given => given.Shape != Shape.InputArray));
    }

    protected override Variable Declared(Variable variable)
    {
        var copy = new Variable(variable.Name, variable.Type, variable.Source, variable.IsFinal)
        {
            Shape = shapes[variable],
        };
        Values[variable] = new VariableRead(copy);
        return copy;
    }

    protected override Label Opened(Label label) =>
        Labels[label] = new(label.Name) { IsDivergent = shapes.IsDivergent(label) };

    private static bool Renames(Variable variable, Expr value) => !variable.IsReassigned
        && value is VariableRead { Variable: { IsReassigned: false } same } && (variable.IsFinal || same.IsFinal);

    private Function Copy(Function function, Expr[] arguments)
    {
        List<Variable> parameters = [];
        for (int i = 0; i < arguments.Length; i++)
        {
            Values[function.Parameters[i]] = arguments[i];
            parameters.AddRange(arguments[i].Shape == Shape.InputArray ? [] : [Declared(function.Parameters[i])]);
        }

        return Transform(function) with
        {
            Parameters = parameters,
            Result = shapes.Result,
            TouchesLanes = shapes.TouchesLanes,
        };
    }

    /// <summary>The analyses and the copies that one kernel has needed.</summary>
    internal sealed class Copies
    {
        private const int MostMethods = 2000;

        private readonly Dictionary<(Function, EquatableArray<int>), ShapeAnalysis> _analyses = [];
        private readonly Dictionary<(ShapeAnalysis, EquatableArray<Input>), Function> _shared = [];
        private int _count;

        public ShapeAnalysis Analyze(Function function, Shape[] arguments)
        {
            (Function, EquatableArray<int>) key = (function, [.. arguments.Select(shape => (int)shape)]);
            return _analyses.TryGetValue(key, out ShapeAnalysis? known) ? known
                : _analyses.Count < 4 * MostMethods ? _analyses[key] = new(function, arguments, Analyze)
                : throw new ObstacleException(function.Source.GetLocation(), "its helpers are called in too many ways");
        }

        /// <summary>
        /// Array inputs, invariants and values that no vector can hold get built into a copy, so it is shared only by
        /// calls that pass the same of the first and none of the others.
        /// </summary>
        public Function For(Function function, ShapeAnalysis shapes, Expr[] arguments)
        {
            (ShapeAnalysis, EquatableArray<Input>) key =
                (shapes, [.. arguments.OfType<InputRead>().Select(read => read.Input).Where(input => input.IsArray)]);
            bool isShared = function.Parameters.TrueForAll(parameter => shapes[parameter] != Shape.Invariant)
                && !arguments.Any(argument => argument.IsByLane);
            return isShared && _shared.TryGetValue(key, out Function? known) ? known
                : ++_count <= MostMethods ? _shared[key] = new Shaping(this, shapes).Copy(function, arguments)
                : throw new ObstacleException(
                    function.Source.GetLocation(), $"its vector code would need over {MostMethods} methods");
        }
    }
}
