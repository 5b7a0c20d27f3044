using McDsl.Execution;
using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>
/// What a study of sensitivity changes as one: an input, an array, or a group that the user named. Only the groups that
/// the output reads have numbers.
/// </summary>
internal sealed class InputGroups
{
    private readonly Dictionary<Input, int> _numbers = [];

    /// <param name="inputs">With their columns arranged.</param>
    /// <param name="reads">Whether the output may read an input.</param>
    /// <param name="named">The user's groups.</param>
    /// <param name="estimator">The attribute, for an error's message.</param>
    public InputGroups(
        InputSet inputs, Func<Input, bool> reads, (string Name, string[] Members)[] named, string estimator)
    {
        IEnumerable<IGrouping<string, Input>> groups = Enumerable.Range(0, inputs.Count).Select(i => inputs[i])
            .GroupBy(input => Array.Find(named, group => group.Members.Contains(input.Name)).Name ?? input.Name);
        foreach (IGrouping<string, Input> group in groups)
        {
            Input[] read = [.. group.Where(input => reads(input) && input.Count > 0)];
            Array.ForEach(read, input => _numbers[input] = Read.Count);
            (read.Length > 0 ? Read : Unread).Add(group.Key);
        }

        FollowCorrelations(inputs, estimator);
    }

    /// <summary>The groups of a call's inputs, which must be arranged.</summary>
    public static InputGroups Of(Call call, (string Name, string[] Members)[] named, string estimator)
    {
        bool mayReadAll = call.Plan.Traits.Has(KernelTraits.Opaque);
        return new(call.Inputs, input => mayReadAll || call.Kernel.Reads.Contains(input.Name), named, estimator);
    }

    /// <summary>The names of the groups that the output reads, by number.</summary>
    public List<string> Read { get; } = [];

    public List<string> Unread { get; } = [];

    /// <summary>The number of a drawn input's group, or -1 for an empty array.</summary>
    public int NumberOf(Input input) => _numbers.GetValueOrDefault(input, -1);

    /// <summary>The drawn inputs of the group with a number, if there is one.</summary>
    public IEnumerable<Input> InputsOf(int number) => _numbers.Where(pair => pair.Value == number).Select(p => p.Key);

    /// <summary>An input that is drawn only for its correlation with another changes along with that one.</summary>
    private void FollowCorrelations(InputSet inputs, string estimator)
    {
        for (int known = -1; known < _numbers.Count;)
        {
            known = _numbers.Count;
            foreach ((Input first, Input second, _) in inputs.Copula.Pairs)
            {
                (int one, int other) = (NumberOf(first), NumberOf(second));
                if (one >= 0 && other >= 0 && one != other)
                {
                    throw new ArgumentException(
                        $"{estimator} changes each input while it holds the others, but {Read[one]} and {Read[other]}"
                        + " are correlated. Put them in one [InputGroup].");
                }

                if (Math.Max(one, other) is >= 0 and int number)
                {
                    _numbers[first] = _numbers[second] = number;
                }
            }
        }
    }
}
