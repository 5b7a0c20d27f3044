using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>
/// Turns a kernel's functions into its <see cref="VectorProgram"/>, and keeps what its methods share.
/// </summary>
internal sealed partial class ProgramWriter
{
    /// <summary>
    /// The most code to inline into one method. A method of 100 transcendental calls ran about as fast with any budget
    /// from 200 to 1,600; with none, it took 1.5 times as long on a processor without AVX-512.
    /// </summary>
    public const int InliningBudget = 400;

    private const int MostMethods = 2000;

    // What a kernel inherits, and the parameters and locals that all its methods name alike.
    private static readonly HashSet<string> ReservedNames =
    [
        .. "Model ModelAt Outputs Reads ScratchArrays Traits CarriedColumns Prepare Evaluate Invoke Load".Split(' '),
        .. "Describe FindArray Equals GetHashCode GetType ToString Finalize MemberwiseClone ReferenceEquals".Split(' '),
        .. "Code FirstCode Changes Statics StaticFields InvokeEach".Split(' '),
        .. "HasLongLoops Notice StopIfAsked samples active batch lane".Split(' '),
    ];

    private readonly IReadOnlyList<ModelInput> _columns;
    private readonly Dictionary<(Function, string), ShapeAnalysis> _analyses = [];
    private readonly Dictionary<(ShapeAnalysis, string, bool), WrittenMethod> _written = [];
    private readonly Dictionary<string, string> _fieldOf = [];
    private readonly List<KernelField> _fields = [];
    private readonly List<KernelMethod> _methods = [];
    private readonly Dictionary<string, KernelMethod> _methodOf = [];
    private readonly HashSet<string> _locals = [];
    private readonly NameScope _members;
    private readonly ProgramReader _reader;

    /// <param name="kernel">The name of the kernel's class.</param>
    /// <param name="columns">The inputs, in the order of their columns.</param>
    /// <param name="reader">What read the functions.</param>
    public ProgramWriter(string kernel, IReadOnlyList<ModelInput> columns, ProgramReader reader)
    {
        (_columns, _reader) = (columns, reader);
        HashSet<string> given =
            [kernel, .. reader.Tables.Select(t => t.Name), .. reader.HiddenFields.Select(f => f.Method)];
        _members = new(name => given.Contains(name) || ReservedNames.Contains(name) || _locals.Contains(name));
    }

    /// <summary>The calls that are made lane by lane.</summary>
    public List<Obstacle> LaneCalls { get; } = [];

    /// <summary>Whether the loops read the mask of active lanes.</summary>
    public bool IsMasked { get; set; }

    public bool HasLongLoops { get; set; }

    public VectorProgram Write(IReadOnlyList<Function> outputs, bool endsInLikelihood)
    {
        int carried = 0;
        List<(Function Output, int Stage, List<Code> Body)> loops = [];

        // A likelihood goes first, as it switches off the lanes that it rules out.
        int likelihood = endsInLikelihood ? outputs.Count - 1 : -1;
        foreach (int index in Enumerable.Range(0, outputs.Count).OrderBy(index => index != likelihood))
        {
            (Function output, string write) = (outputs[index], index == likelihood ? "WriteLogLikelihood" : "Write");
            Code Store(Value result) => $"samples.{write}({Syntax.Number(index)}, {result.Text});";

            if (Flattener.Flatten(output) is { } flat)
            {
                var writer = new MethodWriter(this, flat, Analyze(flat, []), isReached: true);
                loops.AddRange(writer.WriteStages(Store).Select((body, stage) => (output, stage + 1, body)));
                carried = Math.Max(carried, writer.CarriedColumns);
            }
            else
            {
                loops.Add((output, 0, CallWhole(output, Store)));
            }
        }

        // Callers come before what they call, and stages in their order.
        _methods.Reverse();
        int helpers = _methods.Count;
        List<Code> entry = loops.Count == 1 ? [ForEachVector(loops[0].Body)] : [.. loops.Select(AddLoop)];
        KernelMethod evaluate = new(
            loops.Count > outputs.Count
                ? "Each stage is a short loop, whose iterations the processor can overlap."
                : null,
            Inlining.Never,
            $"protected override void Evaluate({Library.Batch} batch)",
            [.. entry]);
        EquatableArray<KernelMethod> methods = [evaluate, .. _methods.Skip(helpers), .. _methods.Take(helpers)];
        return new([.. _reader.Tables, .. _fields], methods, [.. _reader.HiddenFields], carried, HasLongLoops);
    }

    public int ColumnOf(ModelInput input) => _columns.TakeWhile(other => other != input).Count();

    public NameScope NewLocalScope() =>
        new(name => ReservedNames.Contains(name) || (_members.Contains(name) && !_locals.Contains(name)));

    public void NoteLocal(string name) => _locals.Add(name.TrimStart('@'));

    /// <summary>Adds a field. Those that are set to one value at the start of each run are one field.</summary>
    public string Field(string type, string name, string value, FieldLife life = FieldLife.Run)
    {
        if (life != FieldLife.Run || !_fieldOf.TryGetValue(value, out string? field))
        {
            _fieldOf[value] = field = _members.Take("_" + Syntax.Camel(name.TrimStart('_')));
            _fields.Add(new(type, field, value, life));
        }

        return field;
    }

    public string AddMethod(string name, Func<string, KernelMethod> write, SyntaxNode source)
    {
        name = _members.Take(name);
        _methods.Add(_methodOf[name] = write(name));
        return _methods.Count <= MostMethods
            ? name
            : throw new ObstacleException(
                source.GetLocation(), $"its vector code would need over {MostMethods} methods");
    }

    /// <summary>
    /// The method for a call. Array inputs, invariants and values that no vector can hold are built into it, so it is
    /// shared only by calls that pass the same of the first and none of the others.
    /// </summary>
    public WrittenMethod MethodFor(
        Function function, ShapeAnalysis shapes, IReadOnlyList<Value> arguments, bool isReached)
    {
        isReached &= function is { CallSites: <= 1, HasNotices: true };
        string arrays = string.Join(",", arguments.Where(a => a.Shape == Shape.InputArray).Select(a => a.Text));
        var key = (shapes, arrays, isReached);
        bool isShared = function.Parameters.All(parameter => shapes[parameter] != Shape.Invariant)
            && arguments.All(argument => argument.Operands is null);
        if (!isShared || !_written.TryGetValue(key, out WrittenMethod? method))
        {
            _written[key] = method = new MethodWriter(this, function, shapes, isReached).Write(arguments);
        }

        return method;
    }

    private static Code ForEachVector(List<Code> body) => new("foreach (var samples in batch)", [.. body]);

    private List<Code> CallWhole(Function output, Func<Value, Code> store)
    {
        ShapeAnalysis shapes = Analyze(output, []);
        WrittenMethod method = MethodFor(output, shapes, [], isReached: true);
        IsMasked |= method.TakesMask;
        var result = new Value(method.Call([], () => "samples.Active"), ScalarType.Double, shapes.Result);
        Code call = store(result.Broadcast());

        // Pinned code counts on having an active lane.
        return method.TakesMask ? [$"if (!{Library.Lanes}.Any(samples.Active)) continue;", call] : [call];
    }

    private Code AddLoop((Function Output, int Stage, List<Code> Body) loop)
    {
        string name = loop.Stage == 0
            ? "Evaluate" + loop.Output.Name
            : $"{loop.Output.Name}Stage{Syntax.Number(loop.Stage)}";
        KernelMethod Write(string taken) =>
            new(null, Inlining.Never, $"private void {taken}({Library.Batch} batch)", [ForEachVector(loop.Body)]);

        return AddMethod(name, Write, loop.Output.Source) + "(batch);";
    }

    private ShapeAnalysis Analyze(Function function, Shape[] arguments)
    {
        (Function, string) key = (function, string.Join(",", arguments));
        if (!_analyses.TryGetValue(key, out ShapeAnalysis? analysis))
        {
            _analyses[key] = analysis = _analyses.Count < 4 * MostMethods
                ? new(function, arguments, Analyze)
                : throw new ObstacleException(function.Source.GetLocation(), "its helpers are called in too many ways");
        }

        return analysis;
    }
}
