using System.Reflection;
using System.Runtime.CompilerServices;

namespace McDsl.Execution;

/// <summary>What can be said of a method without reading its code.</summary>
internal static class KnownMethods
{
    // How the names begin of the framework's methods that change nothing in the object that they are called on.
    private static readonly string[] Queries =
        ["get_", "TryGet", "Contains", "IndexOf", "GetEnumerator", "GetLength", "To", "Equals", "CopyTo"];

    public static bool HasResult(this MethodBase method) =>
        method is MethodInfo info && info.ReturnType != typeof(void);

    /// <summary>Whether it only logs, waits, locks, or ends the run or the process.</summary>
    public static bool IsIdle(MethodBase method)
    {
        Type owner = method.DeclaringType!;
        if (owner.IsUsers())
        {
            // A class with such a name may also hold data, which its other methods give.
            return method is MethodInfo && !method.HasResult() && (owner.IsMachinery()
                || owner.Name.EndsWith("Log", StringComparison.Ordinal)
                || owner.Name.EndsWith("Logger", StringComparison.Ordinal));
        }

        // A writer may feed a solver, a generator may fill an array, and a thread may run any code.
        return owner == typeof(Console) || method.Name is "Sleep" or "SpinWait" or "Exit" or "FailFast" or "Kill"
            || (owner.IsMachinery() && owner.Namespace is not ("System" or "System.IO") && !RunsOrWrites(owner))
            || owner.Name == typeof(IProgress<>).Name || method.Name == "GetCurrentProcess";
    }

    public static bool TouchesOnlyItsArguments(MethodBase method) => method.DeclaringType is { } owner
        && !owner.IsUsers() && owner != typeof(Environment) && owner != typeof(AppContext)
        && (owner.IsArray || owner == typeof(Interlocked) || owner == typeof(Volatile)
            || owner.Namespace is "System" or "System.Numerics" or "System.Text" or "System.Linq"
                or "System.Globalization" or "System.Runtime.CompilerServices"
            || owner.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true);

    /// <summary>Whether it may change what one argument refers to. The object that it is called on is −1.</summary>
    public static bool Writes(MethodBase method, int parameter)
    {
        if (parameter < 0)
        {
            return method.DeclaringType != typeof(string) && !method.DeclaringType!.IsPrimitive
                && method.Name is not ("Get" or "Dispose")
                && !Array.Exists(Queries, start => method.Name.StartsWith(start, StringComparison.Ordinal));
        }

        Type type = method.GetParameters()[parameter].ParameterType;
        return type.IsByRef || type.IsPointer || type == typeof(Array) || type.Name == typeof(Span<>).Name
            || (type.IsArray && method.DeclaringType != typeof(string))
            || (parameter == 0 && method is { IsStatic: true, DeclaringType.Name: nameof(CollectionExtensions) });
    }

    /// <summary>Whether a method that may do anything is given something in memory to do it to.</summary>
    public static bool MayWrite(MethodBase method) => method.DeclaringType!.Namespace != "System.IO"
        && (CallsBack(method) || (!method.IsStatic && Writes(method, -1))
            || Enumerable.Range(0, method.GetParameters().Length).Any(parameter => Writes(method, parameter)));

    /// <summary>Whether it adds to the collection that is its first input.</summary>
    public static bool Fills(MethodBase method) =>
        method.Name is "Add" or "TryAdd" or "GetOrAdd" or "AddOrUpdate" or "AddRange" or "set_Item"
            or "Enqueue" or "Push" or "GetValueRefOrAddDefault"
        && method.DeclaringType!.Namespace != "System.Collections.Immutable";

    /// <summary>Whether it is given code to call, which may write to anything.</summary>
    public static bool CallsBack(MethodBase method) =>
        Array.Exists(method.GetParameters(), parameter => parameter.ParameterType.IsAssignableTo(typeof(Delegate)));

    public static bool Enumerates(MethodBase method) => method.DeclaringType!.Namespace == "System.Linq"
        || method.Name is "GetEnumerator" or "get_Keys" or "get_Values";

    /// <summary>Whether a value of the type stands for memory elsewhere.</summary>
    public static bool IsView(Type type) => !type.IsValueType || type.Name == typeof(ArraySegment<>).Name
        || (type.IsByRefLike && type != typeof(DefaultInterpolatedStringHandler) && type != typeof(Lock.Scope));

    public static Habits HabitsOf(MethodBase method) => (method.DeclaringType?.Namespace, method.Name) switch
    {
        _ when method.DeclaringType?.IsUsers() != false => Habits.None,
        ("Microsoft.Extensions.Options", "Get") => Habits.ReadsNamedOptions,
        ("System.Linq.Expressions" or "Microsoft.CSharp.RuntimeBinder", _)
            or ("System.Reflection" or "System.ComponentModel", "GetValue" or "Invoke" or "CreateDelegate")
            or (_, "InvokeMember" or "DynamicInvoke") => Habits.ReadsUnnamedFields,
        var (_, name) when name.StartsWith("Serialize", StringComparison.Ordinal) => Habits.ReadsUnnamedFields,
        _ => Habits.None,
    };

    private static bool RunsOrWrites(Type owner) => owner == typeof(Interlocked) || owner == typeof(Volatile)
        || owner == typeof(Thread) || owner == typeof(ThreadPool) || owner == typeof(LazyInitializer)
        || owner.Namespace is "System.Threading.Tasks" or "System.Buffers";
}
