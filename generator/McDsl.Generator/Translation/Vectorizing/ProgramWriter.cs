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
    public bool IsMasked { get; private set; }

    public VectorProgram Write(IReadOnlyList<Function> outputs)
    {
        List<Code> loops = [];
        for (int i = 0; i < outputs.Count; i++)
        {
            ShapeAnalysis shapes = Analyze(outputs[i], []);
            WrittenMethod method = MethodFor(outputs[i], shapes, []);
            IsMasked |= method.TakesMask;
            Value result = new Value(method.Call([], () => "samples.Active"), ScalarType.Double, shapes.Result).Broadcast();
            loops.Add($"samples.Write({Syntax.Number(i)}, {result.Text});");
        }

        // Pinned code counts on having an active lane.
        loops.InsertRange(0, IsMasked ? [$"if (!{Library.Lanes}.Any(samples.Active)) continue;"] : []);
        _methods.Add(new(
            null,
            Inlining.Never,
            $"protected override void Evaluate({Library.Batch} batch)",
            [new("foreach (var samples in batch)", [.. loops])]));
        _methods.Reverse();
        return new([.. _fields], [.. _methods], 0);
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
