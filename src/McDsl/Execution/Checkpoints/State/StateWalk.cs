using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>Hashes values by what they hold, path by path, and notes the first that cannot be compared.</summary>
/// <param name="model">Each of its fields is a root, so a reference back to it says nothing more.</param>
/// <param name="fields">Says which fields to follow.</param>
/// <param name="sorts">Whether to go into hash tables. A walk that only puts their keys in order does not.</param>
internal sealed class StateWalk(object model, FieldRules fields, bool sorts = true) : IDisposable
{
    // Together these keep the hashes to a small part of a checkpoint. Further values share their parent's path.
    private const int MostPaths = 2000;
    private const int MostEntriesApart = 64;
    private const int MostObjects = 10_000_000;

    private readonly List<StatePath> _paths = [];
    private readonly Queue<(object? Value, Type Declared, StatePath Path)> _pending = [];
    private readonly Dictionary<object, (StatePath Path, int Number)> _seen = new(ReferenceEqualityComparer.Instance);

    /// <summary>How many of each collection's items to go into. A few are enough to find most of the code.</summary>
    public int MostItems { get; init; } = int.MaxValue;

    /// <summary>Words that follow "cannot tell a change of".</summary>
    public string? Obstacle { get; private set; }

    public void AddRoot(string name, object? value)
    {
        _paths.Add(new(name, null, null) { IsCompared = true });
        _pending.Enqueue((value, value?.GetType() ?? typeof(object), _paths[^1]));
        Drain();
    }

    /// <param name="name">The user's name for it.</param>
    /// <param name="field">Of the model, or static.</param>
    public void AddRoot(string name, FieldInfo field)
    {
        AddField(null, name, field, field.IsStatic ? null : model);
        Drain();
    }

    /// <summary>Takes in any fields of the model that reflection does not show.</summary>
    public void AddHiddenRoots()
    {
        _paths.Add(new(model.GetType().Name, null, null) { IsCompared = true });
        Try(_paths[^1], () => AddHidden(model, _paths[^1], mayBeWritten: false));
    }

    /// <summary>Each path that is compared. Two static fields may have one name.</summary>
    public Dictionary<string, (string Hash, bool MayBeWritten)> Finish() => _paths
        .Select(path => (path.Name, Hash: path.Finish(), path.MayBeWritten)).Where(path => path.Hash is not null)
        .GroupBy(path => path.Name).ToDictionary(
            same => same.Key, same => (string.Concat(same.Select(one => one.Hash)), same.Any(one => one.MayBeWritten)));

    public void Dispose() => _paths.ForEach(path => path.Dispose());

    private void Drain()
    {
        _seen.Clear();
        while (_pending.TryDequeue(out (object? Value, Type Declared, StatePath Path) next))
        {
            Try(next.Path, () => Add(next.Value, next.Declared, next.Path));
        }
    }

    private void Try(StatePath path, Action add)
    {
        try
        {
            add();
        }
        catch (NotSupportedException reason)
        {
            Obstacle ??= path is { IsCompared: true, IsExcused: false } ? $"{path.Name}: it is {reason.Message}" : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // An output that read it would throw too. Or another thread is changing it, and then it should differ.
            path.Digest.Add(fault.GetType().Name);
        }
    }

    private void Add(object? value, Type declared, StatePath path)
    {
        if (value is null || ReferenceEquals(value, model) || fields.IsMachinery(value.GetType()))
        {
            path.Digest.Add(ReferenceEquals(value, model) ? "this" : "null");
            return;
        }

        Type type = value.GetType();
        if (type.IsPrimitive || value is string or Enum or decimal or Pointer or Distribution)
        {
            AddSimple(value, declared, path);
        }
        else if (!type.IsValueType && _seen.TryGetValue(value, out (StatePath Path, int Number) known)
            && (known.Path.IsCompared || !path.IsCompared))
        {
            path.Digest.Add(known.Path.Name);
            path.Digest.Add(known.Number);
        }
        else if (_seen.Count < MostObjects)
        {
            if (!type.IsValueType)
            {
                _seen[value] = (path, path.Objects++);
            }

            AddParts(value, declared, path);
        }
        else
        {
            throw new NotSupportedException("part of more than ten million objects");
        }
    }

    private static void AddSimple(object value, Type declared, StatePath path)
    {
        if (!path.IsCompared)
        {
            return;
        }

        if (declared == typeof(object) || declared.IsInterface)
        {
            path.Digest.Add(value is Distribution ? "" : value.GetType().Name);
        }

        if (value is double number)
        {
            path.Digest.Add([number]);
            return;
        }

        path.Digest.Add(value switch
        {
            nint or nuint or Pointer => throw new NotSupportedException("a handle or a pointer"),
            Distribution law => LawText.Describe(law, withMoments: true),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        });
    }

    private void AddParts(object value, Type declared, StatePath path)
    {
        Type type = value.GetType();
        if (value is Delegate function)
        {
            foreach (Delegate call in function.GetInvocationList())
            {
                path.Digest.Add(fields.Meet(call, path.IsCompared));
                _pending.Enqueue((call.Target, call.Target?.GetType() ?? typeof(object), Child(path, "")));
            }

            return;
        }

        path.Digest.Add(fields.Meet(type, declared, path.IsCompared));
        if (!path.IsCompared && !type.IsUsers() && !Contents.IsCollection(value))
        {
            return;
        }

        fields.RequireComparable(value);
        bool isList = type.IsCompilersList() || Contents.FrameworkClassOf(value).IsAssignableTo(typeof(IEnumerable));
        bool isOpened = true;
        if (path.IsCompared && Contents.Of(value) is { } parts)
        {
            path.MayBeWritten |= Contents.IsBuffer(value) && fields.UseOfItems.Has(FieldUse.Written);
            foreach ((string name, object? part) in parts)
            {
                _pending.Enqueue((part, part?.GetType() ?? typeof(object), Child(path, name)));
            }
        }
        else if (isList && Contents.IsCollection(value))
        {
            AddItems((IEnumerable)value, path);
        }
        else
        {
            isOpened = false;
            AddHidden(value, path, mayBeWritten: true);
        }

        foreach (FieldInfo field in fields.FieldsOf(type))
        {
            if (!isOpened || (field.DeclaringType!.IsUsers() && !type.IsCompilersList()))
            {
                AddField(path, ObjectGraph.NameOf(field), field, value);
            }
        }
    }

    private void AddField(StatePath? parent, string name, FieldInfo field, object? holder)
    {
        FieldUse use = fields.UseOf(field);
        if (use == FieldUse.None)
        {
            return;
        }

        bool isCompared = use.Has(FieldUse.Needed) && parent?.IsCompared != false;
        StatePath path = Child(parent, name, field, use, isCompared, fields.Excuses(field));
        Try(path, () =>
        {
            object? value = field.GetValue(holder);
            if (!FieldRules.IsUnmadeCache(field, use, value) || ReferenceEquals(holder, model))
            {
                _pending.Enqueue((value, field.FieldType, path));
            }
        });
    }

    /// <summary>Each word has a path of its own, so that a counter among them does not take the rest with it.</summary>
    private void AddHidden(object value, StatePath path, bool mayBeWritten)
    {
        byte[] bytes = path.IsCompared && HiddenFields.MayHave(value.GetType()) ? HiddenFields.BytesOf(value) : [];
        if (bytes.Length > 0)
        {
            path.Digest.Add(bytes.Length);
        }

        for (int at = 0; at < bytes.Length; at += sizeof(int))
        {
            StatePath word = Child(path, FormattableString.Invariant($"[byte {at}]"));
            word.MayBeWritten = mayBeWritten;
            word.Digest.Add(bytes.AsSpan(at, sizeof(int)));
        }
    }

    private void AddItems(IEnumerable items, StatePath holder)
    {
        Type type = items.GetType();
        Type element = type.GetElementType() ?? type.GenericTypeArguments.LastOrDefault() ?? typeof(object);
        if (!holder.IsCompared && (element.IsPrimitive || element == typeof(string)))
        {
            return;
        }

        // What the outputs fill is a cache, a pool or a log, which another process finds empty.
        bool isFilled = holder.Use.Has(FieldUse.Filled);
        StatePath path = Child(holder, "[]");
        if ((isFilled && items is ICollection { Count: 0 })
            || (MostItems == int.MaxValue && TryAddNumbers(items, element, path)))
        {
            return;
        }

        IEnumerable source = items is IDictionary table ? Entries(table) : items;
        object?[] all = [.. source.Cast<object?>().Take(MostItems)];
        if (Contents.IsHashed(items) && !(holder.Use.Has(FieldUse.Enumerated) && Contents.KeepsOrder(items)))
        {
            all = sorts ? [.. all.OrderBy(SortKey, StringComparer.Ordinal)] : [];
        }

        // A small table's values each have a path, since some may be parameters while others are cached.
        bool keepsApart = items is IDictionary && all.Length <= MostEntriesApart;
        bool hashesKeys = !(keepsApart && isFilled);
        if (hashesKeys)
        {
            path.Digest.Add(all.Length);
        }

        foreach (object? item in all)
        {
            if (item is not DictionaryEntry entry)
            {
                _pending.Enqueue((item, element, path));
                continue;
            }

            StatePath values = keepsApart ? Child(holder, $"[{SortKey(entry)}]") : Child(path, "Value");
            _pending.Enqueue((entry.Value, element, values));
            if (hashesKeys)
            {
                _pending.Enqueue((entry.Key, entry.Key.GetType(), path));
            }
        }
    }

    private static IEnumerable<DictionaryEntry> Entries(IDictionary table)
    {
        for (IDictionaryEnumerator entries = table.GetEnumerator(); entries.MoveNext();)
        {
            yield return entries.Entry;
        }
    }

    private static bool TryAddNumbers(IEnumerable items, Type element, StatePath path)
    {
        if (items is List<double> list)
        {
            path.Digest.Add(list.Count);
            path.Digest.Add(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(list)));
            return true;
        }

        if (items is not Array array)
        {
            return false;
        }

        path.Digest.Add([.. Enumerable.Range(0, array.Rank).Select(side => (long)array.GetLength(side))]);
        if (!element.IsPrimitive || element == typeof(nint) || element == typeof(nuint))
        {
            return false;
        }

        // An array may have more bytes than a span can.
        ref byte first = ref MemoryMarshal.GetArrayDataReference(array);
        long length = array.LongLength * RuntimeHelpers.SizeOf(element.TypeHandle);
        for (long at = 0; at < length; at += int.MaxValue)
        {
            int count = (int)Math.Min(int.MaxValue, length - at);
            path.Digest.Add(MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref first, (nint)at), count));
        }

        return true;
    }

    private string SortKey(object? item)
    {
        object? key = item is DictionaryEntry entry ? entry.Key : item;
        if (key is null or string or Enum || key.GetType().IsPrimitive)
        {
            return Convert.ToString(key, CultureInfo.InvariantCulture) ?? "";
        }

        using var walk = new StateWalk(model, fields, sorts: false);
        walk.AddRoot("", key);
        return string.Concat(walk.Finish().Values.Select(path => path.Hash));
    }

    /// <summary>A step that reads no field: to an item, or to a part that <see cref="Contents"/> gives.</summary>
    private StatePath Child(StatePath parent, string step)
    {
        if (step.Length == 0)
        {
            return parent;
        }

        bool isItem = step.StartsWith('[');
        return Child(parent, step, null, isItem ? fields.UseOfItems : parent.Use, parent.IsCompared, isExcused: false);
    }

    private StatePath Child(
        StatePath? parent, string step, FieldInfo? field, FieldUse use, bool isCompared, bool isExcused)
    {
        if (parent?.Children.GetValueOrDefault(step) is { } known && known.IsCompared == isCompared)
        {
            return known;
        }

        // A linked list or a tree comes round to the same field.
        StatePath? path = parent;
        while (path is not null && (field is null || path.Field != field || path.IsCompared != isCompared))
        {
            path = path.Parent;
        }

        bool mayBeWritten = use.Has(FieldUse.Written) || parent?.MayBeWritten == true;
        path ??= _paths.Count >= MostPaths && parent?.IsCompared == isCompared ? parent : null;
        if (path is null)
        {
            string name = parent is null ? step : step.StartsWith('[') ? parent.Name + step : $"{parent.Name}.{step}";
            isExcused |= parent?.IsExcused == true || use.Has(FieldUse.Filled);
            _paths.Add(path = new(name, parent, field) { Use = use, IsCompared = isCompared, IsExcused = isExcused });
        }

        path.MayBeWritten |= mayBeWritten;
        parent?.Children[step] = path;
        return path;
    }
}
