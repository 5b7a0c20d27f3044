using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>
/// Hashes what does not travel, so that a silo can show that its own is the same. A checkpoint's
/// <see cref="StateHasher"/> overlooks what is probably no parameter, since the same program resumes it. A silo is
/// another program, so this does not.
/// </summary>
/// <param name="model">A reference back to it says nothing more.</param>
/// <param name="changes">The names of the members that the outputs write to.</param>
/// <param name="outputs">Their code.</param>
internal sealed class Fingerprinter(object model, string[] changes, CodeScan outputs)
{
    private const int MostObjects = 10_000_000;

    // Enough of an item to tell it from the others, while one that leads to the whole model costs little.
    private const int MostSketchedValues = 64;

    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance) { [model] = 0 };
    private readonly List<(string Member, Distribution Law)> _laws = [];
    private readonly List<(string Member, IEnumerable Items, Type? View)> _hashed = [];
    private readonly HashSet<CodeScan> _code = [outputs];
    private readonly HashSet<Type> _unopened = [];
    private readonly Queue<(object? Value, Place Place)> _pending = [];

    /// <summary>
    /// The objects met so far, the model first. Equal hashes mean that the other process has met its own in the same
    /// order, so what travels can refer to them by number. That keeps <c>material == Material.Steel</c> true.
    /// </summary>
    public List<object> Objects { get; } = [model];

    public string Hash(string member, object? value, bool isStatic)
    {
        using var digest = new Digest();
        _pending.Enqueue((value, new(isStatic)));
        while (_pending.TryDequeue(out (object? Value, Place Place) next))
        {
            Add(digest, member, next.Value, next.Place);
        }

        return digest.Finish();
    }

    /// <summary>
    /// Hashes the distributions that were met, by what they do. That may depend on the model's fields.
    /// </summary>
    public IEnumerable<(string Member, string Hash)> HashLaws() =>
        from found in _laws
        select (found.Member, new StateHasher(model, changes).Hash([(found.Law, typeof(Distribution))]));

    /// <summary>
    /// The orders that may reach an output, of the collections that were met and of those that the code makes. The
    /// hash of a field leaves these out, so that code which only looks keys up does not depend on them.
    /// </summary>
    public HashOrder[] HashOrders() =>
    [
        .. from found in _hashed
           where MayEnumerate(found.Items.GetType()) || (found.View is { } view && MayEnumerate(view))
           select HashOrder.Of(found.Items.GetType(), found.Member, found.Items.Cast<object?>().Select(Sketch)),
        .. _code.SelectMany(code => code.MadeCollections).Union(_unopened).Where(MayEnumerate)
            .Select(HashOrder.OfNew),
    ];

    /// <summary>Whether the outputs, or the delegates met so far, may go through a collection of some class.</summary>
    public bool MayEnumerate(Type collection) => _code.Any(code => code.MayEnumerate(collection));

    // Among static values, these are hooks, gates and caches.
    private static bool IsPlumbing(Type type) => type.IsAssignableTo(typeof(Delegate))
        ? type.GetMethod("Invoke")!.ReturnType == typeof(void)
        : type == typeof(nint) || type == typeof(Pointer) || type.Namespace is "System.Collections.Concurrent"
            || (type is { IsClass: true, IsArray: false, Namespace: not "System.Collections.Frozen" }
                && type != typeof(string) && type.IsFramework() && !type.IsData());

    private static bool IsKnownByName(object value) =>
        value is string or MemberInfo or Assembly or Module or CultureInfo or Uri or FileSystemInfo;

    // The generator has not seen the code of a subclass or an interface's implementation.
    private static bool MayBeUnseen(Type type) =>
        type.IsUsers() && type.IsClass && (type.BaseType != typeof(object) || type.GetInterfaces().Any(Kinds.IsUsers));

    // A ThreadLocal is its factory. The rest of it depends on which threads have come by.
    private static IEnumerable<FieldInfo> FieldsOf(Type type) => type.StateFields().Where(field =>
        type.Definition() != typeof(ThreadLocal<>) || field.FieldType.IsAssignableTo(typeof(Delegate)));

    private void Add(Digest digest, string member, object? value, Place place)
    {
        if (value is IEnumerable items && HashOrder.Governs(value.GetType()))
        {
            _hashed.Add((member, items, place.View));
        }

        if (value is null || (place.IsStatic && IsPlumbing(value.GetType())))
        {
            // Such as the value of a Lazy, which a silo may not have made yet.
            _unopened.UnionWith(value?.GetType().GenericTypeArguments.Where(HashOrder.Governs) ?? []);
            digest.Add("null");
            return;
        }

        Type type = value.GetType();
        digest.Add(type.ToString());
        if (IsKnownByName(value))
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
            AddParts(digest, member, value, place);
            digest.Add(_pending.Count - before);
        }
        else
        {
            throw new ClusterException(
                $"{member} leads to too many objects to compare with a silo's. {ModelState.Advice}");
        }
    }

    private void AddParts(Digest digest, string member, object value, Place place)
    {
        Type type = value.GetType();
        switch (value)
        {
            case Distribution law:
                _laws.Add((member, law));
                break;
            case Delegate function:
                Array.ForEach(function.GetInvocationList(), call => AddCall(digest, member, call, place));
                break;
            case Array array:
                digest.Add([.. Enumerable.Range(0, array.Rank).Select(side => (long)array.GetLength(side))]);
                bool isPlain = type.GetElementType()!.IsPlain();
                digest.Add(isPlain ? Kinds.BytesOf(array) : []);
                Enqueue(isPlain ? [] : array.Cast<object?>(), place);
                break;
            case IEnumerable items when HashOrder.Governs(type) || HashedCollection.Of(type) is not null:
                IEnumerable<object?> all = items.Cast<object?>();
                Enqueue([HashedCollection.Of(type)?.ComparerOf(value)], place);
                Enqueue(HashOrder.Governs(type) ? all.OrderBy(Sketch, StringComparer.Ordinal) : all, place);
                Enqueue(ValuesOf(value, type.StateFields().Where(field => field.DeclaringType!.IsUsers())), place);
                break;
            case ICollection items when type.IsFramework() && !type.IsValueType:
                Enqueue(items.Cast<object?>(), place);
                break;
            default:
                digest.Add(MayBeUnseen(type) ? type.Module.ModuleVersionId.ToString() : "");
                Type? view = value is IEnumerable ? type : null;
                Enqueue(ValuesOf(value, FieldsOf(type)), place with { View = place.View ?? view });
                break;
        }
    }

    private void AddCall(Digest digest, string member, Delegate call, Place place)
    {
        Type owner = call.Method.DeclaringType ?? throw new ClusterException(
            $"{member} holds a compiled expression, which can neither travel nor be compared. {ModelState.Advice}");
        digest.Add($"{owner} {call.Method} {(owner.IsUsers() ? owner.Module.ModuleVersionId : null)}");
        CodeScan code = CodeScan.From(call.Method, model.GetType());
        _code.Add(code);
        Enqueue(Captured(call.Target, code), place);
        Enqueue(ModelState.ReadStatics(code, changes).Select(found => found.Value), new(IsStatic: true));
    }

    /// <summary>Text for an item that is the same in every process, whatever has been met before it.</summary>
    private string Sketch(object? item)
    {
        var text = new StringBuilder();
        var values = new Queue<object?>([item]);
        for (int count = 0; count < MostSketchedValues && values.TryDequeue(out object? value); count++)
        {
            Type? type = value?.GetType();
            bool isWhole = value is null or (IConvertible and not DateTime) || IsKnownByName(value);
            text.Append(isWhole ? Convert.ToString(value, CultureInfo.InvariantCulture) : type).Append('\0');
            IEnumerable<object?> parts = isWhole || type == model.GetType() ? []
                : value is IList list && !type!.IsValueType ? list.Cast<object?>()
                : type!.IsData() && value is not IEnumerable ? ValuesOf(value!, type!.StateFields())
                : [];
            foreach (object? part in parts.Take(MostSketchedValues))
            {
                values.Enqueue(part);
            }
        }

        return text.ToString();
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

    private void Enqueue(IEnumerable<object?> values, Place place)
    {
        foreach (object? value in values)
        {
            _pending.Enqueue((value, place));
        }
    }

    /// <param name="IsStatic">Whether a static field leads to the value.</param>
    /// <param name="View">The outermost class on the way that can be enumerated, such as a query over it.</param>
    private readonly record struct Place(bool IsStatic, Type? View = null);
}
