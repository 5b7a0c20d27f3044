using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis.Diagnostics;

namespace McDsl.Generator.Tests;

/// <summary>A project after the generator has run on it. Each later step runs when it is first needed.</summary>
internal sealed class Build
{
    private readonly Lazy<ImmutableArray<Diagnostic>> _findings;
    private readonly Lazy<byte[]> _image;
    private readonly Lazy<Assembly> _assembly;

    public Build(UserProject project, params Build[] libraries)
    {
        project = project with
        {
            References = [.. libraries.Select(library => MetadataReference.CreateFromImage(library._image.Value))],
        };
        Driver = project.CreateDriver().RunGeneratorsAndUpdateCompilation(project.Compile(), out var output, out _);
        Compilation = output;
        GeneratorRunResult result = Driver.GetRunResult().Results[0];
        Assert.True(result.Exception is null, result.Exception?.ToString());
        Generated = result.GeneratedSources;
        _findings = new(Analyze);
        _image = new(Emit);
        _assembly = new(() => Load(libraries));
    }

    public Build(params string[] sources)
        : this(new UserProject(sources))
    {
    }

    public GeneratorDriver Driver { get; }

    public Compilation Compilation { get; }

    public ImmutableArray<GeneratedSourceResult> Generated { get; }

    /// <summary>What our analyzer reports.</summary>
    public ImmutableArray<Diagnostic> Findings => _findings.Value;

    /// <summary>The loaded assembly, provided that it has no error, and generated code has no warning.</summary>
    public Assembly Assembly => _assembly.Value;

    public IEnumerable<Type> Models =>
        Assembly.GetTypes().Where(type => type.IsDefined(typeof(MonteCarloAttribute), inherit: false));

    public static string Describe(Diagnostic diagnostic)
    {
        FileLinePositionSpan place = diagnostic.Location.GetLineSpan();
        string line = diagnostic.Location.SourceTree?.GetText().Lines[place.StartLinePosition.Line].ToString();
        return $"{Path.GetFileName(place.Path)}({place.StartLinePosition.Line + 1}) {diagnostic.Id}: "
            + $"{diagnostic.GetMessage(null)}\n    {line?.Trim()}";
    }

    public static void AssertNone(IEnumerable<Diagnostic> diagnostics)
    {
        string[] found = [.. diagnostics.Take(40).Select(Describe)];
        Assert.True(found.Length == 0, string.Join("\n", found));
    }

    public bool IsInGeneratedCode(Diagnostic diagnostic) =>
        Generated.Any(file => file.SyntaxTree == diagnostic.Location.SourceTree);

    public string CodeOf(string model) =>
        Generated.Single(file => file.HintName.StartsWith(model + ".", StringComparison.Ordinal)).SourceText.ToString();

    public dynamic Create(string model) => Activator.CreateInstance(Assembly.GetType(model, throwOnError: true));

    private ImmutableArray<Diagnostic> Analyze()
    {
        ImmutableArray<Diagnostic> found =
            Compilation.WithAnalyzers([new MonteCarloAnalyzer()]).GetAnalyzerDiagnosticsAsync().Result;
        Diagnostic crash = found.FirstOrDefault(diagnostic => diagnostic.Id == "AD0001");
        Assert.True(crash is null, crash?.GetMessage(null));
        return found;
    }

    private byte[] Emit()
    {
        using var image = new MemoryStream();
        AssertNone(Compilation.Emit(image, xmlDocumentationStream: Stream.Null).Diagnostics.Where(diagnostic =>
            diagnostic.Severity == DiagnosticSeverity.Error
            || (diagnostic.Severity == DiagnosticSeverity.Warning && IsInGeneratedCode(diagnostic))));
        return image.ToArray();
    }

    private Assembly Load(Build[] libraries)
    {
        var context = new AssemblyLoadContext(Compilation.AssemblyName);
        foreach (Build library in libraries)
        {
            context.LoadFromStream(new MemoryStream(library._image.Value));
        }

        return context.LoadFromStream(new MemoryStream(_image.Value));
    }
}
