using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Margins;

/// <summary>
/// A model's margin methods: copies of the user's methods in which conditions and the arms of Min and Max are the
/// runtime's <c>Margin</c>s. They are scalar, so that they serve any model. They only steer a search, and no estimate
/// rests on them.
/// </summary>
internal sealed class MarginProgram(CallGraph graph)
{
    private readonly ModelContext model = graph.Model;
    private const int LongestName = 80;
    private const int MostMethods = 500;

    private readonly Dictionary<IMethodSymbol, Dictionary<int, MarginMethod?>> _methods =
        new(SymbolEqualityComparer.Default);
    private readonly List<MarginMethod> _written = [];
    private readonly HashSet<MarginMethod> _used = [];
    private readonly List<string> _names = [];
    private int _attempts;

    public ModelContext Model => model;

    public Termination Termination { get; } = new(graph.Model);

    /// <summary>What the numbers of <see cref="Name(string)"/> stand for.</summary>
    public IReadOnlyList<string> Names => _names;

    /// <summary>The classes whose extension members the methods need in scope.</summary>
    public SortedSet<string> Imports { get; } = new(StringComparer.Ordinal);

    /// <summary>The methods to add to the model.</summary>
    public IEnumerable<MarginMethod> Methods => _written.Where(_used.Contains);

    /// <summary>The number by which the runtime knows a piece of the user's code.</summary>
    public string Name(string code)
    {
        code = string.Join(" ", code.Split((char[])[' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        code = code.Length > LongestName ? code.Substring(0, LongestName - 3) + "..." : code;
        if (!_names.Contains(code))
        {
            _names.Add(code);
        }

        return Syntax.Number(_names.IndexOf(code));
    }

    /// <summary>The name of a method's margin form, or null if it has no arms or cannot be copied.</summary>
    /// <param name="method">A method or a getter.</param>
    /// <param name="lifted">A bit for each parameter that is passed as a margin.</param>
    public string? Find(IMethodSymbol method, int lifted)
    {
        if (!_methods.TryGetValue(method, out Dictionary<int, MarginMethod?>? forms))
        {
            _methods[method] = forms = [];
        }

        if (!forms.TryGetValue(lifted, out MarginMethod? form))
        {
            // A recursive call finds this, and stays a plain call.
            forms[lifted] = null;
            forms[lifted] = form = ++_attempts > MostMethods ? null : Write(method, lifted);
        }

        return form?.Name;
    }

    /// <summary>Keeps the methods that some code calls.</summary>
    public void Use(string code)
    {
        foreach (MarginMethod method in _written.Where(method => code.Contains(method.Name + "(") && _used.Add(method)))
        {
            Use(method.Code);
        }
    }

    // The library's names stand in marks, which the parser would not take.
    private static string Format(string code)
    {
        string[] types = ["Margins", "Margin"];
        code = types.Aggregate(code, (text, type) => text.Replace(Library.Name(type), $"__{type}__"));
        code = SyntaxFactory.ParseMemberDeclaration(code)!.NormalizeWhitespace(eol: "\n").ToFullString();
        return types.Aggregate(code, (text, type) => text.Replace($"__{type}__", Library.Name(type)));
    }

    private static IEnumerable<string> WarningsTurnedOff(SyntaxTree file) =>
        file.GetRoot().DescendantTrivia(node => node.ContainsDirectives)
            .Where(trivia => trivia.IsKind(SyntaxKind.PragmaWarningDirectiveTrivia))
            .SelectMany(pragma => ((PragmaWarningDirectiveTriviaSyntax)pragma.GetStructure()!).ErrorCodes)
            .Where(code => !code.IsMissing)
            .Select(code => code.ToString());

    private MarginMethod? Write(IMethodSymbol method, int lifted)
    {
        if (model.BodyOf(method)?.Syntax is not { } body || model.SemanticsOf(body.SyntaxTree) is not { } semantics)
        {
            return null;
        }

        // A copy would repeat the code's errors in the generated file, and its warnings, even those turned off.
        ImmutableArray<Diagnostic> faults = semantics.GetMethodBodyDiagnostics(body.Parent!.Span, model.Cancellation);
        if (faults.Any(found => found.DefaultSeverity == DiagnosticSeverity.Error))
        {
            return null;
        }

        body = body.Parent as ArrowExpressionClauseSyntax ?? body;
        string original = method.AsDeclared().Name;
        try
        {
            if (new MarginWriter(this, semantics, body).Write(method.Implementation(), lifted) is not { } rest)
            {
                return null;
            }

            string name = model.MemberNames.Take(original + "Margin");
            string code = $"private {(method.IsStatic ? "static " : "")}{MarginWriter.MarginType} {name}{rest}";
            model.Warnings.UnionWith(faults.Where(found => body.Span.Contains(found.Location.SourceSpan))
                .Select(found => found.Id)
                .Concat(WarningsTurnedOff(body.SyntaxTree)));
            _written.Add(new(name, original, Format(code)));
            return _written[^1];
        }
        catch (Exception exception) when (exception is NotSupportedException or InsufficientExecutionStackException)
        {
            return null;
        }
    }

    /// <summary>The call that gives a run its margin. Null, and an error, if there is none.</summary>
    public RunCall? CallFor(MarginRequest request)
    {
        (ISymbol output, ISymbol? given, Location where) = request;
        bool isEvent = output.ValueType()!.SpecialType == SpecialType.System_Boolean;
        string? margin = given is not null
            ? $"margins.Below({Lifted(given) ?? Plain(given)}, 0.0, {Name(given.Name + " < 0")})"
            : Lifted(output) is not { } lifted ? null
            : isEvent ? lifted
            : $"margins.Above({lifted}, 0.0, {Name(output.Name + " > 0")})";
        if (margin is null)
        {
            model.Report(Rules.MarginNeeded, where, output.Name, isEvent
                ? "no comparison of numbers can be seen in it"
                : "no Math.Max(x, 0) or comparison that makes it 0 can be seen in it");
            return null;
        }

        Use(margin);
        string lambda = $"static (copy, margins) => copy is {Syntax.TypeName(model.Type)} model ? {margin} : default";
        return new("AutoBias", [lambda, $"[{string.Join(", ", Names.Select(Syntax.Quote))}]"]);
    }

    private string Plain(ISymbol member)
    {
        string value = "model." + Syntax.Use(member);
        return member.ValueType()!.SpecialType switch
        {
            SpecialType.System_Boolean => $"margins.Of({value}, {Name(member.Name)})",
            SpecialType.System_Double => value,
            _ => "(double)" + value,
        };
    }

    private string? Lifted(ISymbol member)
    {
        if (member.GetterOrSelf() is not IMethodSymbol method || Find(method, 0) is not { } name)
        {
            return null;
        }

        string form = $"model.{name}(margins)";
        return model.MayOverride(member)
            ? $"(model.GetType() == typeof({Syntax.TypeName(model.Type)}) ? {form} : {Plain(member)})"
            : form;
    }
}
