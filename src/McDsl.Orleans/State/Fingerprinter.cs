using System.Collections;
using System.Globalization;
using System.Reflection;
using McDsl.Checkpoints;
using McDsl.Engine;

namespace McDsl.Clustering;

/// <summary>
/// Hashes what does not travel, so that a silo can show that its own is the same. A checkpoint's
/// <see cref="StateHasher"/> overlooks what is probably no parameter, since the same program resumes it. A silo is
/// another program, so this does not.
/// </summary>
/// <param name="model">A reference back to it says nothing more.</param>
/// <param name="changes">The names of the members that the outputs write to.</param>
internal sealed class Fingerprinter(object model, string[] changes)
{
    private const int MostObjects = 10_000_000;

    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance) { [model] = 0 };
    private readonly List<(string Member, Distribution Law)> _laws = [];
    private readonly Queue<(object? Value, bool IsStatic)> _pending = [];

    /// <summary>
    /// The objects met so far, the model first. Equal hashes mean that the other process has met its own in the same
    /// order, so what travels can refer to them by number. That keeps <c>material == Material.Steel</c> true.
    /// </summary>
    public List<object> Objects { get; } = [model];

    public string Hash(string member, object? value, bool isStatic)
    {
        using var digest = new Digest();
        _pending.Enqueue((value, isStatic));
        while (_pending.TryDequeue(out (object? Value, bool IsStatic) next))
        {
            Add(digest, member, next.Value, next.IsStatic);
        }

        return digest.Finish();
    }

    /// <summary>
    /// Hashes the distributions that were met, by what they do. That may depend on the model's fields.
    /// </summary>
    public IEnumerable<(string Member, string Hash)> HashLaws() =>
        from found in _laws
        select (found.Member, new StateHasher(model, changes).Hash([(found.Law, typeof(Distribution))]));

    // Among static values, these are hooks, gates and caches.
    private static bool IsPlumbing(Type type) => type.IsAssignableTo(typeof(Delegate))
        ? type.GetMethod("Invoke")!.ReturnType == typeof(void)
        : type == typeof(nint) || type == typeof(Pointer) || type.Namespace is "System.Collections.Concurrent"
            || (type is { IsClass: true, IsArray: false, Namespace: not "System.Collections.Frozen" }
                && type != typeof(string) && type.IsFramework() && !type.IsData());

    // These two put strings in another order in each process.
    private static IEnumerable<object?> InFixedOrder(object?[] items, HashedCollection hashed) =>
        hashed.Level.Namespace is "System.Collections.Concurrent" or "System.Collections.Immutable"
            ? items.OrderBy(item => Convert.ToString(item, CultureInfo.InvariantCulture), StringComparer.Ordinal)
            : items;

    // The generator has not seen the code of a subclass or an interface's implementation.
    private static bool MayBeUnseen(Type type) =>
        type.IsUsers() && type.IsClass && (type.BaseType != typeof(object) || type.GetInterfaces().Any(Kinds.IsUsers));

    // A ThreadLocal is its factory. The rest of it depends on which threads have come by.
    private static IEnumerable<FieldInfo> FieldsOf(Type type) => type.StateFields().Where(field =>
        type.Definition() != typeof(ThreadLocal<>) || field.FieldType.IsAssignableTo(typeof(Delegate)));

    private void Add(Digest digest, string member, object? value, bool isStatic)
    {
        if (value is null || (isStatic && IsPlumbing(value.GetType())))
        {
            digest.Add("null");
            return;
        }

        Type type = value.GetType();
        digest.Add(type.ToString());
        if (value is string or MemberInfo or Assembly or Module or CultureInfo or Uri or FileSystemInfo)
        {
            digest.Add(value.ToString()!);
        }
        else if (value is nint or nuint or Pointer)
        {
            digest.Add(value.GetHashCode());
        }
        else if (type.IsPlain())
        {
            digest.Add(Kinds.BytesOf(value));
        }
        else if (!type.IsValueType && !_numbers.TryAdd(value, Objects.Count))
        {
            digest.Add(_numbers[value]);
        }
        else if (Objects.Count < MostObjects)
        {
            Objects.AddRange(type.IsValueType ? [] : [value]);
            int before = _pending.Count;
            AddParts(digest, member, value, isStatic);
            digest.Add(_pending.Count - before);
        }
        else
        {
            throw new ClusterException(
                $"{member} leads to too many objects to compare with a silo's. {ModelState.Advice}");
        }
    }

    private void AddParts(Digest digest, string member, object value, bool isStatic)
    {
        Type type = value.GetType();
        switch (value)
        {
            case Distribution law:
                _laws.Add((member, law));
                break;
            case Delegate function:
                Array.ForEach(function.GetInvocationList(), call => AddCall(digest, member, call, isStatic));
                break;
            case Array array:
                digest.Add([.. Enumerable.Range(0, array.Rank).Select(side => (long)array.GetLength(side))]);
                bool isPlain = type.GetElementType()!.IsPlain();
                digest.Add(isPlain ? Kinds.BytesOf(array) : []);
                Enqueue(isPlain ? [] : array.Cast<object?>(), isStatic);
                break;
            case var _ when HashedCollection.Of(type) is { } hashed:
                Enqueue([hashed.ComparerOf(value), .. InFixedOrder(hashed.ItemsOf(value), hashed)], isStatic);
                Enqueue(ValuesOf(value, type.IsUsers() ? type.StateFields() : []), isStatic);
                break;
            case ICollection items when type.IsFramework() && !type.IsValueType:
                Enqueue(items.Cast<object?>(), isStatic);
                break;
            default:
                digest.Add(MayBeUnseen(type) ? type.Module.ModuleVersionId.ToString() : "");
                Enqueue(ValuesOf(value, FieldsOf(type)), isStatic);
                break;
        }
    }

    private void AddCall(Digest digest, string member, Delegate call, bool isStatic)
    {
        Type owner = call.Method.DeclaringType ?? throw new ClusterException(
            $"{member} holds a compiled expression, which can neither travel nor be compared. {ModelState.Advice}");
        digest.Add($"{owner} {call.Method} {(owner.IsUsers() ? owner.Module.ModuleVersionId : null)}");
        CodeScan code = CodeScan.From(call.Method, model.GetType());
        Enqueue(Captured(call.Target, code), isStatic);
        Enqueue(ModelState.ReadStatics(code, changes).Select(found => found.Value), isStatic: true);
    }

    // A closure also holds the variables of the other lambdas in its scope.
    private IEnumerable<object?> Captured(object? target, CodeScan code) =>
        target?.GetType() is { } type && type.IsUsers() && type.Name.StartsWith("<>c", StringComparison.Ordinal)
            ? ValuesOf(target, type.StateFields().Where(code.OnlyReads)).SelectMany(held => Captured(held, code))
            : [target];

    private IEnumerable<object?> ValuesOf(object holder, IEnumerable<FieldInfo> fields) =>
        from field in fields
        where !changes.Contains(ObjectGraph.NameOf(field))
        let value = field.GetValue(holder)
        where !field.IsLocal(value)
        select value;

    private void Enqueue(IEnumerable<object?> values, bool isStatic)
    {
        foreach (object? value in values)
        {
            _pending.Enqueue((value, isStatic));
        }
    }
}
