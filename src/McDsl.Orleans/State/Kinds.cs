using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using McDsl.Distributions;
using McDsl.Model;
using Microsoft.Extensions.Logging;

namespace McDsl.Clustering;

/// <summary>Sorts types and fields by whether and how their values travel.</summary>
internal static class Kinds
{
    public const BindingFlags Declared = ObjectGraph.Own | BindingFlags.Static;

    private static readonly ConcurrentDictionary<Type, bool> Plain = [];
    private static readonly ConcurrentDictionary<Type, bool> Data = [];
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = [];
    private static readonly ConcurrentDictionary<Assembly, bool> Framework = [];
    private static readonly ConcurrentDictionary<(FieldInfo, Type), bool> Local = [];

    private static readonly Type[] Machinery =
    [
        typeof(ILogger), typeof(ILoggerFactory), typeof(TextWriter), typeof(CancellationToken), typeof(Stopwatch),
        typeof(SemaphoreSlim), typeof(ReaderWriterLockSlim), typeof(WaitHandle), typeof(Meter), typeof(Instrument),
        typeof(ActivitySource), typeof(IServiceProvider), typeof(IGrainFactory), typeof(Cluster),
    ];

    public static bool IsFramework(this Assembly assembly) => Framework.GetOrAdd(
        assembly,
        static one => one.GetName() is var name
            && name.Name?.Split('.')[0] is "System" or "Microsoft" && name.GetPublicKeyToken() is [_, ..]);

    public static bool IsFramework(this Type type) => type.Assembly.IsFramework();

    public static bool IsMathNet(this Type type) => type.Assembly == typeof(MathNet.Numerics.Constants).Assembly;

    public static bool IsUsers(this Type type) =>
        !type.IsFramework() && !type.IsMathNet() && type.Assembly != typeof(Distribution).Assembly;

    public static bool IsCompilers(this Type type) => type.Name.StartsWith('<');

    /// <summary>Whether the compiler made the class for a collection expression.</summary>
    public static bool IsCompilersList(this Type type) => type.Name.StartsWith("<>z__", StringComparison.Ordinal);

    /// <summary>
    /// Whether the type is part of a distribution of ours or of Math.NET's, whose methods only compute.
    /// </summary>
    public static bool IsPartOfLaw(this Type type) => !type.IsUsers()
        && (type == typeof(Distribution)
            || type.Namespace is "McDsl.Distributions" or "MathNet.Numerics.Distributions");

    /// <summary>Whether it holds tables that are filled on demand, perhaps just now by another thread.</summary>
    public static bool IsCache(this Type type) => type == typeof(QuantileTable) || type == typeof(AtomWindow);

    public static Type Definition(this Type type) =>
        type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;

    /// <summary>Whether it hands back what it was given, as a list's indexer does, and so makes nothing.</summary>
    public static bool ReturnsTypeArgument(this MethodInfo method) =>
        method.Module.ResolveMethod(method.MetadataToken) is MethodInfo { ReturnType.IsGenericParameter: true };

    /// <summary>The field's type, or null if it is in a library that this process lacks, as a client may.</summary>
    public static Type? LoadableType(this FieldInfo field)
    {
        try
        {
            return field.FieldType;
        }
        catch (SystemException fault) when (fault is IOException or TypeLoadException)
        {
            return null;
        }
    }

    /// <summary>The type and its base classes, but for <see cref="object"/>.</summary>
    public static IEnumerable<Type> Levels(this Type type)
    {
        for (Type? level = type; level is not null && level != typeof(object); level = level.BaseType)
        {
            yield return level;
        }
    }

    /// <summary>Whether a value is no more than its bytes.</summary>
    public static bool IsPlain(this Type type) => Plain.GetOrAdd(type, static type => type.IsPrimitive
        ? type != typeof(nint) && type != typeof(nuint)
        : type.IsValueType
            && ObjectGraph.FieldsOf(type).All(field => !field.IsOptedOut() && field.FieldType.IsPlain()));

    /// <summary>
    /// Whether a copy of the fields is as good as the original, as it is not if that owns a resource.
    /// </summary>
    public static bool IsData(this Type type) => Data.GetOrAdd(type, static type => type.IsValueType
        ? type.IsPlain() || (!type.IsPrimitive && !type.IsDefined(typeof(InlineArrayAttribute)))
        : type == typeof(Lock) || type.Levels().All(level => level.IsFramework()
            ? IsFrameworkData(level)
            : level.GetMethod("Finalize", ObjectGraph.Own, []) is null));

    /// <summary>Whether the user has said that each process has its own value.</summary>
    public static bool IsOptedOut(this FieldInfo field) => field.IsDefined(typeof(NonSerializedAttribute));

    /// <summary>Whether each process keeps its own value of a field, which is then neither sent nor compared.</summary>
    public static bool IsLocal(this FieldInfo field, object? value) => Local.GetOrAdd(
        (field, value?.GetType() ?? field.FieldType),
        static ((FieldInfo Field, Type Type) held) => held.Field.IsOptedOut()
            || IsMachinery(held.Field.FieldType) || IsMachinery(held.Type) || held.Field.IsMathNetsSource());

    /// <summary>Whether it is the generator that a Math.NET distribution owns.</summary>
    public static bool IsMathNetsSource(this FieldInfo field) =>
        field.FieldType == typeof(Random) && field.DeclaringType!.IsMathNet();

    /// <summary>The fields that travel, in an order that every build agrees on.</summary>
    public static FieldInfo[] StateFields(this Type type) => Fields.GetOrAdd(type, static type =>
    [
        .. type.Levels().TakeWhile(level => level != typeof(Exception) && !HashedCollection.Is(level))
            .SelectMany(level => level.GetFields(ObjectGraph.Own).OrderBy(field => field.Name, StringComparer.Ordinal))
            .Where(field => type != typeof(Lock) && (!type.IsCache() || field.Name.StartsWith('<'))),
    ]);

    /// <summary>The bytes of a boxed plain value, or of an array of plain values.</summary>
    public static Span<byte> BytesOf(object value) => value is Array array
        ? MemoryMarshal.CreateSpan(
            ref MemoryMarshal.GetArrayDataReference(array),
            checked(array.Length * SizeOf(array.GetType().GetElementType()!)))
        : MemoryMarshal.CreateSpan(ref Unsafe.As<StrongBox<byte>>(value).Value, SizeOf(value.GetType()));

    public static int SizeOf(Type type) => RuntimeHelpers.SizeOf(type.TypeHandle);

    private static bool IsMachinery(Type type) => Array.Exists(Machinery, type.IsAssignableTo)
        || type.Definition() == typeof(IProgress<>) || type.Definition() == typeof(System.Buffers.ArrayPool<>)
        || (type.IsAssignableTo(typeof(Delegate))
            && type.Namespace is "System.ComponentModel" or "System.Collections.Specialized");

    private static bool IsFrameworkData(Type level) => HashedCollection.Is(level)
        || level.Namespace is "System.Collections.Generic" or "System.Collections.ObjectModel"
            or "System.Collections.Immutable"
        || level.IsAssignableTo(typeof(ITuple)) || level.Definition() == typeof(StrongBox<>)
        || level == typeof(StringBuilder) || level == typeof(Version) || level == typeof(System.Collections.BitArray);
}
