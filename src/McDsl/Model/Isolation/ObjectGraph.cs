using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace McDsl.Model;

/// <summary>
/// The objects that a model leads to, nearest first. It stops at what is immutable or made for threads to share, and at
/// the framework's machinery.
/// </summary>
internal sealed class ObjectGraph
{
    public const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private const int MostObjects = 10_000;

    private static readonly ConditionalWeakTable<Type, FieldInfo[]> KnownFields = [];

    public ObjectGraph(object model)
    {
        Objects.Add(model);
        Holders[model] = [];
        for (int next = 0; next < Objects.Count && Objects.Count < MostObjects; next++)
        {
            object holder = Objects[next];
            Map(holder, part =>
            {
                if (Holders.Count < MostObjects && Holders.TryAdd(part, []))
                {
                    Objects.Add(part);
                }

                Holders.GetValueOrDefault(part)?.Add(holder);
                return part;
            });
        }
    }

    /// <summary>The model comes first.</summary>
    public List<object> Objects { get; } = [];

    /// <summary>For each object, those that refer to it.</summary>
    public Dictionary<object, List<object>> Holders { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The user's name for a member. An automatic property's field is &lt;Name&gt;k__BackingField.</summary>
    public static string NameOf(MemberInfo member) =>
        member.Name.StartsWith('<') ? member.Name[1..member.Name.IndexOf('>')] : member.Name;

    /// <summary>The instance fields of a type and its base types.</summary>
    public static FieldInfo[] FieldsOf(Type type) => KnownFields.GetValue(type, FindFields);

    /// <summary>Visits each object that one refers to, and stores any replacement but in a delegate.</summary>
    /// <returns>Whether it stored any.</returns>
    public static bool Map(object holder, Func<object, object> replace)
    {
        bool changed = false;
        if (holder is Delegate function)
        {
            Array.ForEach(function.GetInvocationList(), call => Replace(call.Target, inPlace: false, replace, out _));
        }
        else if (holder is Array { Rank: 1 } array && Leads(array.GetType().GetElementType()!))
        {
            bool holdsStructs = array.GetType().GetElementType()!.IsValueType;
            for (int i = array.GetLowerBound(0), end = i + Math.Min(array.Length, MostObjects); i < end; i++)
            {
                if (Replace(array.GetValue(i), holdsStructs, replace, out object? after))
                {
                    array.SetValue(after, i);
                    changed = true;
                }
            }
        }

        foreach (FieldInfo field in holder is Delegate or Array ? [] : FieldsOf(holder.GetType()))
        {
            if (Leads(field.FieldType)
                && Replace(field.GetValue(holder), field.FieldType.IsValueType, replace, out object? after))
            {
                field.SetValue(holder, after);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>A shallow copy.</summary>
    [SuppressMessage("Usage", "CA1816", Justification = "The original alone must free what the two share.")]
    public static object Clone(object value)
    {
        object copy = MemberwiseClone(value);
        GC.SuppressFinalize(copy);
        return copy;
    }

    private static bool Replace(object? before, bool inPlace, Func<object, object> replace, out object? after)
    {
        after = before is null || inPlace || !Leads(before.GetType()) ? before : replace(before);
        return inPlace && before is not null ? Map(before, replace) : !ReferenceEquals(before, after);
    }

    /// <summary>Whether a value of the type may be, or hold, an object that matters here.</summary>
    private static bool Leads(Type type)
    {
        if (type.IsArray || type.IsInterface || type == typeof(object) || type.IsAssignableTo(typeof(Delegate)))
        {
            return true;
        }

        if (type.IsValueType)
        {
            return !type.IsPrimitive && Array.Exists(FieldsOf(type), field => Leads(field.FieldType));
        }

        string space = type.Namespace ?? "";
        return !type.IsPointer && !type.IsFunctionPointer && type.Assembly != typeof(Distribution).Assembly
            && (!(space + ".").StartsWith("System.", StringComparison.Ordinal)
                || space is "System.Collections.Generic" or "System.Collections.ObjectModel"
                    or "System.Linq" or "System.Text"
                || (type.DeclaringType ?? type) == typeof(Random) || type == typeof(Array));
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Generated code keeps the model's own fields.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps the model's own fields.")]
    private static FieldInfo[] FindFields(Type type) =>
        [.. type.GetFields(Own), .. type.BaseType is { } parent ? FieldsOf(parent) : []];

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern object MemberwiseClone(object value);
}
