using Microsoft.CodeAnalysis.CodeActions;

namespace McDsl.CodeFixes;

/// <summary>
/// A fix that edits one document. Fix All makes all its edits with one editor, so that they cannot clash.
/// </summary>
/// <param name="ids">The diagnostics that it fixes.</param>
public abstract class EditorFix(params string[] ids) : CodeFixProvider
{
    /// <inheritdoc/>
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = [.. ids];

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(
        async (context, document, found) => await FixAsync(document, found, context.CancellationToken));

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Document document = context.Document;
        SemanticModel semantics = (await document.GetSemanticModelAsync(context.CancellationToken))!;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (Plan(NodeOf(diagnostic, semantics), semantics) is { } edit)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(edit.Title, token => FixAsync(document, [diagnostic], token), GetType().Name),
                    diagnostic);
            }
        }
    }

    /// <summary>The edit for the node that a diagnostic is on, if this fix has one.</summary>
    private protected abstract Edit? Plan(SyntaxNode node, SemanticModel semantics);

    private static SyntaxNode NodeOf(Diagnostic diagnostic, SemanticModel semantics) =>
        semantics.SyntaxTree.GetRoot().FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);

    private async Task<Document> FixAsync(
        Document document, ImmutableArray<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        DocumentEditor editor = await DocumentEditor.CreateAsync(document, cancellation);
        IEnumerable<Edit> edits = diagnostics.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)
            .Select(diagnostic => Plan(NodeOf(diagnostic, editor.SemanticModel), editor.SemanticModel))
            .OfType<Edit>();
        foreach (Edit edit in edits.GroupBy(edit => edit.Subject).Select(same => same.First()))
        {
            edit.Apply(editor);
        }

        return editor.GetChangedDocument();
    }

    /// <param name="Title">For the menu.</param>
    /// <param name="Subject">What it changes or adds. Of edits with equal subjects, Fix All makes the first.</param>
    /// <param name="Apply">Makes it.</param>
    private protected sealed record Edit(string Title, object Subject, Action<SyntaxEditor> Apply);
}
