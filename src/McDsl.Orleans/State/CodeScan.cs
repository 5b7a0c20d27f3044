using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using McDsl.Runtime;

namespace McDsl.Clustering;

/// <summary>
/// Finds the fields that a method of the user's can read and write, through all of the user's code that it calls. It reads
/// compiled code, so it sees into lambdas and libraries, and sees private static fields, as the generator cannot.
/// </summary>
internal sealed class CodeScan
{
    private const int MostMethods = 20_000;

    private static readonly ConcurrentDictionary<(MethodBase, Type), CodeScan> Scans = [];

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    private readonly Type[] _candidates;
    private readonly TypeCatalog _catalog;
    private readonly HashSet<MethodBase> _seen = [];
    private readonly Queue<MethodBase> _pending = [];
    private readonly HashSet<FieldInfo> _reads = [];
    private readonly HashSet<FieldInfo> _writes = [];

    private CodeScan(MethodBase start, Type model)
    {
        _catalog = TypeCatalog.Of(model);
        _candidates = [.. _catalog.Types.Append(model).SelectMany(Kinds.Levels).Where(Kinds.IsUsers).Distinct()];
        Reach(start);
        while (_seen.Count < MostMethods && _pending.TryDequeue(out MethodBase? method))
        {
            Read(method);
        }

        Statics = [.. _reads.Where(IsSetting).OrderBy(NameOf, StringComparer.Ordinal)];
    }

    /// <summary>The static fields that the code reads and never writes, so that they are parameters of a kind.</summary>
    public FieldInfo[] Statics { get; }

    /// <summary>The static fields that it reads, and that the user has said may differ.</summary>
    public IEnumerable<FieldInfo> OptedOut => _reads.Where(one => one.IsStatic && one.IsOptedOut());

    public static CodeScan From(MethodBase start, Type model) =>
        Scans.GetOrAdd((start, model), static ((MethodBase Start, Type Model) key) => new(key.Start, key.Model));

    public static string NameOf(FieldInfo field) => $"{field.DeclaringType}.{field.Name}";

    public bool OnlyReads(FieldInfo field) => _reads.Contains(field) && !_writes.Contains(field);

    private static int OperandBytes(OpCode code, ReadOnlySpan<byte> operand) => code.OperandType switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + (4 * BinaryPrimitives.ReadInt32LittleEndian(operand)),
        _ => 4,
    };

    // Another library's private fields are its own affair, and the user could not mark them.
    private bool IsSetting(FieldInfo field) =>
        field is { IsStatic: true, DeclaringType: { ContainsGenericParameters: false } owner }
        && OnlyReads(field) && owner.IsUsers() && !owner.IsCompilers()
        && !field.IsLocal(null) && !field.IsDefined(typeof(ThreadStaticAttribute))
        && (_catalog.Homes.Contains(owner.Assembly)
            || (field.IsInitOnly && field.FieldType.IsUsers() && _catalog.Has(field.FieldType))
            || ((field.IsPublic || field.Name.StartsWith('<')) && (field.FieldType.IsPlain() || field.FieldType == typeof(string))));

    private void Reach(MethodBase method)
    {
        if (method.DeclaringType?.IsUsers() == true && _seen.Add(method))
        {
            _pending.Enqueue(method);
        }
    }

    private void Read(MethodBase method)
    {
        try
        {
            byte[] body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
            Type[] ofType = method.DeclaringType!.GetGenericArguments();
            Type[] ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : [];
            for (int at = 0; at < body.Length;)
            {
                OpCode code = Codes[body[at] == 0xFE ? BinaryPrimitives.ReadInt16BigEndian(body.AsSpan(at)) : body[at]];
                at += code.Size;
                if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod)
                {
                    int token = BinaryPrimitives.ReadInt32LittleEndian(body.AsSpan(at));
                    Note(code, method.Module.ResolveMember(token, ofType, ofMethod));
                }

                at += OperandBytes(code, body.AsSpan(at));
            }
        }
        catch (Exception fault) when (fault is IOException or TypeLoadException or MissingMemberException or ArgumentException)
        {
            // It calls a library that this process lacks, as a client may.
        }
    }

    private void Note(OpCode code, MemberInfo? member)
    {
        if (member is FieldInfo field)
        {
            // The address of a number is for Interlocked and the like, and that of a larger struct for its members.
            bool isAddress = code == OpCodes.Ldsflda || code == OpCodes.Ldflda;
            bool writes = code == OpCodes.Stsfld || code == OpCodes.Stfld || (isAddress && field.FieldType.IsPrimitive);
            (writes ? _writes : _reads).Add(field);
        }
        else if (member is MethodBase { DeclaringType: { } owner } called)
        {
            Reach(called);

            // Our own code calls a kernel's methods, and the framework an iterator's.
            IEnumerable<Type> driven = called is ConstructorInfo && owner.IsCompilers() && owner.GetInterfaces().Length > 0
                ? [owner]
                : called.IsGenericMethod ? called.GetGenericArguments().Where(type => type.IsSubclassOf(typeof(Kernel)))
                : [];
            IEnumerable<MethodInfo> overrides = !called.IsVirtual ? []
                : _candidates.SelectMany(type => type.GetMethods(Kinds.Declared))
                    .Where(other => other.IsVirtual && other.Name.EndsWith(called.Name, StringComparison.Ordinal));
            foreach (MethodInfo other in driven.SelectMany(Kinds.Levels).SelectMany(type => type.GetMethods(Kinds.Declared)).Concat(overrides))
            {
                Reach(other);
            }
        }
    }
}
