using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Emit;

namespace McDsl.Clustering;

/// <summary>One instruction of a compiled method.</summary>
/// <param name="Offset">In the method's body.</param>
/// <param name="Code">What it does.</param>
/// <param name="Member">The field, method or type that it names, if this process has that.</param>
/// <param name="Operand">The offset that it branches to, or the number of its argument or local.</param>
internal readonly record struct Instruction(int Offset, OpCode Code, MemberInfo? Member, int Operand)
{
    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    public static IEnumerable<Instruction> In(MethodBase method)
    {
        byte[] body = Try(() => method.GetMethodBody()?.GetILAsByteArray()) ?? [];
        Type[] ofType = method.DeclaringType!.GetGenericArguments();
        Type[] ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : [];
        for (int at = 0, next; at < body.Length; at = next)
        {
            OpCode code = Codes[body[at] == 0xFE ? BinaryPrimitives.ReadInt16BigEndian(body.AsSpan(at)) : body[at]];
            next = at + code.Size + OperandBytes(code, body.AsSpan(at + code.Size));
            int operand = OperandOf(code, body.AsSpan(at + code.Size), next);
            bool isToken =
                code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType;
            MemberInfo? member = isToken ? Try(() => method.Module.ResolveMember(operand, ofType, ofMethod)) : null;
            yield return new(at, code, member, operand);
        }
    }

    /// <summary>Gives null for what is in a library that this process lacks, as a client may.</summary>
    public static T? Try<T>(Func<T?> load)
        where T : class
    {
        try
        {
            return load();
        }
        catch (SystemException fault)
            when (fault is IOException or TypeLoadException or MissingMemberException or ArgumentException)
        {
            return null;
        }
    }

    private static int OperandBytes(OpCode code, ReadOnlySpan<byte> operand) => code.OperandType switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + (4 * BinaryPrimitives.ReadInt32LittleEndian(operand)),
        _ => 4,
    };

    private static int OperandOf(OpCode code, ReadOnlySpan<byte> operand, int next) => code.OperandType switch
    {
        // As in ldloc.2.
        OperandType.InlineNone => code.Name![^1] - '0',
        OperandType.ShortInlineVar or OperandType.ShortInlineI => operand[0],
        OperandType.InlineVar => BinaryPrimitives.ReadUInt16LittleEndian(operand),
        OperandType.ShortInlineBrTarget => next + (sbyte)operand[0],
        OperandType.InlineBrTarget => next + BinaryPrimitives.ReadInt32LittleEndian(operand),
        _ => BinaryPrimitives.ReadInt32LittleEndian(operand),
    };
}
