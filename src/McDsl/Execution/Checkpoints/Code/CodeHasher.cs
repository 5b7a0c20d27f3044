using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace McDsl.Execution;

/// <summary>
/// Hashes compiled methods with all of the user's code that they call. Unlike a module's id, it changes with a hot
/// reload, and stays when other code in the module is edited.
/// </summary>
internal sealed partial class CodeHasher
{
    // Beyond this many, a method is known by the build that it is in.
    private const int MostMethods = 500;

    private readonly Dictionary<MethodBase, int> _numbers = [];
    private readonly Queue<MethodBase> _pending = [];

    private CodeHasher()
    {
    }

    public static string Hash(IEnumerable<MethodBase> methods)
    {
        var hasher = new CodeHasher();
        using var digest = new Digest();
        hasher.AddAll(digest, methods);
        while (hasher._pending.TryDequeue(out MethodBase? method))
        {
            foreach (Instruction instruction in MethodCode.Of(method).Instructions)
            {
                digest.Add(instruction.Code.Value);
                hasher.AddOperand(digest, instruction);
            }
        }

        return digest.Finish();
    }

    /// <summary>A name without the numbers that lambdas and closures get from their place in a class.</summary>
    public static string Spell(MemberInfo member) => Ordinal().Replace(
        member is Type ? member.ToString()! : $"{member.DeclaringType} {member}", "");

    [GeneratedRegex(@"(?<=>[a-z0-9]__(DisplayClass)?|\||>O <)[0-9_]+")]
    private static partial Regex Ordinal();

    private void AddAll(Digest digest, IEnumerable<MethodBase> methods)
    {
        foreach (MethodBase method in methods.OrderBy(Spell, StringComparer.Ordinal))
        {
            digest.Add(Refer(method));
        }
    }

    private void AddOperand(Digest digest, Instruction instruction)
    {
        switch (instruction.Operand)
        {
            case byte[] bytes:
                digest.Add(bytes);
                break;
            case MethodBase method:
                digest.Add(Refer(method));
                Type[] types = instruction.Code == OpCodes.Newobj ? [method.DeclaringType!]
                    : method.IsGenericMethod ? method.GetGenericArguments()
                    : [];
                AddAll(digest, types.SelectMany(Dispatch.VirtualsOf));
                break;
            default:
                digest.Add(instruction.Operand is MemberInfo member ? Spell(member) : $"{instruction.Operand}");
                break;
        }
    }

    private string Refer(MethodBase method)
    {
        if (method.DeclaringType?.IsUsers() != true)
        {
            return Spell(method);
        }

        if (_numbers.Count < MostMethods && _numbers.TryAdd(method, _numbers.Count))
        {
            _pending.Enqueue(method);
        }

        return _numbers.TryGetValue(method, out int number)
            ? FormattableString.Invariant($"{Spell(method)} {number}")
            : $"{Spell(method)} {method.Module.ModuleVersionId}";
    }
}
