using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// Hashes a model's parameters by value, through arrays, collections and the user's own objects. It leaves out what the
/// model changes as it runs, and machinery such as locks, loggers and callbacks. Checkpoints of version 1 hold these
/// hashes, so its rules are fixed; later ones use a <see cref="RunState"/>.
/// </summary>
/// <param name="model">Hashed field by field, so a reference back to it says nothing more.</param>
/// <param name="changes">The names of the members that the outputs write to.</param>
/// <param name="asFirstRelease">Whether to hash a law by the draws that release 0.1.0 made from it.</param>
internal sealed class StateHasher(object model, string[] changes, bool asFirstRelease = false)
{
    private const int LawDraws = 16;

    /// <summary>The fields that may hold a parameter.</summary>
    public IEnumerable<FieldInfo> FieldsOf(object holder) => ObjectGraph.FieldsOf(holder.GetType())
        .Where(field => !changes.Contains(ObjectGraph.NameOf(field)) && !IsMachinery(field.FieldType));

    public string Hash(ReadOnlySpan<(object? Value, Type Declared)> values)
    {
        using var digest = new Digest();
        var seen = new Dictionary<object, int>(ReferenceEqualityComparer.Instance) { [model] = 0 };
        var pending = new Queue<(object? Value, Type Declared)>(values.ToArray());
        while (pending.TryDequeue(out (object? Value, Type Declared) next))
        {
            if (next.Value is not { } value || IsMachinery(value.GetType()))
            {
                digest.Add("null");
            }
            else if (!TryAddWhole(digest, asFirstRelease && value is Distribution law ? law.AsInFirstRelease() : value))
            {
                if (seen.TryAdd(value, seen.Count))
                {
                    AddParts(digest, value, next.Declared, pending);
                }

                digest.Add(seen[value]);
            }
        }

        return digest.Finish();
    }

    private static bool IsFramework(Type type) => type.Namespace?.Split('.')[0] is "System" or "Microsoft";

    private static bool IsMachinery(Type type)
    {
        if (type.IsAssignableTo(typeof(Delegate)))
        {
            return type.Name.StartsWith("Action", StringComparison.Ordinal)
                || type.Name.StartsWith(nameof(EventHandler), StringComparison.Ordinal);
        }

        bool isData = type.IsValueType || type.IsArray || type == typeof(object) || type == typeof(string)
            || type.IsAssignableTo(typeof(Type)) || type.IsAssignableTo(typeof(ITuple))
            || (type.IsAssignableTo(typeof(IEnumerable)) && type.Namespace != "System.Collections.Concurrent");
        return type.IsPointer || type.IsFunctionPointer || type == typeof(nint) || type == typeof(CancellationToken)
            || type.IsAssignableTo(typeof(Random)) || type.IsAssignableTo(typeof(TextWriter))
            || type.IsAssignableTo(typeof(Cluster)) || (IsFramework(type) && !isData);
    }

    private static bool TryAddWhole(Digest digest, object value)
    {
        switch (value)
        {
            case double number:
                digest.Add([number]);
                return true;
            case var _ when value is string or Enum or decimal || value.GetType().IsPrimitive:
                digest.Add(Convert.ToString(value, CultureInfo.InvariantCulture)!);
                return true;
            case Type library:
                digest.Add(IsFramework(library) ? library.ToString() : library.Module.ModuleVersionId.ToString());
                return true;
            case Distribution law:
                // Its fields hold caches, so it is known by what it does.
                Span<double> draws = stackalloc double[LawDraws];
                law.Sample(draws, 0);
                digest.Add(law.ToString()!);
                digest.Add(draws);
                digest.Add([law.Mean, law.Variance]);
                return true;
            case Array array when array.GetType().GetElementType()!.IsPrimitive:
                digest.Add([.. Enumerable.Range(0, array.Rank).Select(side => (long)array.GetLength(side))]);
                ref byte first = ref MemoryMarshal.GetArrayDataReference(array);
                digest.Add(MemoryMarshal.CreateReadOnlySpan(ref first, Buffer.ByteLength(array)));
                return true;
            default:
                return false;
        }
    }

    private void AddParts(Digest digest, object value, Type declared, Queue<(object?, Type)> pending)
    {
        Type type = value.GetType();
        int before = pending.Count;
        if (value is Delegate function)
        {
            // What a lambda captures is mixed with its neighbours' counters and flags, so only its reals count.
            bool isFrameworks = IsFramework(function.Method.DeclaringType ?? type);
            digest.Add($"{function.Method.Name} {(isFrameworks ? null : function.Method.Module.ModuleVersionId)}");
            bool isClosure = function.Target?.GetType().Name.StartsWith('<') == true;
            foreach (FieldInfo field in isClosure ? FieldsOf(function.Target!).Where(f => HoldsReals(f.FieldType)) : [])
            {
                pending.Enqueue((field.GetValue(function.Target), field.FieldType));
            }

            pending.Enqueue((isClosure ? null : function.Target, typeof(object)));
        }
        else if (value is IEnumerable items && (type.IsArray || IsFramework(type)) && IsFinite(value))
        {
            Type element = type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault() ?? typeof(object);
            IEnumerable<object?> all = items.Cast<object?>();

            // The order of a set or a dictionary can differ between processes.
            foreach (object? item in IsUnordered(value) ? all.OrderBy(Key, StringComparer.Ordinal) : all)
            {
                pending.Enqueue((item, value is IDictionary ? item!.GetType() : element));
            }
        }
        else
        {
            // The generator has not seen the code of an object that stands behind an interface or a base class.
            bool isSeen = type == declared || type.IsValueType || IsFramework(type);
            digest.Add(isSeen ? "" : $"{type} {type.Module.ModuleVersionId}");
            foreach (FieldInfo field in FieldsOf(value))
            {
                pending.Enqueue((field.GetValue(value), field.FieldType));
            }
        }

        digest.Add(pending.Count - before);
    }

    private string Key(object? item) => Hash([(item, item?.GetType() ?? typeof(object))]);

    // A query or an iterator may never end, and an immutable array that was never set throws.
    private static bool IsFinite(object items) =>
        !items.GetType().IsValueType && (items is ICollection || IsUnordered(items));

    private static bool IsUnordered(object items) =>
        items is IDictionary || items.GetType().Name.Contains("Set", StringComparison.Ordinal);

    private static bool HoldsReals(Type type) =>
        type == typeof(double) || type == typeof(float) || type == typeof(decimal)
        || type.IsAssignableTo(typeof(Distribution)) || (type.IsArray && HoldsReals(type.GetElementType()!));
}
