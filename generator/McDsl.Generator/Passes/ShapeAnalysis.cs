using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Finds the <see cref="Shape"/> of each variable of a function, for one list of argument shapes. A variable is a
/// vector if it is given one, or if it is assigned where only some of the lanes that will read it are active. That in
/// turn depends on which conditions are vectors, so the walk repeats until nothing changes.
/// </summary>
internal sealed class ShapeAnalysis
{
    private readonly Func<Function, Shape[], ShapeAnalysis> _analyze;
    private readonly Dictionary<Variable, Shape> _shapes = [];
    private readonly HashSet<Label> _divergent = [];
    private readonly HashSet<Assign> _partial = [];
    private readonly Dictionary<Variable, int> _declaredAt = [];
    private readonly Dictionary<Variable, int> _lastUse = [];
    private readonly Dictionary<Label, int> _loopEnds = [];
    private readonly Dictionary<Expr, Shape> _known = [];

    // What encloses the statement being walked: a label, or null for a branch on a vector.
    private readonly List<Label?> _enclosing = [];
    private readonly Function _function;
    private Variable? _swapped;
    private bool _makesArraysInLoops;
    private int _loopDepth;
    private int _position;
    private bool _changed;
    private bool _usesKnown;

    public ShapeAnalysis(Function function, Shape[] arguments, Func<Function, Shape[], ShapeAnalysis> analyze)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        (_function, _analyze) = (function, analyze);
        for (int i = 0; i < arguments.Length; i++)
        {
            Variable parameter = function.Parameters[i];
            _declaredAt[parameter] = 1;
            Raise(parameter, arguments[i]);
        }

        WalkUntilStable();

        // A place that makes an array has one buffer, so its last array must be out of reach when it makes the next.
        if (_swapped is not null && _makesArraysInLoops)
        {
            throw CannotSwap(_swapped);
        }

        Result = IsDivergent(function.Body.End) && function.ReturnType.Kind != Kind.Void ? Shape.Varying : Result;
        if (Result >= Shape.InputArray || (Result == Shape.Varying && !function.ReturnType.FitsLanes))
        {
            throw CannotVary(function.Source, function.ReturnType);
        }
    }

    public Shape Result { get; private set; } = Shape.Uniform;

    /// <summary>Whether anything in it differs by sample.</summary>
    public bool TouchesLanes { get; private set; }

    public Shape this[Variable variable] => _shapes.TryGetValue(variable, out Shape shape) ? shape : Shape.Invariant;

    public static ObstacleException CannotVary(SyntaxNode source, IrType type) => new(
        source.GetLocation(),
        $"this {type} differs by sample, and vectors hold only double, int, long and bool");

    /// <summary>Whether lanes can reach a label at different times, so that they need a mask until then.</summary>
    public bool IsDivergent(Label label) => _divergent.Contains(label);

    /// <summary>Whether an assignment must leave the inactive lanes as they are.</summary>
    public bool IsPartial(Assign assignment) => _partial.Contains(assignment);

    /// <summary>
    /// The analysis of a call's function. One that has a single call site is made for its invariant arguments; any
    /// other takes them as uniform, so that one copy serves all.
    /// </summary>
    public ShapeAnalysis Callee(Call call)
    {
        Shape least = call.Function.CallSites > 1 ? Shape.Uniform : Shape.Invariant;
        return _analyze(call.Function, [.. call.Operands.Select(one => _known[one] > least ? _known[one] : least)]);
    }

    private static ObstacleException CannotSwap(Variable array) => new(
        array.Source.GetLocation(),
        $"'{array.Name}' is given another array; vector code swaps only arrays that it makes outside any loop,"
        + " and only for all samples at once");

    private void WalkUntilStable()
    {
        // The first walk learns where variables are used, which masking depends on.
        Walk(_function.Body);
        _usesKnown = true;
        do
        {
            (_changed, _position) = (false, 0);
            Walk(_function.Body);
        }
        while (_changed);
    }

    private void Walk(IEnumerable<Stmt> block)
    {
        foreach (Stmt statement in block)
        {
            Walk(statement);
        }
    }

    private void Walk(Stmt statement)
    {
        _position++;
        if (statement is Loop loop)
        {
            WalkLoop(loop);
            return;
        }

        Shape value = statement.Value is null ? Shape.Invariant : Visit(statement.Value);
        switch (statement)
        {
            case Declare declaration:
                _declaredAt[declaration.Variable] = _enclosing.Count;
                Raise(declaration.Variable, declaration.Value is null ? this[declaration.Variable] : value);
                break;
            case Assign assignment:
                _lastUse.TryGetValue(assignment.Variable, out int last);
                _lastUse[assignment.Variable] = Math.Max(_position, last);
                bool isPartial = _usesKnown && LeavesReaders(assignment.Variable);
                _changed |= isPartial && _partial.Add(assignment);
                Raise(assignment.Variable, isPartial ? Shape.Varying : value);
                break;
            case If branch when value == Shape.Varying:
                Within(null, branch.Children);
                break;
            case If branch:
                Walk(branch.Children);
                break;
            case Scope scope:
                Within(scope.End, scope.Body);
                break;
            case Exit exit:
                Result = exit.Target == _function.Body.End && value > Result ? value : Result;
                bool someStay = _enclosing.Skip(_enclosing.IndexOf(exit.Target) + 1).Any(Splits);
                _changed |= someStay && _divergent.Add(exit.Target);
                break;
        }
    }

    private void WalkLoop(Loop loop)
    {
        Walk(loop.Start);
        Within(loop.End, loop.Head);
        _changed |= loop.Value is not null && Visit(loop.Value) == Shape.Varying && _divergent.Add(loop.End);
        _loopDepth++;
        Within(loop.End, loop.Step.Prepend(loop.Body));
        _loopDepth--;
        _loopEnds[loop.End] = _position;
    }

    private void Within(Label? label, IEnumerable<Stmt> block)
    {
        _enclosing.Add(label);
        Walk(block);
        _enclosing.RemoveAt(_enclosing.Count - 1);
    }

    private bool Splits(Label? construct) => construct is null || IsDivergent(construct);

    /// <summary>Whether some lane that is inactive here will read the variable later.</summary>
    private bool LeavesReaders(Variable variable)
    {
        bool inLoop = false;
        foreach (Label? construct in _enclosing.Skip(_declaredAt[variable]))
        {
            // Lanes that have left the outermost loop do not matter to a variable that nothing reads after it.
            bool isLoop = construct is not null && _loopEnds.ContainsKey(construct);
            if (Splits(construct) && !(isLoop && !inLoop && _lastUse[variable] <= _loopEnds[construct!]))
            {
                return true;
            }

            inLoop |= isLoop;
        }

        return false;
    }

    private void Raise(Variable variable, Shape shape)
    {
        shape = variable.IsReassigned && shape == Shape.Invariant ? Shape.Uniform : shape;
        if (variable.IsReassigned && (shape >= Shape.InputArray || this[variable] == Shape.LocalArray))
        {
            // Every value must be a local array. A later walk meets the other values again, but not an argument.
            bool wasOther = _position > 0 && this[variable] != shape && _function.Parameters.Contains(variable);
            _swapped = shape == Shape.LocalArray && !wasOther ? variable : throw CannotSwap(variable);
        }
        else if (shape == Shape.Varying && !variable.Type.FitsLanes && variable.IsReassigned)
        {
            throw CannotVary(variable.Source, variable.Type);
        }

        if (shape > this[variable])
        {
            (_shapes[variable], _changed) = (shape, true);
        }
    }

    private Shape Visit(Expr value)
    {
        Shape most = value.Operands.Select(Visit).DefaultIfEmpty().Max();
        if (value is VariableRead use && !_usesKnown)
        {
            _lastUse[use.Variable] = _position;
        }

        Shape shape = _known[value] = value switch
        {
            VariableRead read => this[read.Variable],
            Apply apply => ShapeOf(apply, most),
            Call call => ShapeOf(call, most),
            _ => value.Shape,
        };
        TouchesLanes |= shape >= Shape.Varying;
        _makesArraysInLoops |= _loopDepth > 0 && value is Apply { Op.Code: Opcode.New };
        return shape;
    }

    private Shape ShapeOf(Call call, Shape most)
    {
        ShapeAnalysis callee = Callee(call);
        TouchesLanes |= callee.TouchesLanes;
        return most == Shape.Invariant && !callee.TouchesLanes ? Shape.Invariant : callee.Result;
    }

    private static Shape ShapeOf(Apply apply, Shape most)
    {
        string? fault = (apply.Op.Code, most) switch
        {
            (Opcode.New, >= Shape.Varying) => "this array's length differs by sample",
            (Opcode.Store, not Shape.LocalArray) => "vector code assigns only to the arrays that it makes",
            (Opcode.View or Opcode.Length or Opcode.Element or Opcode.Store, _) or (_, < Shape.InputArray) => null,
            _ => "vector code can use only the elements and the length of an array of samples",
        };
        return fault is null
            ? Apply.ShapeOf(apply.Op.Code, most)
            : throw new ObstacleException((apply.Op as MemberOp)?.Obstacle ?? new(apply.Source!.GetLocation(), fault));
    }
}
