using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using McDsl.Runtime;

namespace McDsl.Model;

/// <summary>
/// Makes one thread's copy of a model. The copy is shallow, but for scratch arrays and for whatever leads back to those
/// or to the model, such as a lambda that captured <c>this</c>: left alone, it would read the inputs of the original.
/// </summary>
internal sealed class ModelCopier
{
    // The objects that need a copy, and each one's copy once it is made.
    private readonly Dictionary<object, object?> _copies = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Whether reflection shows every object's fields. Native AOT hides most, so a copy might still lead back to the
    /// original. There, unseen code runs on the original itself, under a <see cref="StateWatch"/>.
    /// </summary>
    /// <remarks>
    /// PublishAot, which a file-based app sets, also denies dynamic code to a program that the JIT is running.
    /// </remarks>
    public static bool SeesAllFields { get; } =
        RuntimeFeature.IsDynamicCodeSupported || System.Runtime.JitInfo.GetCompiledMethodCount() > 0;

    public static bool RunsUnseenCode(object model, Kernel kernel) => kernel.Traits.Has(KernelTraits.Opaque)
        || (kernel.Traits.Has(KernelTraits.Overridable) && kernel.IsSubclass(model));

    public static object Copy(object model, Kernel kernel)
    {
        bool isUnseen = RunsUnseenCode(model, kernel);
        if (isUnseen && !SeesAllFields)
        {
            return model;
        }

        if (!isUnseen && kernel.ScratchArrays.Length == 0)
        {
            return ObjectGraph.Clone(model);
        }

        var graph = new ObjectGraph(model);
        var copier = new ModelCopier();
        var pending = new Stack<object>(ObjectGraph.FieldsOf(model.GetType())
            .Where(field => field.FieldType.IsArray && kernel.ScratchArrays.Contains(ObjectGraph.NameOf(field)))
            .Select(field => field.GetValue(model))
            .OfType<object>()
            .Append(model));
        while (pending.TryPop(out object? needed))
        {
            if (copier._copies.TryAdd(needed, null))
            {
                graph.Holders.GetValueOrDefault(needed)?.FindAll(holder => Uses(holder, needed, graph))
                    .ForEach(pending.Push);
            }
        }

        // Copying and linking are apart, since the objects may form cycles and long chains.
        object[] originals = [.. copier._copies.Keys.Where(original => original is not Delegate)];
        Array.ForEach(originals, original => copier._copies[original] = ObjectGraph.Clone(original));
        Array.ForEach(originals, original => ObjectGraph.Map(copier._copies[original]!, copier.CopyOf));
        return copier._copies[model]!;
    }

    /// <summary>
    /// A closure holds the variables of every lambda in its scope. One that only the others use, as often the model is,
    /// must not cause a copy: the caller expects to share the rest with the model's own lambda.
    /// </summary>
    private static bool Uses(object holder, object held, ObjectGraph graph) =>
        !holder.GetType().Name.StartsWith("<>c__DisplayClass", StringComparison.Ordinal)
        || ObjectGraph.FieldsOf(holder.GetType()).Any(field => ReferenceEquals(field.GetValue(holder), held)
            && graph.Holders[holder].Exists(user => user is not Delegate { HasSingleTarget: true } lambda
                || MayRead(lambda.Method, field)))
        || held is Array;

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "A missing body counts as reading the field.")]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Only what is never used is trimmed.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A missing body counts as reading the field.")]
    private static bool MayRead(MethodInfo lambda, FieldInfo field)
    {
        // A lambda may also get at the field through a local function or a lambda of its own.
        if (!SeesAllFields || field.DeclaringType is not { IsGenericType: false } closure
            || lambda.GetMethodBody()?.GetILAsByteArray() is not { } code)
        {
            return true;
        }

        bool Mentions(MemberInfo member)
        {
            Span<byte> token = stackalloc byte[sizeof(int)];
            BinaryPrimitives.WriteInt32LittleEndian(token, member.MetadataToken);
            return code.AsSpan().IndexOf(token) >= 0;
        }

        return Mentions(field) || closure.GetMethods(ObjectGraph.Own).Any(Mentions)
            || closure.DeclaringType!.GetNestedTypes(BindingFlags.NonPublic)
                .SelectMany(inner => inner.GetConstructors()).Any(Mentions);
    }

    private object CopyOf(object original)
    {
        if (_copies.TryGetValue(original, out object? copy) && original is Delegate function)
        {
            _copies[original] = copy ??= Delegate.Combine([.. function.GetInvocationList().Select(Retarget)]);
        }

        return copy ?? original;
    }

    private Delegate Retarget(Delegate call) => call.Target is { } target && _copies.ContainsKey(target)
        ? Delegate.CreateDelegate(call.GetType(), CopyOf(target), call.Method)
        : call;
}
