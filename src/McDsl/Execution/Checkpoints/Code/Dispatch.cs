using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>Where virtual calls and delegates may go, given the objects that are met or made.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Code that was trimmed cannot run.")]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Code that was trimmed cannot run.")]
internal sealed class Dispatch
{
    private readonly HashSet<Type> _types = [];
    private readonly Dictionary<string, List<MethodInfo>> _virtuals = [];
    private readonly HashSet<(Type Kind, MethodBase Method, bool IsGiven)> _delegates = [];

    public IEnumerable<Type> Types => _types;

    public int Count => _types.Count + _delegates.Count;

    /// <summary>The user's methods of a type that can be called without being named.</summary>
    public static IEnumerable<MethodInfo> VirtualsOf(Type type) => type.Levels().Concat(type.GetInterfaces())
        .Where(TypeKinds.IsUsers)
        .SelectMany(level => level.GetMethods(ObjectGraph.Own | BindingFlags.Static))
        .Where(method => !method.IsAbstract && !IsVectorCode(method)
            && (method.IsVirtual || (method.IsStatic && ImplementsByName(type, method, _ => true))));

    /// <summary>Those that the framework may call, such as a comparer's or an iterator's.</summary>
    public static IEnumerable<MethodInfo> CallbacksOf(Type type) => VirtualsOf(type).Where(method =>
        method.Name is not ("Finalize" or "Dispose") && (!method.GetBaseDefinition().DeclaringType!.IsUsers()
            || ImplementsByName(type, method, contract => !contract.IsUsers())));

    public bool AddType(Type type)
    {
        if (!type.IsUsers() || type.IsMachinery() || !_types.Add(type))
        {
            return false;
        }

        foreach (MethodInfo method in VirtualsOf(type))
        {
            _virtuals[ShortName(method)] = [.. _virtuals.GetValueOrDefault(ShortName(method), []), method];
        }

        return true;
    }

    /// <param name="kind">The delegate's type.</param>
    /// <param name="method">What it calls.</param>
    /// <param name="isGiven">Whether the caller made it, and not the code itself.</param>
    public bool AddDelegate(Type kind, MethodBase method, bool isGiven) => _delegates.Add((kind, method, isGiven));

    public (MethodBase Method, bool IsGiven)[] Delegates(Type kind) =>
        [.. _delegates.Where(one => one.Kind.IsAssignableTo(kind)).Select(one => (one.Method, one.IsGiven))];

    /// <summary>The method itself, and whatever may override or implement it.</summary>
    public MethodBase[] Targets(MethodBase called) =>
        called.IsVirtual && _virtuals.TryGetValue(ShortName(called), out List<MethodInfo>? namesakes)
            ? [called, .. namesakes.Where(other => other.GetParameters().Length == called.GetParameters().Length)]
            : [called];

    // It reads no more than the model's own methods, which these three call.
    private static bool IsVectorCode(MethodInfo method) =>
        method.DeclaringType!.IsSubclassOf(typeof(Kernel)) && method.Name is not ("Describe" or "Load" or "Invoke");

    private static bool ImplementsByName(Type type, MethodInfo method, Func<Type, bool> counts) => type.GetInterfaces()
        .Where(counts).SelectMany(contract => contract.GetMethods()).Any(other => other.Name == ShortName(method));

    // An explicit implementation's name begins with its interface's.
    private static string ShortName(MethodBase method) => method.Name[(method.Name.LastIndexOf('.') + 1)..];
}
