using System.Collections;
using System.Reflection;
using System.Reflection.Emit;

namespace McDsl.Clustering;

/// <summary>
/// Finds the declared types of the collections whose items a method goes through, or hands to a library that may. It
/// follows the types on the evaluation stack, since a call to LINQ alone would suggest every class of collection. Where
/// it has lost track of one, it takes the parameter's, which can only find more.
/// </summary>
internal sealed class EnumerationScan
{
    // Stands for a value that is none of the user's collections: a new array, a query, or a list of keys.
    private static readonly Type Derived = typeof(void);

    private static readonly string[] Listing =
        ["GetEnumerator", "get_Keys", "get_Values", "get_Items", "CopyTo", "ToArray"];

    private static readonly string[] OrderFree =
    [
        "GetValueOrDefault", "Contains", "Count", "Any", "All", "Order", "Overlaps", "SetEquals", "IsSubsetOf",
        "IsSupersetOf", "IsProperSubsetOf", "IsProperSupersetOf",
    ];

    private readonly Dictionary<int, Type?[]> _atTargets = [];
    private readonly List<Type> _found = [];
    private readonly Type[] _arguments;
    private readonly Type[] _locals;

    // The top comes first. What lies below the end is not known.
    private Type?[] _stack = [];

    private EnumerationScan(MethodBase method)
    {
        _arguments = ArgumentsOf(method, hasReceiver: !method.IsStatic) ?? [];
        _locals = Instruction.Try(() => method.GetMethodBody()?.LocalVariables.Select(one => one.LocalType).ToArray())
            ?? [];
    }

    public static IEnumerable<Type> In(MethodBase method)
    {
        var scan = new EnumerationScan(method);
        bool fallsThrough = true;
        foreach (Instruction step in Instruction.In(method))
        {
            Type?[]? jumped = scan._atTargets.GetValueOrDefault(step.Offset);
            scan._stack = fallsThrough ? Merge(scan._stack, jumped) : jumped ?? [];
            scan.Follow(step);
            fallsThrough = step.Code.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);
        }

        return scan._found;
    }

    private static Type?[] Merge(Type?[] stack, Type?[]? other) =>
        other is null ? stack : [.. stack.Zip(other, (one, another) => one == another ? one : null)];

    private static Type[]? ArgumentsOf(MethodBase method, bool hasReceiver) => Instruction.Try<Type[]>(() =>
    [
        .. hasReceiver ? [method.DeclaringType!] : Type.EmptyTypes,
        .. method.GetParameters().Select(parameter => parameter.ParameterType),
    ]);

    // Its name lists what it takes, as Popref_popi does.
    private static int Count(StackBehaviour values) =>
        values is StackBehaviour.Pop0 or StackBehaviour.Push0 ? 0 : values.ToString().Split('_').Length;

    private static Type? ResultOf(MethodInfo called) =>
        (called.DeclaringType == typeof(Enumerable) && !called.ReturnsTypeArgument())
        || (called.DeclaringType!.IsFramework() && Listing.Contains(called.Name))
            ? Derived
            : called.ReturnType;

    private void Follow(Instruction step)
    {
        if (step.Code.FlowControl == FlowControl.Call)
        {
            Call(step);
            return;
        }

        Type? result = step.Code.Name!.Split('.')[0] switch
        {
            "dup" => _stack.FirstOrDefault(),
            "ldarg" or "ldarga" => _arguments.ElementAtOrDefault(step.Operand),
            "ldloc" or "ldloca" => _locals.ElementAtOrDefault(step.Operand),
            "castclass" or "isinst" or "box" => step.Member as Type,
            "ldelem" => _stack.ElementAtOrDefault(1)?.GetElementType(),
            "newarr" => Derived,
            _ => Instruction.Try(() => (step.Member as FieldInfo)?.FieldType),
        };
        Replace(Count(step.Code.StackBehaviourPop), Count(step.Code.StackBehaviourPush), result);
        if (step.Code.OperandType is OperandType.InlineBrTarget or OperandType.ShortInlineBrTarget)
        {
            _atTargets[step.Operand] = Merge(_stack, _atTargets.GetValueOrDefault(step.Operand));
        }
    }

    private void Call(Instruction step)
    {
        bool isNew = step.Code == OpCodes.Newobj;
        if (step.Member is not MethodBase { DeclaringType: { } owner } called
            || ArgumentsOf(called, hasReceiver: !called.IsStatic && !isNew) is not { } declared)
        {
            _stack = [];
            return;
        }

        // The user's own methods are scanned in their turn.
        for (int i = 0; i < declared.Length && !owner.IsUsers(); i++)
        {
            bool isListed = i == 0 && !called.IsStatic && !isNew
                ? Listing.Contains(called.Name)
                : declared[i].IsInterface && !OrderFree.Contains(called.Name);
            if (isListed && declared[i].IsAssignableTo(typeof(IEnumerable)))
            {
                _found.Add(_stack.ElementAtOrDefault(declared.Length - 1 - i) ?? declared[i]);
            }
        }

        bool returns = isNew || (called is MethodInfo method && method.ReturnType != typeof(void));
        Replace(declared.Length, returns ? 1 : 0, called is MethodInfo function ? ResultOf(function) : owner);
    }

    private void Replace(int taken, int given, Type? type) => _stack =
        [.. Enumerable.Repeat(type is { IsByRef: true } ? type.GetElementType() : type, given), .. _stack.Skip(taken)];
}
