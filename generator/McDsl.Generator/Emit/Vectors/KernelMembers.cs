using McDsl.Generator.Ir;
using McDsl.Generator.Specs;

namespace McDsl.Generator.Emit;

/// <summary>The fields and methods of a kernel's vector code, and their names.</summary>
internal sealed class KernelMembers
{
    // What a kernel inherits, and the parameters and locals that all its methods name alike.
    private static readonly HashSet<string> ReservedNames =
    [
        .. "Model ModelAt Outputs Reads ScratchArrays Traits CarriedColumns Prepare Evaluate Invoke Load".Split(' '),
        .. "Describe FindArray Equals GetHashCode GetType ToString Finalize MemberwiseClone ReferenceEquals".Split(' '),
        .. "Code FirstCode Changes Statics StaticFields InvokeEach".Split(' '),
        .. "HasLongLoops Notice StopIfAsked samples active batch lane".Split(' '),
    ];

    private readonly Dictionary<string, string> _fieldOf = [];
    private readonly Dictionary<string, int> _placeOf = [];
    private readonly Dictionary<KernelMethod, string> _wrappers = [];
    private readonly HashSet<string> _locals = [];
    private readonly NameScope _names;

    /// <param name="kernel">The name of the kernel's class.</param>
    /// <param name="capture">Gives the model a property that reads a parameter of its primary constructor.</param>
    public KernelMembers(string kernel, Func<IParameterSymbol, string> capture) => (Capture, _names) =
        (capture, new(name => name == kernel || ReservedNames.Contains(name) || _locals.Contains(name)));

    public Func<IParameterSymbol, string> Capture { get; }

    public List<KernelField> Fields { get; } = [];

    public List<HiddenField> HiddenFields { get; } = [];

    public List<KernelMethod> Methods { get; } = [];

    public NameScope NewLocalScope() =>
        new(name => ReservedNames.Contains(name) || (_names.Contains(name) && !_locals.Contains(name)));

    public void NoteLocal(string name) => _locals.Add(name.TrimStart('@'));

    /// <summary>Adds a field. Those that are set to one value at the start of each run are one field.</summary>
    public string Field(string type, string name, string value, FieldLife life = FieldLife.Run)
    {
        if (life != FieldLife.Run || !_fieldOf.TryGetValue(value, out string? field))
        {
            _fieldOf[value] = field = _names.Take("_" + Syntax.Camel(name.TrimStart('_')));
            Fields.Add(new(type, field, value, life));
        }

        return field;
    }

    /// <summary>The name of the static field that holds a table.</summary>
    public string Table(ListOp table)
    {
        static string Row(object?[] items) =>
            $"{{ {string.Join(", ", items.Select(item => item is object?[] row ? Row(row) : Syntax.Literal(item)))} }}";

        string type = $"{Syntax.TypeName(table.List.Element)}[{new string(',', table.List.Rank - 1)}]";
        string value = Row(table.Constants!);
        if (Fields.Find(field => field.Type == type && field.Value == value) is not { } found)
        {
            Fields.Add(found = new(type, _names.Take(table.Name!), value, FieldLife.Static));
        }

        return found.Name;
    }

    /// <summary>The name of a method that reads a field, an automatic property or a captured parameter.</summary>
    public string Accessor(ISymbol member)
    {
        (INamedTypeSymbol owner, string name) = (member.ContainingType, member.AsDeclared().Name);
        var field = new HiddenField(
            Method: "",
            Syntax.TypeName(member.ValueType()!),
            member.IsStatic ? owner.ReflectionName() : (owner.IsValueType ? "in " : "") + Syntax.TypeName(owner),
            member switch
            {
                IPropertySymbol => $"<{name}>k__BackingField",
                IParameterSymbol => $"<{name}>P",
                _ => member.MetadataName,
            },
            member.IsStatic);
        if (HiddenFields.Find(other => other with { Method = "" } == field) is not { } found)
        {
            HiddenFields.Add(found = field with { Method = _names.Take(Syntax.Pascal(name) + "Field") });
        }

        return found.Method;
    }

    public string AddMethod(string name, Func<string, KernelMethod> write)
    {
        _placeOf[name = _names.Take(name)] = Methods.Count;
        Methods.Add(write(name));
        return name;
    }

    /// <summary>
    /// Adds a method around a single operation, unless there is one already that differs only in name.
    /// </summary>
    public string AddWrapper(string name, string comment, Func<string, string> signature, EquatableArray<Code> body)
    {
        var key = new KernelMethod(comment, JitInlining.Never, signature(""), body);
        return _wrappers.TryGetValue(key, out string? known)
            ? known
            : _wrappers[key] = AddMethod(name, taken => key with { Signature = signature(taken) });
    }

    /// <summary>Keeps a method out of line after all, since one of its callers has no room for it.</summary>
    public void Outline(string method) =>
        Methods[_placeOf[method]] = Methods[_placeOf[method]] with { Inlining = JitInlining.Never };
}
