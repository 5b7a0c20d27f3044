using BenchmarkDotNet.Attributes;
using McDsl.Generator.Tests;
using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Benchmarks;

/// <summary>The generator's time on a project of many models, a file each, with three inputs and two outputs.</summary>
public class GeneratorBenchmarks
{
    private const int WarmUpRuns = 8;

    private UserProject _project;
    private CSharpCompilation _compilation;
    private GeneratorDriver _finished;

    [Params(200, 2000)]
    public int Models { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        UserProject small = Project(100);
        for (int run = 0; run < WarmUpRuns; run++)
        {
            small.CreateDriver().RunGenerators(small.Compile());
        }

        _project = Project(Models);
        _compilation = _project.Compile();
        _finished = _project.CreateDriver().RunGenerators(_compilation);
        if (_finished.GetRunResult().Results[0].GeneratedSources.Count(IsTranslated) != Models)
        {
            throw new InvalidOperationException("Not every model was translated.");
        }
    }

    /// <summary>Everything from parsed files on, as in a build. The copy has bound nothing yet.</summary>
    [Benchmark]
    public GeneratorDriver Build() => _project.CreateDriver().RunGenerators(_compilation.Clone());

    /// <summary>After an edit elsewhere: each model is read again, and none is written.</summary>
    [Benchmark]
    public GeneratorDriver Edit() =>
        _finished.RunGenerators(
            _compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Other;", _project.Parsing)));

    private static bool IsTranslated(GeneratedSourceResult file) =>
        file.SourceText.ToString().Contains("KernelTraits.Translated", StringComparison.Ordinal);

    private static UserProject Project(int models) => new([.. Enumerable.Range(0, models).Select(Model)]);

    private static string Model(int number) => $$"""
        namespace Plant;

        [MonteCarlo]
        public partial class Component{{number}}
        {
            public double Limit { get; init; } = {{number}};

            [Normal(2.1e11, 1e10)] public double Stiffness { get; set; }
            [LogNormal(Mean = 8000, StandardDeviation = 1200)] public double Load { get; set; }
            [Normal(0, 1, Count = 12)] public double[] Gusts { get; set; } = [];

            [Mean]
            public double Deflection()
            {
                double worst = 0;
                foreach (double gust in Gusts)
                {
                    worst = Math.Max(worst, Bend(Load * Math.Exp(0.1 * gust)));
                }

                return worst;
            }

            [Probability, Shift(nameof(Stiffness), -1e10)]
            public bool Failure() => Deflection() > Limit;

            private double Bend(double force) => force < 0 ? 0 : force * Math.Pow(2, 3) / (3 * Stiffness * 4e-6);
        }
        """;
}
