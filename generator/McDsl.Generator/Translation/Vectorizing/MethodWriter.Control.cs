using McDsl.Generator.Emit;
using McDsl.Generator.Models;

namespace McDsl.Generator.Translation;

// Control flow. Where lanes part ways, a region of code gets a mask of the lanes that are in it, and a jump removes
// lanes from masks. Anything that is pinned runs only while its mask has a lane left.
internal sealed partial class MethodWriter
{
    private readonly List<Region> _regions = [new("active", function.Body.End)];
    private readonly Dictionary<Label, Jump> _jumps = [];
    private Value? _result;

    private static string Any(string mask) => $"{Library.Lanes}.Any({mask})";

    private static bool NeedsGuard(IEnumerable<Stmt> block) =>
        block.Any(statement => statement.IsPinned) || Costs.Sum(block.Select(statement => statement.Cost)) >= Costs.Heavy;

    private string Mask() => _regions[_regions.Count - 1].Use();

    private void WriteBody()
    {
        bool returns = function.ReturnType.Kind != Kind.Void;
        if (returns && shapes.IsDivergent(function.Body.End))
        {
            _result = new(NewName("result"), function.ReturnType, Shape.Varying);
            _code.Add($"{_result.TypeName} {_result.Text} = default;");
        }

        WriteBlock(function.Body.Body);
        if (returns && !(_code.LastOrDefault()?.Text.StartsWith("return", StringComparison.Ordinal) ?? false))
        {
            _code.Add($"return {_result?.Text ?? "default"};");
        }
    }

    private EquatableArray<Code> Nested(Action write, Region? region = null)
    {
        List<Code> outer = _code, inner = _code = [];
        _regions.AddRange(region is null ? [] : [region]);
        write();
        _regions.Remove(region!);
        _code = outer;
        return [.. inner];
    }

    private void WriteBlock(List<Stmt> block)
    {
        Region region = _regions[_regions.Count - 1];
        for (int i = 0; i < block.Count; i++)
        {
            int departures = region.Departures;
            WriteStatement(block[i], isLastOfBranch: i == block.Count - 1 && region.Branch == block);
            if (region.Departures > departures && block.GetRange(i + 1, block.Count - i - 1) is var rest && NeedsGuard(rest))
            {
                System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
                _code.Add(new($"if ({Any(Mask())})", Nested(() => WriteBlock(rest))));
                return;
            }
        }
    }

    private void WriteStatement(Stmt statement, bool isLastOfBranch)
    {
        switch (statement)
        {
            case Declare declaration:
                WriteDeclaration(declaration);
                break;
            case Assign assignment:
                WriteAssignment(assignment);
                break;
            case Discard { Value: { } value }:
                _code.Add($"{(value.Type.Kind == Kind.Void ? "" : "_ = ")}{Write(value).Text};");
                break;
            case If branch:
                WriteIf(branch);
                break;
            case Loop loop:
                WriteLoop(loop);
                break;
            case Scope scope:
                WriteScope(scope, jump: null);
                break;
            case Exit exit:
                WriteExit(exit, isLastOfBranch);
                break;
            case Fail:
                _code.Add($"{Library.Name("ScalarFallback")}.Throw();");
                break;
        }
    }

    private void WriteIf(If branch)
    {
        Value condition = Settle(Write(branch.Value!));
        if (condition.Shape != Shape.Varying)
        {
            _code.Add(new($"if ({condition.Text})", Nested(() => WriteBlock(branch.Then))));
            EquatableArray<Code> otherwise = Nested(() => WriteBlock(branch.Otherwise));
            _code.AddRange(otherwise.Count == 0 ? [] : [new Code("else", otherwise)]);
            return;
        }

        // Both masks come first, as either branch may change what the condition reads.
        Region then = new(NewName("taken"), null, branch.Then), other = new(NewName("notTaken"), null, branch.Otherwise);
        _code.Add($"var {then.Mask} = {Mask()} & {condition.Within(Binding.Sum)};");
        _code.AddRange(branch.Otherwise.Count == 0 ? [] : [new Code($"var {other.Mask} = {Mask()} & ~{then.Mask};")]);
        foreach (Region region in new[] { then, other })
        {
            EquatableArray<Code> body = Nested(() => WriteBlock(region.Branch!), region);
            _code.AddRange(NeedsGuard(region.Branch!) ? [new Code($"if ({Any(region.Mask)})", body)] : body);
        }
    }

    private void WriteLoop(Loop loop)
    {
        EquatableArray<Code> start = Nested(() => WriteBlock(loop.Start));
        bool startsInHeader = start is [{ Block: null } only] && loop.Start is [Declare] && only.Text.Length < 60;
        _code.AddRange(startsInHeader ? [] : start);
        Region? own = shapes.IsDivergent(loop.End) ? new(NewName(loop.End.Name), loop.End) : null;
        _code.AddRange(own is null ? [] : [new Code($"var {own.Mask} = {Mask()};")]);
        Region region = own ?? _regions[_regions.Count - 1];
        _jumps[loop.End] = new("break;");

        List<string> tests = [];
        string steps = "";
        EquatableArray<Code> body = Nested(
            () =>
            {
                Value? condition = loop.Value is null ? null : Settle(Write(loop.Value));
                if (condition?.Shape == Shape.Varying)
                {
                    _code.Add($"{Mask()} &= {condition.Text};");
                    _code.Add($"if (!{Any(Mask())}) break;");
                }

                // The step goes in the header if it can, where a plain continue still reaches it.
                int departures = region.Departures;
                bool stepsInHeader = !NeedsGuard(loop.Step) && loop.Step.All(statement => statement is Assign);
                WriteScope(loop.Body, stepsInHeader ? new("continue;") : null);
                bool mayBeEmpty = region.Departures > departures;
                EquatableArray<Code> step = Nested(() => WriteBlock(loop.Step));
                steps = stepsInHeader ? string.Join(", ", step.Select(code => code.Text.TrimEnd(';'))) : "";
                _code.AddRange(stepsInHeader ? [] : mayBeEmpty ? [new Code($"if ({Any(Mask())})", step)] : step);

                bool testsMask = region.Departures > departures && (condition?.Shape != Shape.Varying || loop.Value!.IsPinned);
                tests.AddRange(testsMask ? [Any(Mask())] : []);
                tests.AddRange(condition is { Shape: not Shape.Varying } ? [condition.Within(testsMask ? Binding.Sum : Binding.Loose)] : []);
            },
            own);
        string test = string.Join(" && ", tests), first = startsInHeader ? start[0].Text : ";";
        _code.Add(new(startsInHeader || steps.Length > 0 ? $"for ({first} {test}; {steps})" : $"while ({(tests.Count == 0 ? "true" : test)})", body));
    }

    /// <param name="scope">The statements.</param>
    /// <param name="jump">How all lanes leave it at once, if there is a better way than a goto.</param>
    private void WriteScope(Scope scope, Jump? jump)
    {
        Region? own = shapes.IsDivergent(scope.End) ? new(NewName(scope.End.Name), scope.End) : null;
        _code.AddRange(own is null ? [] : [new Code($"var {own.Mask} = {Mask()};")]);
        string? label = null;
        _jumps[scope.End] = jump ?? new(() => $"goto {label ??= NewName("done")};");
        EquatableArray<Code> body = Nested(() => WriteBlock(scope.Body), own);
        _code.AddRange(label is null ? body : [new Code("", body), $"{label}:;"]);
    }

    private void WriteExit(Exit exit, bool isLastOfBranch)
    {
        bool isReturn = exit.Target == function.Body.End;
        Value? value = exit.Value is null ? null : Shaped(Write(exit.Value), shapes.Result);
        string? returned = value is not null && _result is not null ? Blend(value, _result) : value?.Text;
        int target = _regions.FindIndex(region => region.End == exit.Target), innermost = _regions.Count - 1;
        if (target < 0 || target == innermost)
        {
            _code.Add(!isReturn ? _jumps[exit.Target].Spell() : returned is null ? "return;" : $"return {returned};");
            return;
        }

        _code.AddRange(returned is null ? [] : [new Code($"{_result!.Text} = {returned};")]);
        for (int i = target; i < innermost; i++)
        {
            _code.Add($"{_regions[i].Use()} &= ~{Mask()};");
            _regions[i].Departures++;
        }

        _code.AddRange(isLastOfBranch ? [] : [new Code($"{Mask()} = default;")]);
        _regions[innermost].Departures++;
    }

    /// <summary>Code that has a mask of its own: a branch on a vector, or the way to a divergent label.</summary>
    private sealed class Region(string mask, Label? end, List<Stmt>? branch = null)
    {
        public string Mask => mask;

        public Label? End => end;

        public List<Stmt>? Branch => branch;

        public bool IsUsed { get; private set; }

        /// <summary>How many of the jumps written so far take lanes out of it.</summary>
        public int Departures { get; set; }

        public string Use()
        {
            IsUsed = true;
            return mask;
        }
    }

    private sealed record Jump(Func<string> Spell)
    {
        public Jump(string text)
            : this(() => text)
        {
        }
    }
}
