using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Numerics;
using System.Reflection;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>
/// The types that one class's state may be made of: those that its fields lead to, their subclasses, numbers,
/// collections and distributions. Each process works this out for itself, and a name from the network can only select
/// from it.
/// </summary>
internal sealed class TypeCatalog
{
    private static readonly ConcurrentDictionary<Type, TypeCatalog> Catalogs = [];
    private static readonly ConcurrentDictionary<Assembly, ILookup<Type, Type>> Subtypes = [];
    private static readonly Lazy<TypeCatalog> Common = new(() => new(CommonTypes(), []));

    private readonly Dictionary<string, Type> _types = [];

    private TypeCatalog(IEnumerable<Type> seeds, Assembly[] homes)
    {
        Homes = homes;
        var pending = new Stack<Type>(seeds);
        while (pending.TryPop(out Type? type))
        {
            foreach (Type next in Add(type))
            {
                pending.Push(next);
            }
        }
    }

    /// <summary>The user's assemblies that the class and its base classes are in.</summary>
    public Assembly[] Homes { get; }

    /// <summary>Those that the fields lead to, with generic ones open.</summary>
    public IEnumerable<Type> Types => _types.Values;

    public static TypeCatalog Of(Type holder) => Catalogs.GetOrAdd(holder, static holder => new(
        holder.StateFields().Where(field => !field.IsOptedOut()).Select(field => field.FieldType),
        [.. holder.Levels().Where(Kinds.IsUsers).Select(level => level.Assembly).Distinct()]));

    public static IEnumerable<Type> TypesIn(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partial)
        {
            return partial.Types.OfType<Type>();
        }
    }

    /// <summary>
    /// A hash of the names and types of the fields, which differs if the two ends would misread each other.
    /// </summary>
    public static string ShapeOf(Type type)
    {
        using var digest = new Digest();
        void Add(Type level)
        {
            // Only a plain struct travels in its order in memory.
            FieldInfo[] fields = level.IsPlain() ? ObjectGraph.FieldsOf(level) : level.StateFields();
            foreach (FieldInfo field in level.IsPrimitive ? [] : fields)
            {
                digest.Add($"{field.Name} {field.FieldType}");
                if (field.FieldType.IsValueType)
                {
                    Add(field.FieldType);
                }
            }

            digest.Add(level.IsPlain() ? Kinds.SizeOf(level) : 0);
        }

        Add(type);
        return digest.Finish();
    }

    /// <summary>Finds a type that is not an array, by the full name of its definition.</summary>
    public Type? Find(string name) => Common.Value._types.GetValueOrDefault(name) ?? _types.GetValueOrDefault(name);

    public bool Has(Type type) => type.IsArray
        ? Has(type.GetElementType()!)
        : type.Definition().FullName is { } name && Find(name) == type.Definition()
            && type.GenericTypeArguments.All(Has);

    private static IEnumerable<Type> CommonTypes()
    {
        Assembly[] collections =
        [
            typeof(List<>).Assembly, typeof(LinkedList<>).Assembly, typeof(ObservableCollection<>).Assembly,
            typeof(ImmutableArray).Assembly,
        ];
        return collections.Distinct().SelectMany(TypesIn)
            .Where(type => (type.Namespace is "System" && (type.IsValueType || type.IsData()) && type.IsPublic)
                || ($"{type.Namespace}".StartsWith("System.Collections.", StringComparison.Ordinal) && type.IsData()))
            .Concat(HashedCollection.Definitions)
            .Concat(TypesIn(typeof(Distribution).Assembly).Where(Kinds.IsPartOfLaw))
            .Concat([typeof(string), typeof(Lock), typeof(Complex), typeof(BigInteger)]);
    }

    private static IEnumerable<Type> SubtypesOf(Type type, Assembly assembly) => Subtypes.GetOrAdd(
        assembly,
        static assembly => TypesIn(assembly)
            .Where(one => !one.IsCompilers() || one.IsCompilersList())
            .SelectMany(one => one.Levels().Concat(one.GetInterfaces()), (one, parent) => (one, parent))
            .ToLookup(pair => pair.parent.Definition(), pair => pair.one))[type];

    /// <summary>Returns the types that this one leads to.</summary>
    private IEnumerable<Type> Add(Type type)
    {
        if (type.HasElementType || type.IsConstructedGenericType)
        {
            return type.HasElementType ? [type.GetElementType()!] : [type.Definition(), .. type.GenericTypeArguments];
        }

        if (type.IsGenericParameter || type.FullName is not { } name || !_types.TryAdd(name, type))
        {
            return [];
        }

        // Of the framework's types, only the interfaces of collections and comparers stand for the user's.
        Assembly[] places = !type.IsFramework() ? [type.Assembly, .. Homes]
            : type is { IsInterface: true, Namespace: "System.Collections.Generic" } ? Homes
            : [];
        IEnumerable<FieldInfo> fields = type.IsValueType || type.IsData() ? type.StateFields() : [];
        return fields.Where(field => !field.IsOptedOut()).Select(field => field.FieldType)
            .Concat(type.IsSealed ? [] : places.SelectMany(assembly => SubtypesOf(type, assembly)));
    }
}
