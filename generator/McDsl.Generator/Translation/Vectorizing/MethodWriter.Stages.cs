using McDsl.Generator.Emit;
using McDsl.Generator.Models;

namespace McDsl.Generator.Translation;

// A long output is cut into stages, each a loop over the whole batch. The processor then overlaps the iterations of a
// short loop, where in one long loop each call would wait for the one before. Values pass on through spare columns.
internal sealed partial class MethodWriter
{
    /// <summary>A stage ends once it costs this much and more heavy work follows.</summary>
    public const int StageCost = 70;

    private readonly List<List<Code>> _stages = [];
    private readonly Dictionary<Variable, int> _stageOf = [];

    // For each spare column, the last stage that reads it.
    private readonly List<int> _columnsBusyUntil = [];

    public int CarriedColumns => _columnsBusyUntil.Count;

    /// <summary>Writes a function from the <see cref="Flattener"/>, and returns each stage's loop body.</summary>
    public List<List<Code>> WriteStages(Func<Value, Code> store)
    {
        List<Stmt> body = function.Body.Body;
        bool canCarry = true;
        for (int i = 0; i < body.Count; i++)
        {
            // A variable that starts empty stays with the statement that fills it.
            Stmt statement = body[i], work = statement is Declare { Value: null } ? body[i + 1] : statement;
            if (canCarry && _cost >= StageCost && work.Cost >= Costs.Heavy)
            {
                EndStage();
            }

            if (statement is Exit exit)
            {
                _code.Add(store(Shaped(Write(exit.Value!), Shape.Varying)));
            }
            else
            {
                WriteBlock([statement]);
                canCarry &= statement is not Declare { Variable: { Type.FitsLanes: false } other }
                    || !_variables[Unaliased(other)].IsPinned;
            }
        }

        EndStage();
        return _stages;
    }

    private void EndStage()
    {
        // Pinned code counts on having an active lane.
        Code[] mask = _regions[0].IsUsed ? ["var active = samples.Active;", $"if (!{Any("active")}) continue;"] : [];
        program.IsMasked |= _regions[0].IsUsed;
        _stages.Add([.. mask, .. _prologue, .. _code]);
        _prologue.Clear();
        _inputs.Clear();
        (_code, _cost) = ([], 0);
    }

    /// <summary>A variable, brought in from the last stage that used it if that is not this one.</summary>
    private Value Use(Variable variable)
    {
        variable = Unaliased(variable);
        Value value = _variables[variable];
        if (!_stageOf.TryGetValue(variable, out int from) || from == _stages.Count)
        {
            return value;
        }

        _stageOf[variable] = _stages.Count;
        if (value.Shape != Shape.Varying)
        {
            // A scalar at the top level is the same for every vector of samples.
            string field = program.Field(value.TypeName, variable.Name, "default", FieldLife.Deferred);
            _stages[from].Add($"{field} = {value.Text};");
            _prologue.Add($"var {value.Text} = {field};");
            return value;
        }

        int column = _columnsBusyUntil.FindIndex(stage => stage <= from);
        if (column < 0)
        {
            column = _columnsBusyUntil.Count;
            _columnsBusyUntil.Add(0);
        }

        _columnsBusyUntil[column] = _stages.Count;
        _stages[from].Add($"samples.Carry({Syntax.Number(column)}, {value.Text});");
        _prologue.Add($"var {value.Text} = samples.Carried<{value.Type.LaneName}>({Syntax.Number(column)});");
        return value;
    }
}
