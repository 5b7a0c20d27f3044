using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Turns control flow that differs by sample into masks. Where lanes part ways, a region of code gets a mask of the
/// lanes that are in it, and a jump that only some lanes take removes them from masks. Anything that is pinned runs
/// only while its mask has a lane left. Every branch, loop and jump that remains is taken by all lanes at once.
/// </summary>
/// <param name="done">The functions that have their masks.</param>
/// <param name="function">The one to give them to.</param>
/// <param name="isReached">Whether every sample calls it.</param>
internal sealed class Masking(Dictionary<(Function, bool), Function> done, Function function, bool isReached) : Rewriter
{
    private readonly List<Region> _regions = [];
    private Variable? _result;

    private Region Innermost => _regions[^1];

    /// <summary>Whether some sample is sure to reach this point whenever the code runs.</summary>
    private bool IsReached => (isReached || !function.TouchesLanes) && _regions is [{ Departures: 0 }];

    public static List<Function> Run(List<Function> outputs)
    {
        Dictionary<(Function, bool), Function> done = [];
        return outputs.ConvertAll(output => Masked(done, output, isReached: true));
    }

    protected override Function Transform(Function function)
    {
        _regions.Add(NewRegion("active", function.Body.End));
        List<Stmt> body = Block(() =>
        {
            if (function.Body.End.IsDivergent && function.ReturnType.Kind != Kind.Void)
            {
                Add(new Comment(
                    "Samples return at different times. Each then leaves 'active', and its result waits here."));
                _result = new("result", function.ReturnType, function.Source) { Shape = Shape.Varying };
                Add(new Declare(_result, null));
            }

            AddBlock(function.Body.Body);
            Statements.AddRange(_result is null || Statements[^1] is Exit ? [] : [Return()]);
        });
        return function with { Body = new(body, function.Body.End), Mask = Innermost.Mask.Variable };
    }

    protected override Expr Rewrite(Call call) =>
        new Call(Masked(done, call.Function, IsReached), call.Source!, Array.ConvertAll(call.Operands, Rewrite));

    protected override void Add(Stmt statement)
    {
        statement.Mask ??= Innermost.Mask.Variable;
        base.Add(statement);
    }

    protected override void Visit(Stmt statement)
    {
        switch (statement)
        {
            case Assign { IsPartial: true, Variable: var variable }:
                Add(new Assign(variable, Blend(Rewrite(statement.Value!), variable)));
                break;
            case Notice notice:
                AddNotice(notice);
                break;
            case If { Value.Shape: Shape.Varying } branch:
                AddBranches(branch);
                break;
            case If branch:
                Expr condition = Rewrite(branch.Value!);
                Add(new If(condition, Nested(branch.Then), Nested(branch.Otherwise)) { Remark = branch.Remark });
                break;
            case Loop loop:
                AddLoop(loop);
                break;
            case Scope scope:
                Statements.AddRange(
                    scope.Remark is null ? [] : [new Comment($"{scope.Remark}, written out in place.")]);
                Add(new Scope(Nested(scope.Body, Open(scope.End)), scope.End));
                break;
            case Exit exit:
                AddExit(exit);
                break;
            default:
                base.Visit(statement);
                break;
        }
    }

    // Knowing that it is reached only spares a notice its mask, which is not worth a second copy.
    private static Function Masked(Dictionary<(Function, bool), Function> done, Function function, bool isReached)
    {
        isReached &= (function.CallSites <= 1 || function.IsStaged) && function.Body.Has(Traits.Notices);
        return done.TryGetValue((function, isReached), out Function? known)
            ? known
            : done[(function, isReached)] = new Masking(done, function, isReached).Transform(function);
    }

    private static bool NeedsGuard(IEnumerable<Stmt> block) =>
        block.Any(statement => statement.IsPinned) || Costs.Sum(block.Select(step => step.Cost)) >= Costs.Heavy;

    private Apply Lanes(Opcode code, params Expr[] masks) =>
        new(new(code) { Cost = 0 }, IrType.Bool, function.Source, masks);

    private Apply Any() => Lanes(Opcode.Any, Innermost.Mask);

    /// <summary>A value in the active lanes, and what a variable has in the rest.</summary>
    private Apply Blend(Expr active, Variable rest) => new(
        new(Opcode.Choice) { Cost = 0 }, rest.Type, function.Source, Innermost.Mask, active, new VariableRead(rest));

    private Exit Return() => new(function.Body.End, _result is null ? null : new VariableRead(_result));

    private void ExitUnless(Expr condition, Exit exit) => Add(new If(Lanes(Opcode.Not, condition), [exit], []));

    private Region NewRegion(string name, Label? end, List<Stmt>? branch = null) =>
        new(new(new Variable(name, IrType.Bool, function.Source) { Shape = Shape.Varying }), end, branch);

    /// <summary>Declares the mask of the lanes that have yet to reach a label, if they may not all at once.</summary>
    private Region? Open(Label end, string? comment = null)
    {
        Region? region = end.IsDivergent ? NewRegion(end.Name, end) : null;
        Statements.AddRange(region is null || comment is null ? [] : [new Comment(comment)]);
        Statements.AddRange(region is null ? [] : [new Declare(region.Mask.Variable, Innermost.Mask)]);
        return region;
    }

    private List<Stmt> Nested(List<Stmt> block, Region? region = null) => Nested(() => AddBlock(block), region);

    private List<Stmt> Nested(Action add, Region? region)
    {
        _regions.AddRange(region is null ? [] : [region]);
        List<Stmt> block = Block(add);
        _regions.Remove(region!);
        return block;
    }

    private void AddBlock(List<Stmt> block)
    {
        for (int i = 0; i < block.Count; i++)
        {
            int departures = Innermost.Departures;
            Visit(block[i]);
            if (Innermost.Departures == departures || !NeedsGuard(block.Skip(i + 1)))
            {
                continue;
            }

            if (_regions.Count > 1)
            {
                Add(new If(Any(), Nested([.. block.Skip(i + 1)]), []));
                return;
            }

            ExitUnless(Any(), Return());
        }
    }

    // The scalar tests go first, as they seldom hold and then spare the vector ones.
    private void AddNotice(Notice notice)
    {
        ILookup<bool, Expr> parts = Rewrite(notice.Value!).Conjuncts().ToLookup(part => part.Shape == Shape.Varying);
        IEnumerable<Expr> tests = parts[true].Any() || !IsReached
            ? parts[false].Append(Lanes(Opcode.Any, Lanes(Opcode.Within, [Innermost.Mask, .. parts[true]])))
            : parts[false];
        Add(new Notice(notice.Warning, tests.Aggregate((all, next) => Lanes(Opcode.AndAlso, all, next))));
    }

    private void AddBranches(If branch)
    {
        // Both masks come first, as either branch may change what the condition reads.
        string name = Syntax.Pascal(Naming.Of(branch.Value!));
        Region then = NewRegion("where" + name, null, branch.Then);
        Region? otherwise = branch.Otherwise.Count > 0 ? NewRegion("unless" + name, null, branch.Otherwise) : null;
        string rest = otherwise is null ? "" : ", and the rest";
        Statements.AddRange(branch.Remark is null ? [] : [new Comment($"The samples where {branch.Remark}{rest}.")]);
        Add(new Declare(then.Mask.Variable, Lanes(Opcode.Within, Innermost.Mask, Rewrite(branch.Value!))));
        if (otherwise is not null)
        {
            Add(new Declare(otherwise.Mask.Variable, Lanes(Opcode.Without, Innermost.Mask, then.Mask)));
        }

        foreach (Region region in otherwise is null ? [then] : new[] { then, otherwise })
        {
            List<Stmt> body = Nested(region.Branch!, region);
            Statements.AddRange(NeedsGuard(region.Branch!) ? [new If(Lanes(Opcode.Any, region.Mask), body, [])] : body);
        }
    }

    /// <summary>The loop that it adds has no head, and only a lone declaration and plain steps stay apart.</summary>
    private void AddLoop(Loop loop)
    {
        List<Stmt> start = Nested(loop.Start), step = [];
        Statements.AddRange(start is [Declare] ? [] : start);
        Region? own = Open(loop.End, "Samples leave this loop at different times, so it runs until the last has.");
        bool stepsApart = !NeedsGuard(loop.Step) && loop.Step.TrueForAll(statement => statement is Assign);
        Expr? condition = null;
        List<Stmt> body = Nested(
            () =>
            {
                condition = AddTest(loop);
                int departures = Innermost.Departures;
                List<Stmt> iteration = Nested(loop.Body.Body, Open(loop.Body.End));
                bool mayBeEmpty = Innermost.Departures > departures;
                step = Nested(loop.Step);
                Statements.AddRange(stepsApart ? iteration : [new Scope(iteration, loop.Body.End)]);
                Statements.AddRange(stepsApart ? [] : mayBeEmpty ? [new If(Any(), step, [])] : step);

                // A test that is a vector already ends a loop that has no lanes, if it is safe to run without any.
                bool testsLanes = loop.Value is { Shape: Shape.Varying } test
                    && !test.Has(Traits.Pinned | Traits.Notices) && !loop.Head.Exists(check => check.IsPinned);
                if (Innermost.Departures > departures && !testsLanes)
                {
                    condition = condition is null ? Any() : Lanes(Opcode.AndAlso, Any(), condition);
                }
            },
            own);
        Scope scope = new(body, stepsApart ? loop.Body.End : new("iterating"));
        Add(new Loop(start is [Declare] ? start : [], [], condition, scope, stepsApart ? step : [], loop.End)
        {
            Mask = own?.Mask.Variable,
        });
    }

    /// <summary>Adds what begins each iteration. Returns the condition if that can stay the loop's own.</summary>
    private Expr? AddTest(Loop loop)
    {
        AddBlock(loop.Head);
        Expr? condition = loop.Value is null ? null : Rewrite(loop.Value);
        bool varies = condition?.Shape == Shape.Varying;
        if (varies)
        {
            Add(new Assign(Innermost.Mask.Variable, Lanes(Opcode.Within, Innermost.Mask, condition!)));
        }

        if (varies || loop.Head.Count > 0)
        {
            ExitUnless(varies ? Any() : condition!, new(loop.End));
            condition = null;
        }

        if (loop.IsLong)
        {
            Add(new Poll());
        }

        return condition;
    }

    private void AddExit(Exit exit)
    {
        Expr? value = exit.Value is null ? null : Rewrite(exit.Value);
        value = value is null || _result is null ? value : Blend(value, _result);
        int target = _regions.FindIndex(region => region.End == exit.Target);
        if (target < 0 || _regions[target] == Innermost)
        {
            Add(new Exit(exit.Target, value));
            return;
        }

        if (value is not null)
        {
            Add(new Assign(_result!, value));
        }

        foreach (Region left in _regions.Skip(target))
        {
            left.Departures++;
            if (left != Innermost || left.Branch?[^1] != exit)
            {
                Expr rest =
                    left == Innermost ? Literal.Default(IrType.Bool) : Lanes(Opcode.Without, left.Mask, Innermost.Mask);
                Add(new Assign(left.Mask.Variable, rest));
            }
        }
    }

    /// <summary>Code that has a mask of its own: a branch on a vector, or the way to a divergent label.</summary>
    private sealed class Region(VariableRead mask, Label? end, List<Stmt>? branch)
    {
        public VariableRead Mask => mask;

        public Label? End => end;

        public List<Stmt>? Branch => branch;

        /// <summary>How many of the jumps so far take lanes out of it.</summary>
        public int Departures { get; set; }
    }
}
