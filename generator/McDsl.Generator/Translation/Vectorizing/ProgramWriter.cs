using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>Turns a kernel's functions into its <see cref="VectorProgram"/>, and keeps what its methods share.</summary>
internal sealed partial class ProgramWriter
{
    /// <summary>
    /// The most code to inline into one method. Past about twice this, the JIT stops inlining and vector code gets many
    /// times slower.
    /// </summary>
    public const int InliningBudget = 400;

    private const int MostMethods = 2000;

    private static readonly HashSet<string> InheritedNames =
    [
        .. "Model ModelAt Outputs Reads ScratchArrays Traits CarriedColumns Prepare Evaluate Invoke Load Describe FindArray".Split(' '),
        .. "Equals GetHashCode GetType ToString Finalize MemberwiseClone ReferenceEquals samples active batch lane".Split(' '),
    ];

    private readonly IReadOnlyList<ModelInput> _columns;
    private readonly Dictionary<(Function, string), ShapeAnalysis> _analyses = [];
    private readonly Dictionary<ShapeAnalysis, WrittenMethod> _written = [];
    private readonly Dictionary<string, string> _fieldOf = [];
    private readonly List<KernelField> _fields = [];
    private readonly List<KernelMethod> _methods = [];
    private readonly Dictionary<string, KernelMethod> _methodOf = [];
    private readonly HashSet<string> _locals = [];
    private readonly NameScope _members;

    /// <param name="kernel">The name of the kernel's class.</param>
    /// <param name="columns">The inputs, in the order of their columns.</param>
    /// <param name="reader">What read the functions.</param>
    public ProgramWriter(string kernel, IReadOnlyList<ModelInput> columns, ProgramReader reader)
    {
        _columns = columns;
        _members = new(name => name == kernel || InheritedNames.Contains(name) || _locals.Contains(name));
        foreach (KeyValuePair<string, (string Type, string Field)> table in reader.Tables)
        {
            _fields.Add(new(table.Value.Type, _members.Take(table.Value.Field), table.Key.Substring(table.Key.IndexOf(')') + 1), IsStatic: true));
        }
    }

    /// <summary>The calls that are made lane by lane.</summary>
    public List<Obstacle> LaneCalls { get; } = [];

    /// <summary>Whether the loops read the mask of active lanes.</summary>
    public bool IsMasked { get; set; }

    public VectorProgram Write(IReadOnlyList<Function> outputs)
    {
        int carried = 0;
        List<(Function Output, List<Code> Body)> loops = [];
        foreach ((Function output, int index) in outputs.Select((output, index) => (output, index)))
        {
            Code Store(Value result) => $"samples.Write({Syntax.Number(index)}, {result.Text});";

            if (Flattener.Flatten(output) is { } flat)
            {
                var writer = new MethodWriter(this, flat, Analyze(flat, []));
                loops.AddRange(writer.WriteStages(Store).Select(stage => (output, stage)));
                carried = Math.Max(carried, writer.CarriedColumns);
            }
            else
            {
                loops.Add((output, CallWhole(output, Store)));
            }
        }

        // Callers come before what they call, and stages in their order.
        _methods.Reverse();
        int helpers = _methods.Count;
        List<Code> entry = loops.Count == 1 ? [ForEachVector(loops[0].Body)] : [.. loops.Select(AddStage)];
        KernelMethod evaluate = new(null, Inlining.Never, $"protected override void Evaluate({Library.Batch} batch)", [.. entry]);
        return new([.. _fields], [evaluate, .. _methods.Skip(helpers), .. _methods.Take(helpers)], carried);
    }

    public int ColumnOf(ModelInput input) => _columns.TakeWhile(other => other != input).Count();

    public NameScope NewLocalScope() => new(name => InheritedNames.Contains(name) || _members.Contains(name) && !_locals.Contains(name));

    public void NoteLocal(string name) => _locals.Add(name.TrimStart('@'));

    /// <summary>A field that is set at the start of each run. Fields with the same value are one, unless they are reset.</summary>
    public string Field(string type, string name, string value, bool isReset = false)
    {
        if (isReset || !_fieldOf.TryGetValue(value, out string? field))
        {
            _fieldOf[value] = field = _members.Take("_" + Syntax.Camel(name.TrimStart('_')));
            _fields.Add(new(type, field, value));
        }

        return field;
    }

    public string AddMethod(string name, Func<string, KernelMethod> write, SyntaxNode source)
    {
        name = _members.Take(name);
        _methods.Add(_methodOf[name] = write(name));
        return _methods.Count <= MostMethods
            ? name
            : throw new ObstacleException(new Obstacle(source.GetLocation(), $"its vector code would need more than {MostMethods} methods"));
    }

    /// <summary>The method for a call. Invariant arguments are built into it, so only a method without any is shared.</summary>
    public WrittenMethod MethodFor(Function function, ShapeAnalysis shapes, IReadOnlyList<Value> arguments)
    {
        if (function.Parameters.Any(parameter => shapes[parameter] == Shape.Invariant) || !_written.TryGetValue(shapes, out WrittenMethod? method))
        {
            _written[shapes] = method = new MethodWriter(this, function, shapes).Write(arguments);
        }

        return method;
    }

    private static Code ForEachVector(List<Code> body) => new("foreach (var samples in batch)", [.. body]);

    private List<Code> CallWhole(Function output, Func<Value, Code> store)
    {
        ShapeAnalysis shapes = Analyze(output, []);
        WrittenMethod method = MethodFor(output, shapes, []);
        IsMasked |= method.TakesMask;
        Code call = store(new Value(method.Call([], () => "samples.Active"), ScalarType.Double, shapes.Result).Broadcast());

        // Pinned code counts on having an active lane.
        return method.TakesMask ? [$"if (!{Library.Lanes}.Any(samples.Active)) continue;", call] : [call];
    }

    private Code AddStage((Function Output, List<Code> Body) stage, int index) => AddMethod(
        "Stage" + Syntax.Number(index + 1),
        name => new($"Part of {stage.Output.Name}.", Inlining.Never, $"private void {name}({Library.Batch} batch)", [ForEachVector(stage.Body)]),
        stage.Output.Source) + "(batch);";

    private ShapeAnalysis Analyze(Function function, Shape[] arguments)
    {
        (Function, string) key = (function, string.Join(",", arguments));
        if (!_analyses.TryGetValue(key, out ShapeAnalysis? analysis))
        {
            _analyses[key] = analysis = _analyses.Count < 4 * MostMethods
                ? new(function, arguments, Analyze)
                : throw new ObstacleException(new Obstacle(function.Source.GetLocation(), "its helpers are called in too many ways"));
        }

        return analysis;
    }
}
