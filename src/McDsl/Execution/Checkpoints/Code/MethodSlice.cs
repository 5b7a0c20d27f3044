namespace McDsl.Execution;

/// <summary>What running a method does, beyond giving its result, that the answer may depend on.</summary>
[Flags]
internal enum Effects
{
    None = 0,
    Memory = 1 << 0,

    /// <summary>It may reach outside the process, as to a solver's input file or to a log.</summary>
    Outside = 1 << 1,
}

/// <summary>The instructions and variables of one method that are so far known to bear on the answer.</summary>
internal sealed class MethodSlice(MethodCode code)
{
    private const int Nothing = -1, Several = -2, Exit = -3;

    private readonly bool[] _instructions = new bool[code.Instructions.Length];
    private readonly bool[] _variables = new bool[code.Variables.Length];

    public MethodCode Code => code;

    /// <summary>Grows whenever anything here does.</summary>
    public int Progress { get; private set; }

    public bool NeedsResult { get; private set; }

    public Effects Effects { get; private set; }

    public bool Needs(int instruction) => _instructions[instruction];

    public bool NeedsVariable(int variable) => variable >= _variables.Length || _variables[variable];

    public void Need(int instruction) => Set(ref _instructions[instruction]);

    public void Need(int[] instructions) => Array.ForEach(instructions, Need);

    public void NeedVariable(int variable) => Set(ref _variables[variable]);

    public void NeedResult()
    {
        Progress += NeedsResult ? 0 : 1;
        NeedsResult = true;
    }

    public void Add(Effects effects)
    {
        Progress += (Effects | effects) == Effects ? 0 : 1;
        Effects |= effects;
    }

    /// <summary>
    /// Adds the branches that decide which needed instruction comes next: the weak control closure of Danicic and
    /// others (2011). A path that ends in a throw gives no answer, so it decides nothing unless the throw is needed.
    /// </summary>
    public void NeedDecidingBranches()
    {
        int[] first = FirstNeeded();
        for (int index = 0; index < first.Length; index++)
        {
            if (first[index] == Several && Array.Exists(code.Instructions[index].Next, next => IsOne(first[next])))
            {
                Need(index);
            }
        }
    }

    private static bool IsOne(int first) => first is not (Nothing or Several);

    private static int Join(int a, int b) => a == Nothing ? b : b == Nothing || a == b ? a : Several;

    /// <summary>For each instruction, the needed one that every path from it meets first.</summary>
    private int[] FirstNeeded()
    {
        int[] first = new int[_instructions.Length];
        Array.Fill(first, Nothing);
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int index = first.Length - 1; index >= 0; index--)
            {
                Instruction instruction = code.Instructions[index];
                int found = _instructions[index] ? index : instruction.Step == Step.Return ? Exit : Nothing;
                foreach (int next in found == Nothing ? instruction.Next : [])
                {
                    found = Join(found, first[next]);
                }

                changed |= first[index] != found;
                first[index] = found;
            }
        }

        return first;
    }

    private void Set(ref bool flag)
    {
        Progress += flag ? 0 : 1;
        flag = true;
    }
}
