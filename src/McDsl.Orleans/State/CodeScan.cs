using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using McDsl.Execution;
using McDsl.Runtime;

namespace McDsl.Clustering;

/// <summary>
/// Finds the fields that a method of the user's can read and write, through all of the user's code that it calls. It
/// reads compiled code, so it sees into lambdas and libraries, and sees private static fields, as the generator cannot.
/// </summary>
internal sealed class CodeScan
{
    private const int MostMethods = 20_000;

    private static readonly ConcurrentDictionary<(MethodBase, Type), CodeScan> Scans = [];

    private readonly ILookup<string, MethodInfo> _virtuals;
    private readonly TypeCatalog _catalog;
    private readonly HashSet<MethodBase> _seen = [];
    private readonly Queue<MethodBase> _pending = [];
    private readonly HashSet<FieldInfo> _reads = [];
    private readonly HashSet<FieldInfo> _writes = [];
    private readonly HashSet<Type> _made = [];
    private readonly Lazy<Type[]> _enumerated;

    private CodeScan(MethodBase start, Type model)
    {
        _catalog = TypeCatalog.Of(model);
        _virtuals = _catalog.Types.Append(model).SelectMany(Kinds.Levels).Where(Kinds.IsUsers).Distinct()
            .SelectMany(type => type.GetMethods(Kinds.Declared)).Where(method => method.IsVirtual).ToLookup(ShortName);
        Reach(start);
        while (_seen.Count < MostMethods && _pending.TryDequeue(out MethodBase? method))
        {
            Read(method);
        }

        Statics = [.. _reads.Where(IsSetting).OrderBy(NameOf, StringComparer.Ordinal)];
        _made.UnionWith(_reads.Where(field => field.IsStatic && !field.IsOptedOut() && !IsSetting(field))
            .Select(Kinds.LoadableType).OfType<Type>().Where(HashOrder.Governs));
        _enumerated = new(() => [.. _seen.SelectMany(EnumerationScan.In).Distinct()]);
    }

    /// <summary>
    /// The static fields that the code reads and never writes, so that they are parameters of a kind.
    /// </summary>
    public FieldInfo[] Statics { get; }

    /// <summary>The static fields that it reads, and that the user has said may differ.</summary>
    public IEnumerable<FieldInfo> OptedOut => _reads.Where(one => one.IsStatic && one.IsOptedOut());

    /// <summary>
    /// The classes with a <see cref="HashOrder"/> of which the code makes new instances, or finds some in static fields
    /// that are not compared.
    /// </summary>
    public IEnumerable<Type> MadeCollections => _made;

    public static CodeScan From(MethodBase start, Type model) =>
        Scans.GetOrAdd((start, model), static ((MethodBase Start, Type Model) key) => new(key.Start, key.Model));

    public static string NameOf(FieldInfo field) => $"{field.DeclaringType}.{field.Name}";

    public bool OnlyReads(FieldInfo field) => _reads.Contains(field) && !_writes.Contains(field);

    /// <summary>Whether the code may go through the items of a collection of some class.</summary>
    public bool MayEnumerate(Type collection) => Array.Exists(_enumerated.Value, collection.IsAssignableTo);

    // Our own code calls a kernel's methods, and the framework an iterator's.
    private static IEnumerable<MethodBase> Driven(MethodBase called)
    {
        Type owner = called.DeclaringType!;
        IEnumerable<Type> types = called.IsGenericMethod
            ? called.GetGenericArguments().Where(type => type.IsSubclassOf(typeof(Kernel)))
            : called is ConstructorInfo && owner.IsCompilers() && owner.GetInterfaces().Length > 0 ? [owner] : [];
        return types.SelectMany(Kinds.Levels).SelectMany(type => type.GetMethods(Kinds.Declared));
    }

    // An explicit implementation's name begins with its interface's.
    private static string ShortName(MethodBase method) => method.Name[(method.Name.LastIndexOf('.') + 1)..];

    // Another library's private fields are its own affair, and the user could not mark them.
    private bool IsSetting(FieldInfo field) =>
        field is { IsStatic: true, DeclaringType: { ContainsGenericParameters: false } owner }
        && OnlyReads(field) && owner.IsUsers() && !owner.IsCompilers()
        && !field.IsLocal(null) && !field.IsDefined(typeof(ThreadStaticAttribute))
        && (_catalog.Homes.Contains(owner.Assembly)
            || (field.IsInitOnly && field.FieldType.IsUsers() && _catalog.Has(field.FieldType))
            || ((field.IsPublic || field.Name.StartsWith('<'))
                && (field.FieldType.IsPlain() || field.FieldType == typeof(string))));

    private void Reach(MethodBase method)
    {
        if (method.DeclaringType?.IsUsers() == true && _seen.Add(method))
        {
            _pending.Enqueue(method);
        }
    }

    private void Read(MethodBase method)
    {
        List<(OpCode Code, MemberInfo? Member)> uses =
            [.. MethodCode.Of(method).Instructions.Select(one => (one.Code, one.Operand as MemberInfo))];

        // A field's address may be taken just to call a method of its value.
        bool isAtomic = uses.Exists(use => use.Member?.DeclaringType == typeof(Interlocked));
        foreach ((OpCode code, MemberInfo? member) in uses)
        {
            if (member is FieldInfo field)
            {
                bool writes = code == OpCodes.Stsfld || code == OpCodes.Stfld
                    || (isAtomic && (code == OpCodes.Ldsflda || code == OpCodes.Ldflda));
                (writes ? _writes : _reads).Add(field);
            }
            else if (member is MethodBase { DeclaringType: not null } called)
            {
                _made.UnionWith(HashOrder.MadeBy(called) is { } made ? [made] : []);
                foreach (MethodBase next in Driven(called).Concat(Overrides(called)).Append(called))
                {
                    Reach(next);
                }
            }
        }
    }

    private IEnumerable<MethodBase> Overrides(MethodBase called) =>
        _virtuals[called.IsVirtual ? ShortName(called) : ""];
}
