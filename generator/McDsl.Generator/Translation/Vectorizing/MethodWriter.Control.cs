using McDsl.Generator.Emit;
using McDsl.Generator.Models;

namespace McDsl.Generator.Translation;

// Blocks and branches. Where lanes part ways, a region of code gets a mask of the lanes that are in it. Anything that
// is pinned runs only while its mask has a lane left.
internal sealed partial class MethodWriter
{
    private readonly List<Region> _regions = [new("active", function.Body.End)];
    private Value? _result;

    /// <summary>Whether some sample is sure to reach this point whenever the code runs.</summary>
    private bool IsReached => (isReached || !shapes.TouchesLanes) && _regions is [{ Departures: 0 }];

    private static IEnumerable<Expr> Conjuncts(Expr condition) =>
        condition is Apply { Rule.Opcode: Opcode.AndAlso } ? condition.Operands.SelectMany(Conjuncts) : [condition];

    private static string Any(string mask) => $"{Library.Lanes}.Any({mask})";

    private bool NeedsGuard(IEnumerable<Stmt> block) =>
        block.Any(shapes.IsPinned) || Costs.Sum(block.Select(step => step.Cost)) >= Costs.Heavy;

    private string Mask() => _regions[_regions.Count - 1].Use();

    private void WriteBody()
    {
        bool returns = function.ReturnType.Kind != Kind.Void;
        if (returns && shapes.IsDivergent(function.Body.End))
        {
            _result = new(NewName("result"), function.ReturnType, Shape.Varying);
            _code.Add("// Samples return at different times. Each then leaves 'active', and its result waits here.");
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
            if (region.Departures == departures || !NeedsGuard(block.Skip(i + 1)))
            {
                continue;
            }

            if (region == _regions[0])
            {
                _code.Add($"if (!{Any(Mask())}) return{(_result is null ? "" : " " + _result.Text)};");
                continue;
            }

            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            _code.Add(new($"if ({Any(Mask())})", Nested(() => WriteBlock([.. block.Skip(i + 1)]))));
            return;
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
            case Discard discard:
                WriteDiscard(discard.Value!);
                break;
            case Notice notice:
                WriteNotice(notice);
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
                _code.Add("// The model's own method takes over this sample, and throws for itself.");
                _code.Add($"{Library.Name("ScalarFallback")}.Throw();");
                break;
        }
    }

    // The scalar tests go first, as they seldom hold and then spare the vector ones.
    private void WriteNotice(Notice notice)
    {
        ILookup<bool, Value> parts = Conjuncts(notice.Value!).Select(part => Settle(Write(part)))
            .ToLookup(part => part.Shape == Shape.Varying);
        List<string> tests = [.. parts[false].Select(part => part.Within(Binding.Sum))];
        if (parts[true].Any() || !IsReached)
        {
            tests.Add(Any(string.Join(" & ", parts[true].Select(part => part.Within(Binding.Sum)).Prepend(Mask()))));
        }

        _code.Add($"if ({string.Join(" && ", tests)}) Notice({Library.Name("EstimateWarnings")}.{notice.Warning});");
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
        string name = Syntax.Pascal(condition.Name);
        bool hasOtherwise = branch.Otherwise.Count > 0;
        Region[] regions =
        [
            new(NewName("where" + name), null, branch.Then),
            .. hasOtherwise ? new Region[] { new(NewName("unless" + name), null, branch.Otherwise) } : [],
        ];
        string rest = hasOtherwise ? ", and the rest" : "";
        _code.AddRange(branch.Remark is null ? [] : [new Code($"// The samples where {branch.Remark}{rest}.")]);
        _code.Add($"var {regions[0].Mask} = {Mask()} & {condition.Within(Binding.Sum)};");
        _code.AddRange(hasOtherwise ? [new Code($"var {regions[1].Mask} = {Mask()} & ~{regions[0].Mask};")] : []);
        foreach (Region region in regions)
        {
            EquatableArray<Code> body = Nested(() => WriteBlock(region.Branch!), region);
            _code.AddRange(NeedsGuard(region.Branch!) ? [new Code($"if ({Any(region.Mask)})", body)] : body);
        }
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
}
