using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;

namespace McDsl.Clustering;

/// <summary>
/// Writes objects field by field, keeping which are shared. Orleans's serializer and System.Text.Json would need the
/// user to mark every class and to open its private fields, and would leave out in silence whatever was not marked.
/// </summary>
internal sealed class StateWriter : IDisposable
{
    /// <summary>The framework's objects of which there should be only one. They are numbered first.</summary>
    public static readonly object[] Constants =
    [
        StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase, StringComparer.InvariantCulture,
        StringComparer.InvariantCultureIgnoreCase, ReferenceEqualityComparer.Instance, CultureInfo.InvariantCulture,
    ];

    private readonly MemoryStream _bytes = new();
    private readonly BinaryWriter _out;
    private readonly TypeCatalog _catalog;
    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, int> _types = [];
    private readonly Queue<object> _pending = [];
    private int _objects;
    private bool _mayDiffer;

    /// <param name="catalog">Of the class whose fields are to be written.</param>
    /// <param name="known">Objects of which the reader has its own.</param>
    public StateWriter(TypeCatalog catalog, IEnumerable<object> known)
    {
        (_catalog, _out) = (catalog, new(_bytes));
        foreach (object one in Constants.Concat(known))
        {
            _numbers.TryAdd(one, _objects++);
        }
    }

    public long Length => _bytes.Length;

    /// <summary>Writes a field and all that it leads to.</summary>
    /// <returns>Whether the reader's will be an exact copy.</returns>
    /// <exception cref="NotSupportedException">It cannot travel, and this writer is spoilt.</exception>
    public bool Write(object holder, FieldInfo field)
    {
        _mayDiffer = false;
        WriteField(holder, field);
        while (_pending.TryDequeue(out object? next))
        {
            WriteContents(next);
        }

        return !_mayDiffer;
    }

    public byte[] ToArray() => _bytes.ToArray();

    public void Dispose() => _out.Dispose();

    private static NotSupportedException Refuse(Type type) =>
        new(type.IsAssignableTo(typeof(Delegate)) ? "a delegate" : $"a {type}");

    private static bool IsWholeAtOnce(Type type) => type == typeof(string) || type.IsPlain()
        || (type is { IsValueType: true, IsPrimitive: false }
            && Array.TrueForAll(type.StateFields(), field => IsWholeAtOnce(field.FieldType)));

    private void WriteField(object holder, FieldInfo field)
    {
        object? value = field.GetValue(holder);
        bool isLocal = field.IsLocal(value);
        _out.Write(isLocal);
        if (isLocal)
        {
            // Whether the reader must have one of its own.
            _out.Write(value is not (null or Delegate or ValueType or Random) && !field.IsOptedOut());
            _mayDiffer |= !field.DeclaringType!.IsFramework();
        }
        else
        {
            WriteValue(value, field.FieldType);
        }
    }

    private void WriteValue(object? value, Type declared)
    {
        if (declared.IsValueType && Nullable.GetUnderlyingType(declared) is null)
        {
            WriteStruct(value!);
        }
        else if (value is null)
        {
            Write(StateTag.Null);
        }
        else if (value is string text)
        {
            Write(StateTag.Text);
            _out.Write7BitEncodedInt(text.Length);
            _out.Write(MemoryMarshal.AsBytes(text.AsSpan()));
        }
        else if (_numbers.TryGetValue(value, out int number))
        {
            Write(StateTag.Known);
            _out.Write7BitEncodedInt(number);
        }
        else if (value is Delegate function)
        {
            WriteFunction(function, declared);
        }
        else
        {
            Write(StateTag.New);
            WriteNew(Portable(value), value, declared);
        }
    }

    /// <summary>
    /// A collection expression's class is made anew in each assembly, so a silo may not have the caller's.
    /// </summary>
    private object Portable(object value)
    {
        Type type = value.GetType();
        if (!type.IsCompilersList() || _catalog.Has(type))
        {
            return value;
        }

        _mayDiffer = true;
        return Activator.CreateInstance(typeof(List<>).MakeGenericType(type.GenericTypeArguments), value)!;
    }

    private void WriteNew(object value, object original, Type declared)
    {
        Type type = value.GetType();
        HashedCollection? hashed = HashedCollection.Of(type);
        WriteType(hashed is { IsMutable: false } ? hashed.Level : type);
        if (type.IsValueType)
        {
            WriteStruct(value);
            return;
        }

        if (type.IsUsers() && !type.IsArray)
        {
            // The generator has not seen the code of an object that stands behind an interface or a base class.
            _out.Write(type == declared || type.IsCompilers() ? "" : type.Module.ModuleVersionId.ToString());
        }

        // These two cannot be filled in later, so they are written in place, and keys must be whole at once.
        if (hashed is { IsMutable: false })
        {
            WriteItems(IsWholeAtOnce(hashed.Key) ? value : throw Refuse(hashed.Level), hashed);
        }
        else if (type.Definition() == typeof(Lazy<>))
        {
            object? Property(string name) => type.GetProperty(name)!.GetValue(value);
            bool isMade = Property(nameof(Lazy<>.IsValueCreated)) is true;
            WriteValue(isMade ? Property(nameof(Lazy<>.Value)) : throw Refuse(type), type.GenericTypeArguments[0]);
        }
        else
        {
            _pending.Enqueue(type.IsArray || type.IsData() ? value : throw Refuse(type));
        }

        _numbers[original] = _objects++;
        for (int side = 0; value is Array array && side < array.Rank; side++)
        {
            _out.Write7BitEncodedInt(array.GetLowerBound(side));
            _out.Write7BitEncodedInt(array.GetLength(side));
        }
    }

    private void WriteStruct(object value)
    {
        Type type = value.GetType();
        if (type.IsPlain())
        {
            _out.Write(Kinds.BytesOf(value));
        }
        else
        {
            WriteFields(type.IsData() ? value : throw Refuse(type));
        }
    }

    private void WriteContents(object value)
    {
        if (value is not Array array)
        {
            WriteFields(value);
            if (HashedCollection.Of(value.GetType()) is { } hashed)
            {
                WriteItems(value, hashed);
            }
        }
        else if (array.GetType().GetElementType() is { } element && !element.IsPlain())
        {
            foreach (object? item in array)
            {
                WriteValue(item, element);
            }
        }
        else
        {
            _out.Write(Kinds.BytesOf(array));
        }
    }

    private void WriteFields(object holder)
    {
        foreach (FieldInfo field in holder.GetType().StateFields())
        {
            WriteField(holder, field);
        }
    }

    private void WriteItems(object collection, HashedCollection hashed)
    {
        (object?[] items, Type item) = (hashed.ItemsOf(collection), hashed.Item);

        // The reader's may get a RankComparer.
        _mayDiffer |= HashOrder.Governs(hashed.Level);
        WriteValue(hashed.ComparerOf(collection), hashed.Comparer);
        _out.Write7BitEncodedInt(items.Length);
        Array.ForEach(items, one => WriteValue(one, item));
    }

    private void WriteFunction(Delegate function, Type declared)
    {
        if (function is not { HasSingleTarget: true, Method: { IsGenericMethod: false, DeclaringType: { } owner } }
            || !owner.IsPartOfLaw() || function.GetType() != declared)
        {
            throw Refuse(function.GetType());
        }

        Write(StateTag.Function);
        WriteType(owner);
        _out.Write(function.Method.ToString()!);
        WriteValue(function.Target, typeof(object));
    }

    private void WriteType(Type type)
    {
        if (_types.TryGetValue(type, out int number))
        {
            _out.Write7BitEncodedInt(number);
            return;
        }

        _out.Write7BitEncodedInt(_catalog.Has(type) ? -1 : throw Refuse(type));
        _out.Write(type.IsArray ? "" : type.Definition().FullName!);
        Array.ForEach(type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments, WriteType);
        if (type.IsArray)
        {
            _out.Write7BitEncodedInt(type.IsSZArray ? 0 : type.GetArrayRank());
        }

        _out.Write(TypeCatalog.ShapeOf(type));
        _types[type] = _types.Count;
    }

    private void Write(StateTag tag) => _out.Write((byte)tag);
}
