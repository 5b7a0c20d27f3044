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
}
