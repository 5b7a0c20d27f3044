using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Cuts a long output into stages: scopes that each become a loop over the whole batch. The processor then overlaps
/// the iterations of a short loop, where in one long loop each call would wait for the one before.
/// </summary>
internal sealed class Staging
{
    private readonly List<List<Stmt>> _stages = [[]];
    private readonly Dictionary<Variable, int> _lastStageOf = [];
    private readonly Dictionary<Function, int> _costs = [];

    // For each spare column, the last stage that reads it.
    private readonly List<int> _columnsBusyUntil = [];
    private int _scalars;

    private int Current => _stages.Count - 1;

    public static List<Function> Run(List<Function> outputs) =>
        outputs.ConvertAll(output => output.IsStaged ? new Staging().Cut(output) : output);

    private static IEnumerable<Variable> VariablesIn(Stmt statement) => statement.SelfAndDescendants().SelectMany(
        inner => (inner.Value?.SelfAndDescendants() ?? []).OfType<VariableRead>().Select(read => read.Variable)
            .Concat(inner is Assign assignment ? [assignment.Variable] : []));

    private Function Cut(Function output)
    {
        List<Stmt> body = output.Body.Body;
        (int cost, bool canCarry) = (0, true);
        HashSet<Input> loaded = [];
        for (int i = 0; i < body.Count; i++)
        {
            // A variable that starts empty stays with the statement that fills it.
            Stmt statement = body[i], work = statement is Declare { Value: null } ? body[i + 1] : statement;
            if (canCarry && cost >= Costs.Stage && work.Cost >= Costs.Heavy)
            {
                _stages.Add([]);
                (cost, loaded) = (0, []);
            }

            VariablesIn(statement).ToList().ForEach(CarryIn);
            _stages[Current].Add(statement);
            cost = Costs.Add(cost, VectorCost(statement, loaded));
            if (statement is Declare declaration)
            {
                _lastStageOf[declaration.Variable] = Current;
                canCarry &= declaration.Variable.Type.FitsLanes;
            }
        }

        List<Stmt> stages = [.. _stages.Select(stage => new Scope(stage, new("stage")))];
        return output with { Body = new(stages, output.Body.End) };
    }

    /// <summary>What a statement costs in vector instructions, given the inputs already in registers.</summary>
    private int VectorCost(Stmt statement, HashSet<Input> loaded) => Costs.Sum(statement.Expressions().Select(
        value => value switch
        {
            InputRead { Shape: Shape.Varying } read when loaded.Add(read.Input) => Costs.Load,
            Apply { Shape: Shape.Varying } apply => apply.Op.Cost,
            Call { Function: var callee } => _costs.TryGetValue(callee, out int known)
                ? known
                : _costs[callee] = VectorCost(callee.Body, []),
            _ => 0,
        }));

    /// <summary>Brings a variable in from the last stage that used it, if that is not this one.</summary>
    private void CarryIn(Variable variable)
    {
        if (_lastStageOf.TryGetValue(variable, out int from) && from < Current)
        {
            // A scalar at the top level is the same for every vector of samples, so it needs no column.
            int slot = variable.Shape == Shape.Varying ? TakeColumn(from) : _scalars++;
            _stages[from].Add(new Carry(variable, slot, isSave: true));
            _stages[Current].Add(new Carry(variable, slot, isSave: false));
            _lastStageOf[variable] = Current;
        }
    }

    private int TakeColumn(int from)
    {
        int column = _columnsBusyUntil.FindIndex(stage => stage <= from);
        if (column < 0)
        {
            column = _columnsBusyUntil.Count;
            _columnsBusyUntil.Add(0);
        }

        _columnsBusyUntil[column] = Current;
        return column;
    }
}
