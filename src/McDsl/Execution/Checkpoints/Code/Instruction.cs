using System.Reflection;
using System.Reflection.Emit;

namespace McDsl.Execution;

/// <summary>What an instruction does, as far as the flow of values goes.</summary>
internal enum Step
{
    Compute,
    LoadVariable,
    VariableAddress,
    StoreVariable,
    LoadField,
    FieldAddress,
    StoreField,

    /// <summary>Writes to the array or the address that is its first input.</summary>
    StoreIndirect,
    Call,
    MethodPointer,
    Return,
    Throw,
}

/// <summary>One instruction of compiled code.</summary>
internal sealed class Instruction(OpCode code, int offset)
{
    public OpCode Code => code;

    public int Offset => offset;

    public Step Step { get; } = code.Name!.Split('.')[0] switch
    {
        "ldloc" or "ldarg" => Step.LoadVariable,
        "ldloca" or "ldarga" => Step.VariableAddress,
        "stloc" or "starg" => Step.StoreVariable,
        "ldfld" or "ldsfld" => Step.LoadField,
        "ldflda" or "ldsflda" => Step.FieldAddress,
        "stfld" or "stsfld" => Step.StoreField,
        "stelem" or "stind" or "stobj" or "initobj" or "cpobj" or "cpblk" or "initblk" => Step.StoreIndirect,
        "call" or "callvirt" or "newobj" => Step.Call,
        "ldftn" or "ldvirtftn" => Step.MethodPointer,
        "ret" or "endfinally" or "endfilter" => Step.Return,
        "throw" or "rethrow" => Step.Throw,
        _ => Step.Compute,
    };

    /// <summary>A member, a string, or the bytes of any other operand. It is null if it cannot be loaded.</summary>
    public object? Operand { get; set; }

    public FieldInfo? Field => Operand as FieldInfo;

    public MethodBase? Method => Operand as MethodBase;

    /// <summary>The number of its argument or local. The arguments come first.</summary>
    public int Variable { get; set; }

    /// <summary>The indices of the instructions that may follow it.</summary>
    public int[] Next { get; set; } = [];

    /// <summary>For each value that it takes from the stack, the instructions that may have put it there.</summary>
    public int[][] Inputs { get; set; } = [];

    /// <summary>Whether some path from it ends otherwise than by throwing.</summary>
    public bool MayReturn { get; set; }
}
