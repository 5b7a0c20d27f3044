using McDsl.Model;

namespace McDsl.Estimators;

/// <summary>
/// Probes the sets of rare flags that are up together, such as a pump and its spare that are both down. Each may be
/// common enough to be seen, and do nothing alone.
/// </summary>
internal sealed class FlagSets(ProbeRunner runner)
{
    // A law that leaves its median less often than this is a rare flag.
    private const double MostProbability = 0.2;

    // All sets of 7 flags, the triples of 9 and the pairs of 16 fit.
    private const int MostFlags = 16, MostSets = 137;

    private const int Bases = 2;

    private readonly List<int> _sets = [];
    private int _firstProbe;

    private List<RareFlag> Flags => runner.Points.Flags;

    /// <summary>Adds the empty set, each flag alone, and then the larger sets as far as they fit.</summary>
    public void AddProbes(InputSet inputs)
    {
        FindFlags(inputs);
        _sets.Clear();
        _firstProbe = runner.Points.Probes.Count;
        long ofSize = 1;
        for (int size = 0; Flags.Count > 1 && size <= Flags.Count && _sets.Count + ofSize <= MostSets; size++)
        {
            for (int i = 0, set = (1 << size) - 1; i < ofSize; i++, set = NextOfSameSize(set))
            {
                _sets.Add(set);
                for (int point = 0; point < Bases; point++)
                {
                    runner.Points.Probes.Add(new(point, Column: -1, Level: 0, set));
                }
            }

            ofSize = ofSize * (Flags.Count - size) / (size + 1);
        }
    }

    /// <summary>Reports what each set does beyond its flags' own effects, which their profiles have.</summary>
    public void Report(List<double> values, in Integrand integrand, Shortfall shortfall)
    {
        Span<double> changes = stackalloc double[_sets.Count];
        double usual = _sets.Count > 0 ? runner.Term(values, _firstProbe, Bases, integrand) : 0;
        for (int i = 1; i < _sets.Count; i++)
        {
            changes[i] = runner.Term(values, _firstProbe + (i * Bases), Bases, integrand) - usual;
            (double probability, double interaction) = (1, changes[i]);
            for (int flag = 0; i > Flags.Count && flag < Flags.Count; flag++)
            {
                bool isUp = (_sets[i] & (1 << flag)) != 0;
                probability *= isUp ? Flags[flag].Probability : 1 - Flags[flag].Probability;
                interaction -= isUp ? changes[1 + flag] : 0;
            }

            if (i > Flags.Count && double.IsFinite(interaction))
            {
                shortfall.Add(probability, interaction, isRare: true);
            }
        }
    }

    /// <summary>Gosper's method for the next greater number with as many bits set.</summary>
    private static int NextOfSameSize(int set)
    {
        int lowest = set & -set, carried = set + lowest;
        return set == 0 ? 0 : carried | ((set ^ carried) / lowest >> 2);
    }

    private void FindFlags(InputSet inputs)
    {
        Flags.Clear();
        foreach (Input input in inputs.Drawn)
        {
            if (!input.Source.IsDiscrete)
            {
                continue;
            }

            double median = input.Source.Quantile(0.5);
            (double below, double above) = (input.Source.Cdf(Math.BitDecrement(median)), input.Source.Survival(median));
            double rarer = Math.Max(below, above), level = below > above ? below / 2 : 1 - (above / 2);
            bool isFlag = level is > 0 and < 1 && below + above < MostProbability;
            for (int element = 0; isFlag && element < input.Count && Flags.Count < MostFlags; element++)
            {
                Flags.Add(new(input.FirstColumn + element, level, rarer));
            }
        }
    }
}
