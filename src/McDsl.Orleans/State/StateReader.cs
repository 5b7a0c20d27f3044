using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>
/// Reads what a <see cref="StateWriter"/> wrote. It makes only types of the catalog that the writer could have sent,
/// and runs none of the user's constructors. Beside each value goes this process's own from the same place, if it has
/// one, from which the local fields are taken.
/// </summary>
internal sealed class StateReader(byte[] bytes, TypeCatalog catalog, IEnumerable<object> known) : IDisposable
{
    private readonly BinaryReader _in = new(new MemoryStream(bytes));
    private readonly List<object> _objects = [.. StateWriter.Constants, .. known];
    private readonly List<Type> _types = [];
    private readonly Queue<(object Value, object? Own)> _pending = [];
    private readonly Stack<Action> _fills = [];

    /// <summary>The classes of the collections that could not be given the order of the writer's.</summary>
    public List<Type> OutOfOrder { get; } = [];

    /// <summary>Sets a field, and all that it leads to.</summary>
    /// <exception cref="InvalidDataException">With words that follow the field's name.</exception>
    public void Read(object holder, FieldInfo field)
    {
        ReadField(holder, field, own: holder);
        while (_pending.TryDequeue(out (object Value, object? Own) next))
        {
            ReadContents(next.Value, next.Own);
        }

        // Keys are hashed only now that they are whole, and inner collections first.
        while (_fills.TryPop(out Action? fill))
        {
            fill();
        }
    }

    public void Dispose() => _in.Dispose();

    private static InvalidDataException Refuse(object type) => new($"holds a {type}, which this silo does not accept");

    private static InvalidDataException Outdated(Type type) => new($"holds a {type} from another version of the code");

    private void ReadField(object holder, FieldInfo field, object? own)
    {
        own = own is null ? null : field.GetValue(own);
        if (!_in.ReadBoolean())
        {
            field.SetValue(holder, ReadValue(field.FieldType, own));
        }
        else if (_in.ReadBoolean() && own is null)
        {
            throw new InvalidDataException(
                $"needs a {field.FieldType} in {ObjectGraph.NameOf(field)}, which cannot travel, and this silo's own"
                + $" model has none. Supply one with a factory in Serve. {ModelState.Advice.TrimEnd('.')}");
        }
        else
        {
            field.SetValue(holder, own ?? (field.IsMathNetsSource() ? Random.Shared : null));
        }
    }

    private object? ReadValue(Type declared, object? own)
    {
        if (declared.IsValueType && Nullable.GetUnderlyingType(declared) is null)
        {
            return ReadStruct(declared, own);
        }

        return (StateTag)_in.ReadByte() switch
        {
            StateTag.Null => null,
            StateTag.Text => new string(MemoryMarshal.Cast<byte, char>(_in.ReadBytes(2 * _in.Read7BitEncodedInt()))),
            StateTag.Known => _objects[_in.Read7BitEncodedInt()],
            StateTag.Function => ReadFunction(declared),
            _ => ReadNew(declared, own),
        };
    }

    private object ReadNew(Type declared, object? own)
    {
        Type type = ReadType();
        own = own?.GetType() == type ? own : null;
        if (!type.IsAssignableTo(declared))
        {
            throw Refuse(type);
        }

        if (type.IsValueType)
        {
            return ReadStruct(type, own);
        }

        string build = type.IsUsers() && !type.IsArray ? _in.ReadString() : "";
        if (build.Length > 0 && build != type.Module.ModuleVersionId.ToString())
        {
            throw Outdated(type);
        }

        object value;
        if (HashedCollection.Of(type) is { IsMutable: false } hashed)
        {
            value = hashed.Build(ReadValue(hashed.Comparer, null), ReadItems(hashed.Item));
            NoteOrder(value, hashed);
        }
        else if (type.Definition() == typeof(Lazy<>))
        {
            object? made = ReadValue(type.GenericTypeArguments[0], null);
            value = type.GetConstructor(type.GenericTypeArguments)!.Invoke([made]);
        }
        else
        {
            _pending.Enqueue((value = Allocate(type), own));
        }

        _objects.Add(value);
        return value;
    }

    private object Allocate(Type type)
    {
        if (type.IsArray)
        {
            int[] starts = new int[type.GetArrayRank()], lengths = new int[starts.Length];
            for (int side = 0; side < starts.Length; side++)
            {
                (starts[side], lengths[side]) = (_in.Read7BitEncodedInt(), _in.Read7BitEncodedInt());
            }

            return Array.CreateInstanceFromArrayType(type, lengths, starts);
        }

        // These start afresh. What a cache's constructor takes is set afterwards, like any field.
        if (type.IsCache() || type == typeof(Lock))
        {
            ConstructorInfo constructor = type.GetConstructors()[0];
            return constructor.Invoke(new object?[constructor.GetParameters().Length]);
        }

        return type.IsData() ? RuntimeHelpers.GetUninitializedObject(type) : throw Refuse(type);
    }

    private object ReadStruct(Type type, object? own)
    {
        object value = type.IsData() ? RuntimeHelpers.GetUninitializedObject(type) : throw Refuse(type);
        if (type.IsPlain())
        {
            _in.BaseStream.ReadExactly(Kinds.BytesOf(value));
        }
        else
        {
            ReadFields(value, own);
        }

        return value;
    }

    private void ReadContents(object value, object? own)
    {
        if (value is not Array array)
        {
            ReadFields(value, own);
            if (HashedCollection.Of(value.GetType()) is { } hashed)
            {
                (object? comparer, Array items) = (ReadValue(hashed.Comparer, null), ReadItems(hashed.Item));
                _fills.Push(() =>
                {
                    hashed.Fill(value, comparer, items);
                    NoteOrder(value, hashed);
                });
            }
        }
        else if (array.GetType().GetElementType() is { } element && !element.IsPlain())
        {
            int[] place = new int[array.Rank];
            for (int i = 0; i < array.Length; i++)
            {
                for (int side = array.Rank - 1, rest = i; side >= 0; rest /= array.GetLength(side--))
                {
                    place[side] = array.GetLowerBound(side) + (rest % array.GetLength(side));
                }

                array.SetValue(ReadValue(element, null), place);
            }
        }
        else
        {
            _in.BaseStream.ReadExactly(Kinds.BytesOf(array));
        }
    }

    private void NoteOrder(object collection, HashedCollection hashed) =>
        OutOfOrder.AddRange(hashed.HasLostOrder ? [collection.GetType()] : []);

    private void ReadFields(object holder, object? own)
    {
        foreach (FieldInfo field in holder.GetType().StateFields())
        {
            ReadField(holder, field, own);
        }
    }

    private Array ReadItems(Type item)
    {
        var items = Array.CreateInstance(item, _in.Read7BitEncodedInt());
        for (int i = 0; i < items.Length; i++)
        {
            items.SetValue(ReadValue(item, null), i);
        }

        return items;
    }

    private Delegate ReadFunction(Type declared)
    {
        (Type owner, string signature) = (ReadType(), _in.ReadString());
        MethodInfo method = !owner.IsPartOfLaw() ? throw Refuse("delegate")
            : Array.Find(owner.GetMethods(Kinds.Declared), one => one.ToString() == signature) ?? throw Outdated(owner);
        return method.CreateDelegate(declared, ReadValue(typeof(object), null));
    }

    private Type ReadType()
    {
        if (_in.Read7BitEncodedInt() is >= 0 and var number)
        {
            return _types[number];
        }

        string name = _in.ReadString();
        Type type = name.Length == 0 ? ReadType() : catalog.Find(name) ?? throw Refuse(name);
        if (name.Length == 0)
        {
            type = _in.Read7BitEncodedInt() is > 0 and var rank ? type.MakeArrayType(rank) : type.MakeArrayType();
        }
        else if (type.IsGenericTypeDefinition)
        {
            type = type.MakeGenericType([.. type.GetGenericArguments().Select(_ => ReadType())]);
        }

        _types.Add(_in.ReadString() == TypeCatalog.ShapeOf(type) ? type : throw Outdated(type));
        return type;
    }
}
