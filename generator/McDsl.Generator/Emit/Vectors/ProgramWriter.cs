using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.VectorTypes;

namespace McDsl.Generator.Emit;

/// <summary>Writes a kernel's functions, after every pass, as its <see cref="VectorProgram"/>.</summary>
/// <param name="members">Where its fields and methods go.</param>
/// <param name="columns">The names of the inputs, in the order of their columns.</param>
internal sealed class ProgramWriter(KernelMembers members, List<string> columns)
{
    /// <summary>
    /// The most code to inline into one method. A method of 100 transcendental calls ran about as fast with any budget
    /// from 200 to 1,600; with none, it took 1.5 times as long on a processor without AVX-512.
    /// </summary>
    public const int InliningBudget = 400;

    private readonly Dictionary<Function, WrittenMethod> _written = [];

    public KernelMembers Members => members;

    public List<string> Columns => columns;

    public ScalarForms Scalars { get; } = new(members);

    /// <summary>The calls that are made lane by lane.</summary>
    public List<Obstacle> LaneCalls { get; } = [];

    /// <summary>Whether the loops read the mask of active lanes.</summary>
    public bool IsMasked { get; private set; }

    public bool HasLongLoops { get; set; }

    public int CarriedColumns { get; set; }

    public VectorProgram Write(IReadOnlyList<Function> outputs, bool endsInLikelihood)
    {
        List<(string Name, List<Code> Body)> loops = [];

        // A likelihood goes first, as it switches off the lanes that it rules out.
        int likelihood = endsInLikelihood ? outputs.Count - 1 : -1;
        foreach (int index in Enumerable.Range(0, outputs.Count).OrderBy(index => index != likelihood))
        {
            (Function output, string write) = (outputs[index], index == likelihood ? "WriteLogLikelihood" : "Write");
            string Store(Value result) => $"samples.{write}({Syntax.Number(index)}, {result.As(Shape.Varying).Text});";

            if (!output.IsStaged)
            {
                loops.Add(("Evaluate" + output.Name, CallWhole(output, Store)));
                continue;
            }

            var writer = new MethodWriter(this, output, Store);
            loops.AddRange(output.Body.Body.Select((stage, i) =>
                ($"{output.Name}Stage{Syntax.Number(i + 1)}", writer.WriteStage((Scope)stage))));
            IsMasked |= writer.UsesMask;
        }

        // Callers come before what they call, and stages in their order.
        int helpers = members.Methods.Count;
        List<Code> entry = loops.Count == 1 ? [ForEachVector(loops[0].Body)] : [.. loops.Select(AddLoop)];
        KernelMethod evaluate = new(
            loops.Count > outputs.Count
                ? "Each stage is a short loop, whose iterations the processor can overlap."
                : null,
            JitInlining.Never,
            $"protected override void Evaluate({Batch} batch)",
            [.. entry]);
        EquatableArray<KernelMethod> methods =
            [evaluate, .. members.Methods.Skip(helpers), .. members.Methods.Take(helpers).Reverse()];
        return new([.. members.Fields], methods, [.. members.HiddenFields], CarriedColumns, HasLongLoops);
    }

    public WrittenMethod MethodFor(Function function) => _written.TryGetValue(function, out WrittenMethod? method)
        ? method
        : _written[function] = new MethodWriter(this, function).Write();

    private static Code ForEachVector(List<Code> body) => new("foreach (var samples in batch)", [.. body]);

    private List<Code> CallWhole(Function output, Func<Value, string> store)
    {
        WrittenMethod method = MethodFor(output);
        IsMasked |= method.TakesMask;
        Code call = store(new(method.Call([], () => "samples.Active"), IrType.Double, output.Result));

        // Pinned code counts on having an active lane.
        return method.TakesMask ? [$"if (!{Lanes}.Any(samples.Active)) continue;", call] : [call];
    }

    private Code AddLoop((string Name, List<Code> Body) loop) => members.AddMethod(loop.Name, name =>
        new(null, JitInlining.Never, $"private void {name}({Batch} batch)", [ForEachVector(loop.Body)])) + "(batch);";
}
