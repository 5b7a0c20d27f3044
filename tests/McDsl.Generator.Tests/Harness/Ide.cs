using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;

namespace McDsl.Generator.Tests;

/// <summary>Applies code fixes to one file, as an IDE would.</summary>
internal sealed class Ide(CodeFixProvider provider, string source) : FixAllContext.DiagnosticProvider, IDisposable
{
    private readonly AdhocWorkspace _workspace = new();

    /// <summary>The file after the fix that is offered first, or null if none is.</summary>
    public async Task<string> FixAsync(bool all)
    {
        var settings = new UserProject();
        Document document = _workspace.AddProject("Models", LanguageNames.CSharp)
            .WithCompilationOptions(settings.Options)
            .WithParseOptions(settings.Parsing)
            .WithMetadataReferences(UserProject.Libraries)
            .AddDocument("Usings.cs", "global using System; global using McDsl;").Project
            .AddDocument("Model.cs", source);
        List<CodeAction> offers = [];
        foreach (Diagnostic found in await GetAllDiagnosticsAsync(document.Project, default))
        {
            await provider.RegisterCodeFixesAsync(new(document, found, (offer, _) => offers.Add(offer), default));
        }

        if (offers is not [var action, ..])
        {
            return null;
        }

        if (all)
        {
            (string key, IEnumerable<string> ids) = (action.EquivalenceKey, provider.FixableDiagnosticIds);
            action = await provider.GetFixAllProvider()
                .GetFixAsync(new(document, provider, FixAllScope.Project, key, ids, this, default));
        }

        var change = (ApplyChangesOperation)(await action.GetOperationsAsync(default)).Single();
        return (await change.ChangedSolution.GetDocument(document.Id).GetTextAsync()).ToString()
            .ReplaceLineEndings("\n");
    }

    public override async Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(
        Project project, CancellationToken cancellationToken)
    {
        Compilation compilation = await project.GetCompilationAsync(cancellationToken);
        return (await compilation.WithAnalyzers([new MonteCarloAnalyzer()]).GetAllDiagnosticsAsync(cancellationToken))
            .Where(found => provider.FixableDiagnosticIds.Contains(found.Id))
            .OrderBy(found => found.Location.SourceSpan.Start);
    }

    public override async Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(
        Document document, CancellationToken cancellationToken) =>
        document.Name == "Model.cs" ? await GetAllDiagnosticsAsync(document.Project, cancellationToken) : [];

    public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(
        Project project, CancellationToken cancellationToken) =>
        Task.FromResult<IEnumerable<Diagnostic>>([]);

    public void Dispose() => _workspace.Dispose();
}
