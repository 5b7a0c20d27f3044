using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;

namespace McDsl.Execution;

/// <summary>A method's instructions, linked by the flow of control and of values on the stack (ECMA-335).</summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Code that was trimmed cannot run.")]
internal sealed class MethodCode
{
    private const byte LongCodePrefix = 0xFE;

    private static readonly ConditionalWeakTable<MethodBase, MethodCode> Known = [];

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    private MethodCode(MethodBase method)
    {
        MethodBody? body = TryLoad(method.GetMethodBody);
        Variables =
        [
            .. method.IsStatic ? [] : (Type[])[method.DeclaringType!],
            .. TryLoad(method.GetParameters)?.Select(parameter => parameter.ParameterType) ?? [],
        ];
        int arguments = Variables.Length;
        Variables = [.. Variables, .. body?.LocalVariables.Select(local => local.LocalType) ?? []];
        Instructions = Decode(method, body?.GetILAsByteArray() ?? [], arguments);
        int[] handlers = [.. body?.ExceptionHandlingClauses.SelectMany(StartsOf) ?? []];
        Catches = handlers.Length > 0;
        IsUnderstood = TryLinkValues(handlers) && !Catches;
        MarkReturningPaths();
    }

    /// <summary>There are none if the method is abstract or native.</summary>
    public Instruction[] Instructions { get; }

    /// <summary>The types of its arguments, and then of its locals.</summary>
    public Type[] Variables { get; }

    public bool Catches { get; }

    /// <summary>If not, values may flow in ways that its instructions' links do not show.</summary>
    public bool IsUnderstood { get; }

    // A hot reload changes a method's code and not its identity.
    public static MethodCode Of(MethodBase method) =>
        MetadataUpdater.IsSupported ? new(method) : Known.GetValue(method, static one => new(one));

    private static T? TryLoad<T>(Func<T?> load)
        where T : class
    {
        try
        {
            return load();
        }
        catch (SystemException fault) when (fault is IOException or TypeLoadException or MissingMemberException
            or ArgumentException or BadImageFormatException)
        {
            // It needs a library that this process lacks, so it cannot run either.
            return null;
        }
    }

    /// <summary>The offsets at which code begins with an exception on the stack.</summary>
    private static int[] StartsOf(ExceptionHandlingClause clause) => clause.Flags switch
    {
        ExceptionHandlingClauseOptions.Clause => [clause.HandlerOffset],
        ExceptionHandlingClauseOptions.Filter => [clause.FilterOffset, clause.HandlerOffset],
        _ => [],
    };

    private static Instruction[] Decode(MethodBase method, byte[] body, int arguments)
    {
        Type[]? ofType = method.DeclaringType?.GetGenericArguments();
        Type[]? ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : null;
        List<Instruction> all = [];
        Dictionary<int, int> indexAt = [];
        for (int at = 0; at < body.Length;)
        {
            bool isLong = body[at] == LongCodePrefix;
            OpCode code = Codes[isLong ? BinaryPrimitives.ReadInt16BigEndian(body.AsSpan(at)) : body[at]];
            var instruction = new Instruction(code, at);
            indexAt[at] = all.Count;
            all.Add(instruction);
            at += code.Size;
            byte[] operand = body[at..(at + OperandBytes(code, body.AsSpan(at)))];
            at += operand.Length;
            instruction.Operand = code.OperandType switch
            {
                OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok
                    => TryLoad(() => method.Module.ResolveMember(Number(operand), ofType, ofMethod)),
                OperandType.InlineString => TryLoad(() => method.Module.ResolveString(Number(operand))),
                _ => operand,
            };
            instruction.Variable = VariableOf(instruction, operand, arguments);
            instruction.Next = [.. Jumps(code, operand).Select(distance => at + distance)];
        }

        foreach (Instruction instruction in all)
        {
            instruction.Next = [.. instruction.Next.Where(indexAt.ContainsKey).Select(offset => indexAt[offset])];
        }

        return [.. all];
    }

    private static int OperandBytes(OpCode code, ReadOnlySpan<byte> operand) => code.OperandType switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + (4 * Number(operand)),
        _ => 4,
    };

    private static int Number(ReadOnlySpan<byte> operand) => BinaryPrimitives.ReadInt32LittleEndian(operand);

    // The shortest forms have the number at the end of their names, as in ldloc.2.
    private static int VariableOf(Instruction instruction, byte[] operand, int arguments) =>
        instruction.Step is Step.LoadVariable or Step.VariableAddress or Step.StoreVariable
            ? (instruction.Code.Name!.Contains("loc", StringComparison.Ordinal) ? arguments : 0) + operand switch
            {
                [] => instruction.Code.Name[^1] - '0',
                [byte number] => number,
                _ => BinaryPrimitives.ReadUInt16LittleEndian(operand),
            }
            : 0;

    /// <summary>Where control may go, in bytes from the next instruction.</summary>
    private static IEnumerable<int> Jumps(OpCode code, byte[] operand)
    {
        IEnumerable<int> targets = code.OperandType switch
        {
            OperandType.ShortInlineBrTarget => [(sbyte)operand[0]],
            OperandType.InlineBrTarget => [Number(operand)],
            OperandType.InlineSwitch => operand.Chunk(4).Skip(1).Select(target => Number(target)),
            _ => [],
        };
        return code.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw
            ? targets
            : targets.Append(0);
    }

    /// <summary>How many values it takes from the stack and gives back, or null if that is unknown.</summary>
    private static (int Takes, bool Gives)? StackEffect(Instruction instruction, int depth)
    {
        (OpCode code, MethodBase? called) = (instruction.Code, instruction.Method);
        if (instruction.Step == Step.Call && TryLoad(() => called?.GetParameters()) is { } parameters)
        {
            bool creates = code == OpCodes.Newobj;
            return (parameters.Length + (called!.IsStatic || creates ? 0 : 1), creates || called.HasResult());
        }

        // The names of the behaviours list what is taken, as in Popref_popi_popr8.
        return code == OpCodes.Ret ? (depth, false)
            : code.StackBehaviourPop == StackBehaviour.Varpop || instruction.Operand is null ? null
            : (code.StackBehaviourPop == StackBehaviour.Pop0 ? 0 : code.StackBehaviourPop.ToString().Split('_').Length,
                code.StackBehaviourPush != StackBehaviour.Push0);
    }

    /// <summary>One pass is enough, since C# jumps backward only with an empty stack.</summary>
    private bool TryLinkValues(int[] handlers)
    {
        var stacks = new int[][]?[Instructions.Length];
        for (int index = 0; index < Instructions.Length; index++)
        {
            Instruction instruction = Instructions[index];
            int[][] stack = handlers.Contains(instruction.Offset) ? [[]] : stacks[index] ?? [];
            if (StackEffect(instruction, stack.Length) is not var (takes, gives) || takes > stack.Length)
            {
                return false;
            }

            instruction.Inputs = stack[^takes..];
            stack = instruction.Code == OpCodes.Dup ? [.. stack, stack[^1]]
                : gives ? [.. stack[..^takes], [index]]
                : stack[..^takes];
            foreach (int next in instruction.Next)
            {
                if ((next <= index && stack.Length > 0) || (stacks[next] ?? stack).Length != stack.Length)
                {
                    return false;
                }

                stacks[next] = stacks[next]?.Zip(stack, (some, more) => some.Union(more).ToArray()).ToArray() ?? stack;
            }
        }

        return true;
    }

    private void MarkReturningPaths()
    {
        for (bool grew = true; grew;)
        {
            grew = false;
            foreach (Instruction instruction in Enumerable.Reverse(Instructions).Where(one => !one.MayReturn))
            {
                grew |= instruction.MayReturn = instruction.Step == Step.Return
                    || Array.Exists(instruction.Next, next => Instructions[next].MayReturn);
            }
        }
    }
}
