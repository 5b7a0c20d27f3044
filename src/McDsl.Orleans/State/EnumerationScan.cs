using System.Collections;
using System.Reflection;
using System.Reflection.Emit;
using McDsl.Execution;

namespace McDsl.Clustering;

/// <summary>
/// Finds the declared types of the collections whose items a method goes through, or hands to a library that may. It
/// follows each argument to where it came from, since a call to LINQ alone would suggest every class of collection.
/// Where it loses track of one, it takes the parameter's type, which can only find more.
/// </summary>
internal static class EnumerationScan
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

    public static IEnumerable<Type> In(MethodBase method)
    {
        var code = MethodCode.Of(method);
        foreach (Instruction call in code.Instructions.Where(one => one.Step == Step.Call))
        {
            // The user's own methods are scanned in their turn.
            if (call.Method is not { DeclaringType: { } owner } called || owner.IsUsers())
            {
                continue;
            }

            Type[] receiver = called.IsStatic || call.Code == OpCodes.Newobj ? [] : [owner];
            Type[] declared = [.. receiver, .. called.GetParameters().Select(parameter => parameter.ParameterType)];
            for (int i = 0; i < declared.Length; i++)
            {
                bool isListed = i < receiver.Length
                    ? Listing.Contains(called.Name)
                    : declared[i].IsInterface && !OrderFree.Contains(called.Name);
                if (isListed && declared[i].IsAssignableTo(typeof(IEnumerable)))
                {
                    foreach (Type? passed in TypesOf(call, i, code))
                    {
                        yield return (passed is { IsByRef: true } ? passed.GetElementType() : passed) ?? declared[i];
                    }
                }
            }
        }
    }

    /// <summary>The types that an instruction's input may be declared with. Null is one that is not known.</summary>
    private static IEnumerable<Type?> TypesOf(Instruction taker, int input, MethodCode code) =>
        taker.Inputs.ElementAtOrDefault(input) is [_, ..] sources
            ? sources.Select(source => TypeOf(code.Instructions[source], code))
            : [null];

    private static Type? TypeOf(Instruction source, MethodCode code) => source.Step switch
    {
        Step.LoadVariable or Step.VariableAddress => code.Variables.ElementAtOrDefault(source.Variable),
        Step.LoadField or Step.FieldAddress => source.Field?.LoadableType(),
        Step.Call => source.Method is MethodInfo called ? ResultOf(called) : source.Method?.DeclaringType,
        _ => source.Code.Name!.Split('.')[0] switch
        {
            "castclass" or "isinst" or "box" => source.Operand as Type,
            "ldelem" when TypesOf(source, 0, code).ToArray() is [{ IsArray: true } array] => array.GetElementType(),
            "newarr" or "ldnull" => Derived,
            _ => null,
        },
    };

    private static Type ResultOf(MethodInfo called) =>
        (called.DeclaringType == typeof(Enumerable) && !called.ReturnsTypeArgument())
        || (called.DeclaringType!.IsFramework() && Listing.Contains(called.Name))
            ? Derived
            : called.ReturnType;
}
