using McDsl.Designs;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Estimators;

/// <summary>
/// Moves one input at a time through its whole law, far tails included, and raises rare flags together, to find where
/// the integrand is unusual. What it finds depends on the number of draws alone, never on earlier calls.
/// </summary>
internal sealed class Survey(Call call, ProbeRunner runner)
{
    // An input gets one probe for this many draws of the run, shared among the inputs, within the bounds below.
    private const int DrawsPerProbe = 64;
    private const int FewestProbes = 2 * Levels.Rungs, MostProbes = 8 * FewestProbes;

    // A short run of a model with very many inputs is not worth probes that outnumber its samples.
    private const int ProbesAlwaysAllowed = 2048;

    // Elements of an array of flags often differ in what they cost, so this many are tried singly.
    private const int MostFlagElements = 256;

    // A steep piece is cut in four at each round. That many reach the spacing of doubles.
    private const int Cuts = 4, MostRounds = 26;

    // A smooth curve needs about 3 √n more levels at worst. An output that is noise would take any number.
    private const int MostLevels = 2048;

    private readonly List<Line> _lines = [];
    private readonly List<double> _levels = [], _values = [], _refined = [];
    private readonly Profile _profile = new();
    private readonly FlagSets _flagSets = new(runner);
    private (int Probes, bool Succeeded) _done;

    public void Reset() => _done = default;

    /// <summary>Adds the regions that it finds. False if the model cannot be probed.</summary>
    public bool TryFind(Design design, long samples, in Integrand integrand, Shortfall shortfall)
    {
        long draws = design.DrawsOfEachInput(samples), inputs = Math.Max(1, call.Inputs.Drawn.Length);
        if (inputs * FewestProbes > Math.Max(ProbesAlwaysAllowed, draws))
        {
            return false;
        }

        long share = Math.Clamp(draws / DrawsPerProbe / inputs, FewestProbes, MostProbes);
        int probes = 1 << BitOperations.Log2((ulong)share);
        if (_done.Probes != probes)
        {
            _done = (probes, runner.CanProbe && TryProbe(probes, design.Structure.Paired));
        }

        if (!_done.Succeeded)
        {
            return false;
        }

        foreach (Line line in _lines)
        {
            _profile.Clear();
            for (int level = 0; level < line.Levels; level++)
            {
                int first = line.FirstProbe + (level * line.Bases);
                _profile.Add(_levels[line.FirstLevel + level], runner.Term(_values, first, line.Bases, integrand));
            }

            if (_profile.Range > shortfall.LeastChange && !Levels.IsListOfCases(line.Input.Source))
            {
                int rung = Levels.FirstRungExpecting(Shortfall.MostExpected, draws * line.Copies);
                _profile.DropTameTails(rung, integrand.Power);
            }

            if (_profile.Range > shortfall.LeastChange)
            {
                Refine(line, design.Structure.Paired, integrand, shortfall);
                _profile.Report(design.StrataOf(line.Input, samples), line.Copies, shortfall);
            }
        }

        _flagSets.Report(_values, integrand, shortfall);
        return true;
    }

    private bool TryProbe(int probes, bool paired)
    {
        _lines.Clear();
        _levels.Clear();
        _values.Clear();
        runner.Points.Probes.Clear();
        Span<double> buffer = stackalloc double[2 * Levels.MostAtoms];
        foreach (Input input in call.Inputs.Drawn)
        {
            ReadOnlySpan<double> levels = Levels.Of(input.Source, paired, buffer);
            int lines = Math.Max(1, probes / levels.Length);
            int elements = Math.Min(input.Count, Math.Max(lines, levels.Length <= 4 ? MostFlagElements : 1));
            for (int i = 0; i < elements; i++)
            {
                // With no other input, every base is the same.
                int bases = call.Inputs.Columns == 1 ? 1 : Math.Clamp(lines / elements, 1, ProbePoints.MostBases);
                int column = input.FirstColumn + (int)((i + 0.5) * input.Count / elements);
                var line = new Line(
                    input, column, (double)input.Count / elements, bases, runner.Points.Probes.Count, _levels.Count,
                    levels.Length);
                _lines.Add(line);
                foreach (double level in levels)
                {
                    AddProbes(line, level);
                }
            }

            _levels.AddRange(levels);
        }

        _flagSets.AddProbes(call.Inputs);
        return runner.TryEvaluate(paired, _values);
    }

    private void AddProbes(in Line line, double level)
    {
        for (int point = 0; point < line.Bases; point++)
        {
            runner.Points.Probes.Add(new(point, line.Column, level));
        }
    }

    /// <summary>Closes in on the steps and steep tails that are big enough to matter.</summary>
    private void Refine(in Line line, bool paired, in Integrand integrand, Shortfall shortfall)
    {
        List<Probe> probes = runner.Points.Probes;
        for (int round = 0; round < MostRounds && _profile.Nodes.Length < MostLevels; round++)
        {
            probes.Clear();
            ReadOnlySpan<Profile.Node> nodes = _profile.Nodes;
            for (int i = 1; i < nodes.Length; i++)
            {
                (double width, double rise) =
                    (nodes[i].Level - nodes[i - 1].Level, Math.Abs(nodes[i].Term - nodes[i - 1].Term));
                bool matters = rise > shortfall.LeastChange && line.Copies * width * rise > shortfall.NegligibleBias;
                for (int cut = 1; matters && cut < Cuts; cut++)
                {
                    AddProbes(line, nodes[i - 1].Level + (width * cut / Cuts));
                }
            }

            _refined.Clear();
            if (probes.Count == 0 || !runner.TryEvaluate(paired, _refined))
            {
                return;
            }

            for (int first = 0; first < probes.Count; first += line.Bases)
            {
                _profile.Add(probes[first].Level, runner.Term(_refined, first, line.Bases, integrand));
            }

            _profile.Sort();
        }
    }

    /// <summary>The probes along one column: some bases at each of its levels. It stands for some copies.</summary>
    private readonly record struct Line(
        Input Input, int Column, double Copies, int Bases, int FirstProbe, int FirstLevel, int Levels);
}
