using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// Reads what reflection does not show of an object: most fields under Native AOT, and anywhere all but the first
/// element of an inline array or a vector.
/// </summary>
internal static class HiddenFields
{
    public static bool MayHave(Type type) => !ModelCopier.SeesAllFields || (type.IsValueType
        && (type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute))
            || type.Name == typeof(Vector<>).Name));

    /// <summary>The object's memory with the fields that show set to zero, or nothing if that is all of them.</summary>
    /// <exception cref="NotSupportedException">Some of it may be references.</exception>
    public static byte[] BytesOf(object value)
    {
        Type type = value.GetType();

        // A copy costs the size of the object, of which two words are its header. The first call may allocate more.
        ObjectGraph.Clone(value);
        long before = GC.GetAllocatedBytesForCurrentThread();
        object copy = ObjectGraph.Clone(value);
        int size = (int)(GC.GetAllocatedBytesForCurrentThread() - before) - (2 * IntPtr.Size);
        foreach (FieldInfo field in ObjectGraph.FieldsOf(type))
        {
            field.SetValue(copy, null);
        }

        Span<byte> rest = MemoryMarshal.CreateSpan(ref Unsafe.As<StrongBox<byte>>(copy).Value, size);
        bool isZero = !rest.ContainsAnyExcept((byte)0);
        bool showsAll = isZero && (type == typeof(object) || ObjectGraph.FieldsOf(type) is not []);
        return showsAll ? []
            : HasNoReferences(copy) ? rest.ToArray()
            : isZero ? []
            : throw new NotSupportedException(
                type.IsCompilers() ? "a closure, whose variables this build hides from reflection"
                : $"a {type.Name.Split('`')[0]}, whose fields this build hides from reflection");
    }

    /// <summary>Only such an object can be pinned by a handle.</summary>
    private static bool HasNoReferences(object value)
    {
        try
        {
            GCHandle.Alloc(value, GCHandleType.Pinned).Free();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
