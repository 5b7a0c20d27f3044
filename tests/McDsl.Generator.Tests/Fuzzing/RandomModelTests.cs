namespace McDsl.Generator.Tests;

public class RandomModelTests
{
    private const int ModelsToACompilation = 40;

    [Fact]
    public void RandomModelsAreTranslatedAndKeepTheirBits()
    {
        List<(string Fault, string Source)> failures = [];
        foreach (int[] cases in FuzzRun.Cases(byDefault: 40).Chunk(ModelsToACompilation))
        {
            string[] sources =
                [.. cases.Select(number => Grammar.Models.Draw(number).Replace("NAME", $"Case{number}"))];
            var build = new Build(sources);
            foreach ((int number, string source) in cases.Zip(sources))
            {
                (int translated, List<string> differences) =
                    Differential.Compare(build.Assembly.GetType($"Case{number}"));
                IEnumerable<string> reasons = translated > 0 ? [] : build.Findings
                    .Where(found => found.Location.SourceTree.ToString() == source)
                    .Select(Build.Describe)
                    .DefaultIfEmpty("It is not translated.");
                failures.AddRange(differences.Concat(reasons).Take(1).Select(fault => (fault, source)));
            }
        }

        FuzzRun.AssertNone(failures);
    }

    [Fact]
    public void RandomModelsNoticeExactlyWhatTheirCSharpMeets()
    {
        List<(string Fault, string Source)> failures = [];
        HashSet<EstimateWarnings> seen = [];
        foreach (int[] cases in FuzzRun.Cases(byDefault: 12).Chunk(ModelsToACompilation))
        {
            string[] sources = NoticeOracle.WithoutExcuses(
                [.. cases.Select(number => Grammar.Models.Draw(number).Replace("NAME", $"Case{number}"))]);
            (var build, var oracle) = (new Build(sources), new NoticeOracle(sources));
            foreach ((int number, string source) in cases.Zip(sources))
            {
                IEnumerable<string> faults = Misses(build.Assembly.GetType($"Case{number}"), oracle, seen);
                failures.AddRange(faults.Take(1).Select(fault => (fault, source)));
            }
        }

        FuzzRun.AssertNone(failures);
        Assert.Equal(4, seen.Count);
    }

    private static IEnumerable<string> Misses(Type model, NoticeOracle oracle, HashSet<EstimateWarnings> seen)
    {
        using var probe = new KernelProbe(Activator.CreateInstance(model), KernelProbe.KernelsOf(model).First());
        for (int row = 0; row < probe.Count; row++)
        {
            // No law draws NaN.
            List<(string Name, double[] Values)> inputs = probe.InputsAt(row);
            if (inputs.Exists(input => input.Values.Any(double.IsNaN))
                || oracle.At(model.Name, "Output", inputs) is not { } expected)
            {
                continue;
            }

            seen.Add(expected);
            foreach (bool wide in new[] { true, false })
            {
                if (probe.NoticesAt(wide, row) is var noticed && noticed != expected)
                {
                    yield return $"{model.Name}, {KernelProbe.LanesOf(wide)} lanes: {noticed} for {expected} at "
                        + Differential.Describe(inputs);
                }
            }
        }
    }
}
