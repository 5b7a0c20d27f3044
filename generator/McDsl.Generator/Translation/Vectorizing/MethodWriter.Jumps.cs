using McDsl.Generator.Emit;
using McDsl.Generator.Models;

namespace McDsl.Generator.Translation;

// Loops and jumps. A jump that only some lanes take removes them from masks; one that all take is a real jump.
internal sealed partial class MethodWriter
{
    // How all lanes go to a label at once.
    private readonly Dictionary<Label, Func<string>> _jumps = [];

    private static bool CallsNotices(Expr value) =>
        value is Call { Function.HasNotices: true } || value.Operands.Any(CallsNotices);

    private void WriteLoop(Loop loop)
    {
        EquatableArray<Code> start = Nested(() => WriteBlock(loop.Start));
        bool startsInHeader = start is [{ Block: null } only] && loop.Start is [Declare] && only.Text.Length < 60;
        _code.AddRange(startsInHeader ? [] : start);
        Region? own =
            OpenRegion(loop.End, "// Samples leave this loop at different times, so it runs until the last has.");
        Region region = own ?? _regions[_regions.Count - 1];
        _jumps[loop.End] = () => "break;";

        (string test, string steps) = ("", "");
        EquatableArray<Code> body = Nested(() => (test, steps) = WriteIteration(loop, region), own);
        string header = startsInHeader || steps.Length > 0
            ? $"for ({(startsInHeader ? start[0].Text : ";")} {test}; {steps})"
            : $"while ({(test.Length == 0 ? "true" : test)})";
        _code.Add(new(header, body));
    }

    /// <summary>Writes a loop's body, and returns the test and the steps that go in its header.</summary>
    private (string Test, string Steps) WriteIteration(Loop loop, Region region)
    {
        WriteBlock(loop.Head);
        Value? condition = loop.Value is null ? null : Settle(Write(loop.Value));
        bool testVaries = condition?.Shape == Shape.Varying;
        if (testVaries)
        {
            _code.Add($"{Mask()} &= {condition!.Text};");
            _code.Add($"if (!{Any(Mask())}) break;");
        }
        else if (loop.Head.Count > 0)
        {
            _code.Add($"if (!{condition!.Within(Binding.Primary)}) break;");
            condition = null;
        }

        if (loop.IsLong)
        {
            _code.Add($"StopIfAsked(samples, {Mask()});");
            (_usesSamples, program.HasLongLoops) = (true, true);
        }

        // The step goes in the header if it can, where a plain continue still reaches it.
        int departures = region.Departures;
        bool stepsInHeader = !NeedsGuard(loop.Step) && loop.Step.All(statement => statement is Assign);
        WriteScope(loop.Body, stepsInHeader ? () => "continue;" : null);
        bool mayBeEmpty = region.Departures > departures;
        EquatableArray<Code> step = Nested(() => WriteBlock(loop.Step));
        _code.AddRange(stepsInHeader ? [] : mayBeEmpty ? [new Code($"if ({Any(Mask())})", step)] : step);

        bool testsMask = region.Departures > departures
            && (!testVaries || loop.Value!.IsPinned || loop.Head.Any(shapes.IsPinned) || CallsNotices(loop.Value));
        List<string> tests = testsMask ? [Any(Mask())] : [];
        tests.AddRange(
            condition is null || testVaries ? [] : [condition.Within(testsMask ? Binding.Sum : Binding.Loose)]);
        IEnumerable<string> steps = stepsInHeader ? step.Select(code => code.Text.TrimEnd(';')) : [];
        return (string.Join(" && ", tests), string.Join(", ", steps));
    }

    /// <summary>Declares the mask of the lanes that have yet to reach a label, if they may not all at once.</summary>
    private Region? OpenRegion(Label end, string? comment = null)
    {
        if (!shapes.IsDivergent(end))
        {
            return null;
        }

        var region = new Region(NewName(end.Name), end);
        _code.AddRange(comment is null ? [] : [new Code(comment)]);
        _code.Add($"var {region.Mask} = {Mask()};");
        return region;
    }

    /// <param name="scope">The statements.</param>
    /// <param name="jump">How all lanes leave it at once, if there is a better way than a goto.</param>
    private void WriteScope(Scope scope, Func<string>? jump)
    {
        _code.AddRange(scope.Remark is null ? [] : [new Code($"// {scope.Remark}, written out in place.")]);
        Region? own = OpenRegion(scope.End);
        string? label = null;
        _jumps[scope.End] = jump ?? (() => $"goto {label ??= NewName("done")};");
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
            _code.Add(!isReturn ? _jumps[exit.Target]() : returned is null ? "return;" : $"return {returned};");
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
}
