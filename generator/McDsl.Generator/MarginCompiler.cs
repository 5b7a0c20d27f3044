using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Emit;
using McDsl.Generator.Lowering;
using McDsl.Generator.Passes;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator;

/// <summary>Makes a model's margin methods. A helper goes through every stage when it is first called.</summary>
internal sealed class MarginCompiler(CallGraph graph)
{
    private const int MostMethods = 500;

    private readonly ModelContext _model = graph.Model;
    private readonly Termination _termination = new(graph);
    private readonly ArmNames _names = new();
    private readonly Dictionary<(CodeNode Code, IMethodSymbol Method, int Lifted, bool LiftsAssignments), string?>
        _forms = [];
    private readonly List<(MarginMethod Method, HashSet<string> Callees)> _written = [];
    private readonly HashSet<string> _used = [];
    private readonly HashSet<SyntaxTree> _copiedFiles = [];

    /// <summary>The classes whose extension members the methods need in scope.</summary>
    public SortedSet<string> Imports { get; } = new(StringComparer.Ordinal);

    /// <summary>The methods to add to the model.</summary>
    public IEnumerable<MarginMethod> Methods =>
        _written.Select(one => one.Method).Where(method => _used.Contains(method.Name));

    /// <summary>The call that gives a run its margin. Null, and an error, if there is none.</summary>
    public RunCall? CallFor(MarginRequest request)
    {
        (ISymbol member, bool isGiven) = (request.Given ?? request.Output, request.Given is not null);
        bool isEvent = member.ValueType()!.SpecialType == SpecialType.System_Boolean;

        // Release 0.1.0 passed over conditions that assign. Its checkpoints replay whatever margin that left.
        string? form = member.GetterOrSelf() is IMethodSymbol method
            ? FormOf(method, 0, liftsAssignments: false) ?? (isGiven ? null : FormOf(method, 0, liftsAssignments: true))
            : null;
        if (form is null && !isGiven)
        {
            _model.Report(Rules.MarginNeeded, request.Where, member.Name, isEvent
                ? "no comparison of numbers can be seen in it"
                : "no Math.Max(x, 0) or comparison that makes it 0 can be seen in it");
            return null;
        }

        Use(form);
        bool isOverridable = _model.MayOverride(member);
        string? name = !isEvent ? $"{member.Name} {(isGiven ? "<" : ">")} 0" : isOverridable ? member.Name : null;
        var margin = new MarginFunction(
            Syntax.TypeName(_model.Type),
            MemberValue.Of(member),
            form,
            isOverridable,
            isGiven,
            name is null ? 0 : (int)_names.Of(name).Value!);
        return new("AutoBias", [margin, new ListOf([.. _names.All])]);
    }

    private static IEnumerable<string> WarningsTurnedOff(SyntaxTree file) =>
        file.GetRoot().DescendantTrivia(node => node.ContainsDirectives)
            .Where(trivia => trivia.IsKind(SyntaxKind.PragmaWarningDirectiveTrivia))
            .SelectMany(pragma => ((PragmaWarningDirectiveTriviaSyntax)pragma.GetStructure()!).ErrorCodes)
            .Where(code => !code.IsMissing)
            .Select(code => code.ToString());

    private void Use(string? form)
    {
        if (form is not null && _used.Add(form))
        {
            _written.Find(one => one.Method.Name == form).Callees.ToList().ForEach(Use);
        }
    }

    private string? FormOf(IMethodSymbol method, int lifted, bool liftsAssignments)
    {
        if (graph[method] is not { } code)
        {
            return null;
        }

        var key = (code, method, lifted, liftsAssignments);
        if (!_forms.TryGetValue(key, out string? name))
        {
            // A recursive call finds this, and stays a plain call.
            _forms[key] = null;
            var context = new MarginContext(
                _names, (callee, given) => FormOf(callee, given, liftsAssignments), liftsAssignments);
            _forms[key] =
                name = _forms.Count > MostMethods ? null : Compile(method.Implementation(), code, lifted, context);
        }

        return name;
    }

    private string? Compile(IMethodSymbol method, CodeNode code, int lifted, MarginContext context)
    {
        // A copy would repeat the code's errors in the generated file, and its warnings, even those turned off.
        SyntaxNode body = code.Syntax;
        ImmutableArray<Diagnostic> faults =
            code.Semantics.GetMethodBodyDiagnostics(code.Body.Syntax.Parent!.Span, _model.Cancellation);
        try
        {
            if (faults.Any(found => found.DefaultSeverity == DiagnosticSeverity.Error)
                || VerbatimMethod.Of(method, _termination) is not { } lowered
                || Margining.Run(lowered, lifted, context) is not { } form)
            {
                return null;
            }

            var writer = new MarginWriter(graph, form, Imports);
            _written.Add((writer.Write(() => _model.MemberNames.Take(form.Function.Name + "Margin")), writer.Callees));
        }
        catch (Exception exception) when (exception is NotSupportedException or InsufficientExecutionStackException)
        {
            return null;
        }

        _model.Warnings.UnionWith(
            faults.Where(found => body.Span.Contains(found.Location.SourceSpan)).Select(found => found.Id));
        _model.Warnings.UnionWith(_copiedFiles.Add(body.SyntaxTree) ? WarningsTurnedOff(body.SyntaxTree) : []);
        return _written[^1].Method.Name;
    }
}
