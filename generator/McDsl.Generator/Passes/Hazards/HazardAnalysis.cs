using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Finds an output's <see cref="Hazards"/> by value numbering and interval analysis, through every call. This part
/// follows statements, and keeps the value that each variable has.
/// </summary>
internal sealed partial class HazardAnalysis
{
    // Past this many values a helper is analysed once for any arguments, which keeps the time linear.
    private const int MostValues = 50_000;

    // An innermost loop of this many trips ends too soon to hold up a cancellation.
    private const int FewTrips = 4096;

    // A count that starts in here wraps only if a single sample takes over two billion trips.
    private static readonly Interval FarFromWrapping = new(-1e6, 1e6);

    private readonly Hazards _hazards;
    private readonly List<ValueNode> _nodes = [];
    private readonly Dictionary<(object Operation, EquatableArray<int> Operands), ValueNode> _numbered = [];
    private readonly Dictionary<Variable, ValueNode> _current = [];
    private readonly List<(Variable Variable, ValueNode Before, ValueNode After)> _assigned = [];
    private readonly Dictionary<Label, List<ValueNode>> _exits = [];
    private readonly HashSet<Expr> _countingSteps = [];

    private HazardAnalysis(Hazards hazards) => _hazards = hazards;

    public static Hazards Of(IEnumerable<Function> outputs)
    {
        // A test for NaN in one output does nothing for another.
        var hazards = new Hazards();
        foreach (Function output in outputs)
        {
            var analysis = new HazardAnalysis(hazards);
            analysis.Invoke(output, []);
            analysis.FindUntestedNaNs();
        }

        return hazards;
    }

    private static bool IsStepOfOne(Assign assignment) => assignment.Value is Apply
    {
        Op.Code: Opcode.Add or Opcode.Subtract,
        Operands: [VariableRead read, Literal { Value: 1 or 1L }],
    } && read.Variable == assignment.Variable;

    private ValueNode Invoke(Function function, ValueNode[] arguments)
    {
        bool isExact = _nodes.Count < MostValues;
        ValueNode result = Numbered(function, isExact ? [.. Ids(arguments), _stores] : [], () =>
        {
            for (int i = 0; i < arguments.Length; i++)
            {
                _current[function.Parameters[i]] = isExact ? arguments[i] : Unknown(function.Parameters[i].Type);
            }

            int start = _assigned.Count;
            List<ValueNode> results = _exits[function.Body.End] = [];
            Walk(function.Body.Body);
            _assigned.RemoveRange(start, _assigned.Count - start);
            return results.Count == 0 ? Unknown(function.ReturnType) : Join(results);
        });
        return isExact ? result : Unknown(function.ReturnType);
    }

    private void Walk(IEnumerable<Stmt> block)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (Stmt statement in block)
        {
            ValueNode? value = statement is { Value: { } expression } and not Loop ? Evaluate(expression) : null;
            int start = _assigned.Count;
            switch (statement)
            {
                case Declare declaration:
                    _current[declaration.Variable] = value ?? Number(0);
                    break;
                case Assign assignment:
                    Set(assignment.Variable, value!);
                    break;
                case If branch:
                    Walk(branch.Then);
                    UndoSince(start);
                    Walk(branch.Otherwise);
                    JoinSince(start);
                    break;
                case Scope scope:
                    _exits.Remove(scope.End);
                    Walk(scope.Body);
                    JoinSince(_exits.ContainsKey(scope.End) ? start : _assigned.Count);
                    break;
                case Loop loop:
                    WalkLoop(loop);
                    break;
                case Exit exit:
                    _exits[exit.Target] = _exits.TryGetValue(exit.Target, out List<ValueNode>? known) ? known : [];
                    _exits[exit.Target].AddRange(value is null ? [] : [value]);
                    break;
            }
        }
    }

    private void Set(Variable variable, ValueNode value)
    {
        _assigned.Add((variable, _current[variable], value));
        _current[variable] = value;
    }

    private void UndoSince(int start)
    {
        for (int i = _assigned.Count - 1; i >= start; i--)
        {
            _current[_assigned[i].Variable] = _assigned[i].Before;
        }
    }

    /// <summary>
    /// Where paths meet, a variable has the value that it had before they parted, or any given since.
    /// </summary>
    private void JoinSince(int start)
    {
        var changes = _assigned.Skip(start).GroupBy(change => change.Variable).ToList();
        UndoSince(start);
        _assigned.RemoveRange(start, _assigned.Count - start);
        foreach (var variable in changes)
        {
            Set(variable.Key, Join([_current[variable.Key], .. variable.Select(change => change.After)]));
        }
    }

    private void WalkLoop(Loop loop)
    {
        Walk(loop.Start);
        List<Assign> assignments = [.. loop.Assignments.Where(change => _current.ContainsKey(change.Variable))];
        Dictionary<Variable, ValueNode> initial =
            assignments.Select(change => change.Variable).Distinct().ToDictionary(v => v, v => _current[v]);
        foreach (Variable variable in initial.Keys)
        {
            Set(variable, NewNode(Interval.Of(variable.Type), makesNaN: false, initial[variable]));
        }

        int start = _assigned.Count;
        Dictionary<Variable, ValueNode> carried = initial.Keys.ToDictionary(v => v, v => _current[v]);
        if (loop.Value is null || !BoundCounter(loop, assignments, initial))
        {
            _hazards.LongLoops.Add(loop);
        }

        List<Expr> tallies =
        [
            .. assignments.GroupBy(change => change.Variable)
                .Where(changes => FarFromWrapping.Contains(initial[changes.Key].Range) && changes.All(IsStepOfOne))
                .SelectMany(changes => changes.Select(change => change.Value!))
                .Where(_countingSteps.Add),
        ];
        Walk([loop.Body, .. loop.Step]);
        _countingSteps.ExceptWith(tallies);
        foreach ((Variable variable, _, ValueNode after) in _assigned.Skip(start))
        {
            after.Users.AddRange(carried.TryGetValue(variable, out ValueNode? next) ? [next] : []);
        }

        UndoSince(start);
        _assigned.RemoveRange(start, _assigned.Count - start);
    }

    /// <summary>
    /// Evaluates a loop's condition. If that bounds a counter, the body gets its range. Returns whether the loop is
    /// short.
    /// </summary>
    private bool BoundCounter(Loop loop, List<Assign> assignments, Dictionary<Variable, ValueNode> initial)
    {
        Expr test = loop.Value!;
        Evaluate(test);
        while (test is Apply { Op.Code: Opcode.AndAlso })
        {
            test = test.Operands[0];
        }

        if (test is not Apply { Op.Code: >= Opcode.Below and <= Opcode.AtLeast and var relation }
            || test.Operands[0] is not VariableRead { Type.IsInteger: true, Variable: var counter }
            || assignments.FindAll(change => change.Variable == counter) is not [var step] || !loop.Step.Contains(step)
            || !IsStepOfOne(step) || step.Value is not Apply next
            || next.Op.Code != (relation <= Opcode.AtMost ? Opcode.Add : Opcode.Subtract))
        {
            return false;
        }

        // It could wrap only under an inclusive bound at the end of its type, which makes the loop endless.
        _countingSteps.Add(next);
        (Interval from, ValueNode bound) = (initial[counter].Range, Evaluate(test.Operands[1]));
        int gap = relation is Opcode.Below or Opcode.Above ? 1 : 0;
        Interval range = relation <= Opcode.AtMost
            ? new(from.Low, Math.Max(from.Low, bound.Range.High - gap))
            : new(Math.Min(from.High, bound.Range.Low + gap), from.High);
        Set(counter, NewNode(range, makesNaN: false));
        return range.High - range.Low < FewTrips || (bound.IsLength && relation == Opcode.Below && from.Low >= 0);
    }
}
