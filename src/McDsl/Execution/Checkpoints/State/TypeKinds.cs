using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace McDsl.Execution;

/// <summary>Sorts types by whose they are, and by whether their values can bear on an answer.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "An interface that is used is kept.")]
internal static class TypeKinds
{
    private static readonly ConditionalWeakTable<Assembly, object> Users = [];
    private static readonly ConditionalWeakTable<Type, object> Machinery = [];

    /// <summary>Whether it is of neither .NET, Math.NET nor McDsl.</summary>
    public static bool IsUsers(this Type type) =>
        !type.HasElementType && (bool)Users.GetValue(type.Assembly, static assembly => IsUsers(assembly.GetName()));

    public static bool IsCompilers(this Type type) => type.Name.StartsWith('<');

    /// <summary>Whether the compiler made the class for a collection expression.</summary>
    public static bool IsCompilersList(this Type type) => type.Name.StartsWith("<>z__", StringComparison.Ordinal);

    /// <summary>Whether it only logs, reports, locks, waits, pools memory or makes noise.</summary>
    public static bool IsMachinery(this Type type) => (bool)Machinery.GetValue(type, static one =>
        !one.HasElementType && !one.IsEnum && (one.Name is "IProgress`1" or "Progress`1"
            || one.Levels().Concat(one.GetInterfaces()).Any(IsMachineryItself)));

    /// <summary>The type and its base classes, but for <see cref="object"/>.</summary>
    public static IEnumerable<Type> Levels(this Type type)
    {
        for (Type? level = type; level is not null && level != typeof(object); level = level.BaseType)
        {
            yield return level;
        }
    }

    /// <summary>Finds a base class or an interface by its full name, so that its library need not be loaded.</summary>
    public static Type? Find(this Type type, string name) => type.Levels().Concat(type.GetInterfaces())
        .FirstOrDefault(level => $"{level.Namespace}.{level.Name}" == name);

    private static bool IsUsers(AssemblyName name) => name.Name is not ("McDsl" or "MathNet.Numerics")
        && !(name.Name?.Split('.')[0] is "System" or "Microsoft" && name.GetPublicKeyToken() is [_, ..]);

    private static bool IsMachineryItself(Type type) => type.Namespace?.Split('.') switch
    {
        ["Microsoft", "Extensions", "Logging" or "ObjectPool", ..] or ["Serilog" or "NLog" or "log4net", ..] => true,
        ["System", "Diagnostics", ..] => !type.Name.StartsWith("Process", StringComparison.Ordinal),
        ["System", "Threading"] => !type.IsGenericType && !type.IsInterface && !type.IsAssignableTo(typeof(Delegate)),
        _ => type == typeof(Random) || type == typeof(TextWriter) || type == typeof(Cluster)
            || type == typeof(TimeProvider) || type.Name == "ArrayPool`1"
            || (type.IsInterface && type.Name is "ILog" or "ILogger" or "ITestOutputHelper"),
    };
}
