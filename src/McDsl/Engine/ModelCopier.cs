using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using McDsl.Runtime;

namespace McDsl.Engine;

/// <summary>
/// Makes one thread's copy of a model. The copy is shallow, but for scratch arrays and for parts that point back at the
/// model, such as a lambda that captured <c>this</c>: left alone, those would read the inputs of the original.
/// </summary>
internal sealed class ModelCopier
{
    private const int DeepestBackReference = 3;

    private readonly Dictionary<object, object> _copies = new(ReferenceEqualityComparer.Instance);

    public static object Copy(object model, Kernel kernel)
    {
        object copy = Clone(model);
        bool unseenCode = kernel.Traits.HasFlag(KernelTraits.Opaque) || kernel.IsSubclass(model);
        if (!unseenCode && kernel.ScratchArrays.Length == 0)
        {
            return copy;
        }

        var copier = new ModelCopier();
        copier._copies[model] = copy;
        foreach (FieldInfo field in ReferenceFields(model.GetType()))
        {
            if (field.GetValue(model) is Array array && kernel.ScratchArrays.Contains(MemberName(field)))
            {
                copier._copies.TryAdd(array, array.Clone());
            }
        }

        foreach (FieldInfo field in ReferenceFields(model.GetType()))
        {
            field.SetValue(copy, copier.Redirect(field.GetValue(model), DeepestBackReference));
        }

        return copy;
    }

    /// <summary>The value itself, or a copy of it if it leads to something that was copied.</summary>
    private object? Redirect(object? value, int depth)
    {
        if (value is null || _copies.ContainsKey(value))
        {
            return value is null ? null : _copies[value];
        }

        object result = depth == 0 ? value : value switch
        {
            Delegate function => Retarget(function, depth),
            Delegate[] { Length: <= 1024 } functions => RedirectElements(functions, depth),
            Array or string or Distribution => value,
            _ => RedirectFields(value, depth),
        };
        if (!ReferenceEquals(result, value))
        {
            _copies[value] = result;
        }

        return result;
    }

    private Delegate Retarget(Delegate function, int depth)
    {
        object? target = function.HasSingleTarget ? Redirect(function.Target, depth) : function.Target;
        return ReferenceEquals(target, function.Target)
            ? function
            : Delegate.CreateDelegate(function.GetType(), target, function.Method);
    }

    private Delegate?[] RedirectElements(Delegate?[] functions, int depth)
    {
        var copy = (Delegate?[])functions.Clone();
        for (int i = 0; i < copy.Length; i++)
        {
            copy[i] = (Delegate?)Redirect(functions[i], depth - 1);
        }

        return copy.SequenceEqual(functions) ? functions : copy;
    }

    private object RedirectFields(object value, int depth)
    {
        Type type = value.GetType();
        if (type.Namespace?.StartsWith("System", StringComparison.Ordinal) == true && type.Name != typeof(List<>).Name)
        {
            return value;
        }

        // A closure's other fields are its method's variables, which the caller expects to share with the model.
        bool isClosure = type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);
        object? copy = null;
        foreach (FieldInfo field in ReferenceFields(type))
        {
            object? before = field.GetValue(value);
            object? after = isClosure && !field.Name.Contains('<') ? before : Redirect(before, depth - 1);
            if (!ReferenceEquals(before, after))
            {
                field.SetValue(copy ??= Clone(value), after);
            }
        }

        return copy ?? value;
    }

    // An auto-property's field is <Name>k__BackingField.
    private static string MemberName(FieldInfo field) =>
        field.Name.StartsWith('<') ? field.Name[1..field.Name.IndexOf('>')] : field.Name;

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Generated code keeps the model's own fields.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps the model's own fields.")]
    private static List<FieldInfo> ReferenceFields(Type type)
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        List<FieldInfo> fields = [];
        for (Type? level = type; level is not null; level = level.BaseType)
        {
            fields.AddRange(level.GetFields(Own).Where(f => f.FieldType is { IsValueType: false, IsPointer: false }));
        }

        return fields;
    }

    [SuppressMessage("Usage", "CA1816", Justification = "The original alone must free what the two share.")]
    private static object Clone(object value)
    {
        object copy = MemberwiseClone(value);
        GC.SuppressFinalize(copy);
        return copy;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern object MemberwiseClone(object value);
}
