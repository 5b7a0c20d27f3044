using System.Reflection;
using System.Runtime.InteropServices;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>Says which fields and which code a <see cref="StateWalk"/> takes in.</summary>
/// <param name="model">The class of the user's instance.</param>
/// <param name="slice">Null under Native AOT, which has no code to read. Every field may then be needed.</param>
/// <param name="changes">The names of the members that the generator saw the outputs write to.</param>
internal sealed class FieldRules(Type model, CodeSlice? slice, string[] changes)
{
    private const FieldUse Everything = FieldUse.Read | FieldUse.Needed | FieldUse.Written;

    private readonly Dictionary<FieldInfo, (bool IsSkipped, bool IsExcused)> _fields = [];
    private readonly Dictionary<MemberInfo, string> _code = [];
    private int _codeKnownAt;

    /// <summary>What the code may do to the inside of an array or of the framework's objects.</summary>
    public FieldUse UseOfItems => slice?.Habits.Has(Habits.ChangesItems) == false ? FieldUse.None : FieldUse.Written;

    /// <summary>Whether it holds nothing yet, and the outputs fill it when they find it so.</summary>
    public static bool IsUnmadeCache(FieldInfo field, FieldUse use, object? value) => use.Has(FieldUse.Updated)
        && (value is null || (field.IsStatic && value is 0 or 0L or 0.0 or false));

    /// <summary>With no code to read, a callback is taken for a log unless it is given something to change.</summary>
    public bool IsMachinery(Type type) => type.IsMachinery() || (slice is null && type.IsAssignableTo(typeof(Delegate))
        && (type.Name.Contains(nameof(EventHandler), StringComparison.Ordinal)
            || (type.Name.StartsWith(nameof(Action), StringComparison.Ordinal)
                && type.GenericTypeArguments.All(given => given.IsValueType || given == typeof(string)))));

    /// <summary>Without those of a base class such as a window's or a service's, unless the code uses that.</summary>
    public FieldInfo[] FieldsOf(Type type)
    {
        bool usesBase = type.BaseType == typeof(object) || !type.IsUsers() || slice is null
            || slice.Habits.Has(Habits.ReadsUnnamedFields)
            || type.Levels().Any(level => !level.IsUsers() && slice.Calls(level));
        return usesBase ? ObjectGraph.FieldsOf(type) : Array.FindAll(
            ObjectGraph.FieldsOf(type),
            field => field.DeclaringType!.IsUsers() || slice!.UseOf(field).Has(FieldUse.Needed));
    }

    /// <summary>It is <see cref="FieldUse.None"/> for a field that is not to be followed.</summary>
    public FieldUse UseOf(FieldInfo field)
    {
        if (Judge(field).IsSkipped)
        {
            return FieldUse.None;
        }

        if (slice is null)
        {
            // The outputs work on the model itself here, whose own fields are put back afterwards.
            bool isOwn = !field.IsStatic && model.IsAssignableTo(field.DeclaringType);
            return (isOwn ? Everything & ~FieldUse.Written : Everything)
                | (changes.Contains(ObjectGraph.NameOf(field)) ? FieldUse.Updated | FieldUse.Filled : 0);
        }

        FieldUse use = slice.UseOf(field);
        bool isReadUnnamed =
            !field.IsStatic && (slice.Habits.Has(Habits.ReadsUnnamedFields) || field.DeclaringType!.IsValueType);

        // A real number that is only passed on may yet come back by a way that the slice does not follow.
        bool isReal = field.FieldType == typeof(double) && use.Has(FieldUse.Read) && !use.Has(FieldUse.Updated);
        return !field.DeclaringType!.IsUsers() ? use | FieldUse.Read | FieldUse.Needed | UseOfItems
            : isReadUnnamed || isReal ? use | FieldUse.Read | FieldUse.Needed
            : use.Has(FieldUse.Read) ? use
            : FieldUse.None;
    }

    public bool Excuses(FieldInfo field) => Judge(field).IsExcused;

    /// <summary>Takes in a delegate's code, and gives what tells it from any other.</summary>
    public string Meet(Delegate call, bool isCompared)
    {
        MethodInfo method = call.Method;
        if (method.DeclaringType?.Namespace?.StartsWith("System.Linq.Expressions", StringComparison.Ordinal)
            ?? method.DeclaringType is null)
        {
            throw new NotSupportedException("a compiled expression");
        }

        slice?.Meet(call);
        return !isCompared ? ""
            : slice is not null ? CodeOf(method, [method])
            : $"{method.DeclaringType} {method.Name} {BuildOf(method.DeclaringType!)}";
    }

    /// <summary>Takes in a class's code. The generator has not seen that behind an interface or a base class.</summary>
    public string Meet(Type type, Type declared, bool isCompared)
    {
        if (!type.IsUsers() || type.IsCompilersList())
        {
            // A list is as good as an array of the same items.
            return type.IsAssignableTo(typeof(System.Collections.IEnumerable)) || type.IsValueType ? "" : KindOf(type);
        }

        slice?.Meet(type);
        return !isCompared || type == (Nullable.GetUnderlyingType(declared) ?? declared)
            ? type.IsCompilers() ? "" : type.Name
            : $"{CodeHasher.Spell(type)} {(slice is null ? BuildOf(type) : CodeOf(type, slice.CalledOn(type)))}";
    }

    /// <exception cref="NotSupportedException">Its value lies outside the object.</exception>
    public void RequireComparable(object value)
    {
        Type type = value.GetType();
        string? kind = value switch
        {
            MemoryStream => null,
            Stream or TextReader or BinaryReader => "a stream",
            SafeHandle or CriticalHandle or GCHandle => "a handle",
            IServiceProvider when !type.IsUsers() && type.Namespace != "System.Data" => "a service provider",
            _ when type.Name == "WeakReference`1" => "a weak reference",
            _ when type.Name is "HttpClient" or "Socket" or "Process" && !type.IsUsers() => $"a {type.Name}",
            _ when type.Namespace == "Microsoft.Extensions.Options"
                && slice?.Habits.Has(Habits.ReadsNamedOptions) == true => "a source of named options",
            _ => null,
        };
        if (kind is not null)
        {
            throw new NotSupportedException(kind);
        }
    }

    // The classes that hold options or a task's result differ with how these were made.
    private static string KindOf(Type type) => type.Namespace is "Microsoft.Extensions.Options"
        || type.IsAssignableTo(typeof(Task)) ? "" : type.Name;

    private static string BuildOf(Type type) => type.IsUsers() ? type.Module.ModuleVersionId.ToString() : "";

    // An iterator or a query also holds where it has come to and the thread that made it, and a group its bucket.
    private static bool IsIteratorState(FieldInfo field) => field.DeclaringType!.Namespace == "System.Linq"
        ? field.Name is "_threadId" or "_state" or "_current" or "_enumerator" or "_hashCode" or "_hashNext"
        : field.Name is "<>1__state" or "<>2__current" or "<>l__initialThreadId";

    private string CodeOf(MemberInfo owner, IEnumerable<MethodBase> methods)
    {
        if (_codeKnownAt != slice!.Progress)
        {
            _code.Clear();
            _codeKnownAt = slice.Progress;
        }

        return _code.TryGetValue(owner, out string? hash) ? hash : _code[owner] = CodeHasher.Hash(methods);
    }

    private (bool IsSkipped, bool IsExcused) Judge(FieldInfo field)
    {
        if (!_fields.TryGetValue(field, out (bool, bool) verdict))
        {
            // A library's static fields are not the user's to mark, and those that are fixed belong to its build.
            bool isLibrarys = field.IsStatic && model.Levels().All(level => level.Assembly != field.Module.Assembly);
            _fields[field] = verdict = (
                IsMachinery(field.FieldType) || Marks.Ignores(field) || IsIteratorState(field)
                    || (isLibrarys && field is { IsInitOnly: true, IsPrivate: true, FieldType.IsValueType: true }),
                isLibrarys || field.IsDefined(typeof(NonSerializedAttribute)));
        }

        return verdict;
    }
}
