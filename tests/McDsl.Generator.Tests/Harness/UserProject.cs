using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Tests;

/// <summary>A user's project: its files, and the settings that matter to a generator.</summary>
internal sealed record UserProject(params string[] Sources)
{
    private const string GlobalUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Threading;
        global using McDsl;
        """;

    private static int _projects;

    public static IReadOnlyList<MetadataReference> Libraries { get; } =
    [
        .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "framework-references.txt"))
            .Append(typeof(Estimate).Assembly.Location)
            .Append(typeof(MathNet.Numerics.SpecialFunctions).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public string Name { get; init; } = $"Models{Interlocked.Increment(ref _projects)}";

    public bool HasGlobalUsings { get; init; } = true;

    public IEnumerable<MetadataReference> References { get; init; } = [];

    public IEnumerable<IIncrementalGenerator> OtherGenerators { get; init; } = [];

    public CSharpParseOptions Parsing { get; init; } = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    /// <summary>Every warning is on.</summary>
    public CSharpCompilationOptions Options { get; init; } = new(
        OutputKind.DynamicallyLinkedLibrary,
        optimizationLevel: OptimizationLevel.Release,
        warningLevel: 9999,
        nullableContextOptions: NullableContextOptions.Enable,
        concurrentBuild: false);

    public static string FileName(int source) => Path.GetFullPath($"/project/File{source}.cs");

    public CSharpCompilation Compile() => CSharpCompilation.Create(
        Name,
        Sources.Concat(HasGlobalUsings ? [GlobalUsings] : [])
            .Select((text, i) => CSharpSyntaxTree.ParseText(text, Parsing, FileName(i), Encoding.UTF8)),
        Libraries.Concat(References),
        Options);

    public GeneratorDriver CreateDriver() => CSharpGeneratorDriver.Create(
        [new MonteCarloGenerator().AsSourceGenerator(), .. OtherGenerators.Select(other => other.AsSourceGenerator())],
        parseOptions: Parsing,
        driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));
}
