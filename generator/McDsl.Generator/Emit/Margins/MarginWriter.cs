using System.Runtime.CompilerServices;
using McDsl.Generator.Analysis;
using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Emit;

/// <summary>Writes a margin form as a scalar method of the model, so that it serves any model.</summary>
/// <exception cref="NotSupportedException">Some of its code cannot be copied to the generated file.</exception>
internal sealed class MarginWriter
{
    // The compiler recurses into nested calls, so a long sum is cut into pieces of this many.
    private const int DeepestCall = 32;

    private static readonly string Margin = Library.Name("Margin");

    private readonly CallGraph _graph;
    private readonly MarginForm _form;
    private readonly NameScope _names;
    private readonly Dictionary<object, string> _nameOf;
    private readonly SourceCopier _copier;
    private readonly ILookup<SyntaxNode?, Scope> _replaced;
    private readonly string _margins;

    public MarginWriter(CallGraph graph, MarginForm form, ISet<string> imports, MarginWriter? outer = null)
    {
        HashSet<string> taken = [.. form.Function.Source.Parent!.DescendantTokens().Select(token => token.ValueText)];
        (_graph, _form, _names) = (graph, form, outer?._names ?? new(taken.Contains));
        _margins = outer?._margins ?? _names.Take("margins");
        (_nameOf, Callees) = (outer?._nameOf ?? [], outer?.Callees ?? []);
        _replaced = form.Function.Body.SelfAndDescendants().OfType<Scope>().ToLookup(scope => scope.Source);
        _copier = new(graph.Model, graph[form.Method]!, imports)
        {
            Lifted = new(form.Lifted.Select(variable => variable.Symbol!), SymbolEqualityComparer.Default),
            Replacement = statement => _replaced[statement].Select(Write).FirstOrDefault(),
            Poll = $"{_margins}.StopIfAsked();",
        };
    }

    /// <summary>The names of the other margin methods that it calls.</summary>
    public HashSet<string> Callees { get; }

    /// <summary>The whole declaration. The name is asked for only once the rest has been written.</summary>
    public MarginMethod Write(Func<string> takeName)
    {
        (string rest, string name) = (AfterName(), takeName());
        string code = $"private {(_form.Method.IsStatic ? "static " : "")}{Margin} {name}{rest}";

        // The library's names stand in marks, which the parser would not take.
        string[] types = ["Margins", "Margin"];
        code = types.Aggregate(code, (text, type) => text.Replace(Library.Name(type), $"__{type}__"));
        code = SyntaxFactory.ParseMemberDeclaration(code)!.NormalizeWhitespace(eol: "\n").ToFullString();
        code = types.Aggregate(code, (text, type) => text.Replace($"__{type}__", Library.Name(type)));
        return new(name, _form.Function.Name, code);
    }

    private string AfterName()
    {
        (List<Variable> given, List<Stmt> body) = (_form.Function.Parameters, _form.Function.Body.Body);
        IEnumerable<string> parameters = _form.Method.Parameters.Select((parameter, i) =>
            (given[i].Type == IrType.Margin ? Margin : _copier.TypeName(parameter.Type))
            + $" {Syntax.Identifier(parameter.Name)}");
        string start = string.Concat(body.OfType<Declare>().Select(Write));
        string code = _form.Function.Source is BlockSyntax block
            ? $"{{ {start}{string.Concat(block.Statements.Select(_copier.Copy))} }}"
            : $"=> {Write(body[0].Value!)};";
        return $"({string.Join(", ", parameters.Prepend($"{Library.Name("Margins")} {_margins}"))}) {code}";
    }

    private string Named(object thing, string wanted) =>
        _nameOf.TryGetValue(thing, out string? name) ? name : _nameOf[thing] = _names.Take(wanted);

    private string NameOf(Variable variable) =>
        variable.Symbol is null ? Named(variable, variable.Name) : Syntax.Identifier(variable.Name);

    private string Write(Stmt statement) => statement switch
    {
        Scope { Body: var parts, Source: var source } when string.Concat(parts.Select(Write)) is var text =>
            parts.Count == 1 || source!.Parent is BlockSyntax
            || source is LocalDeclarationStatementSyntax or LocalFunctionStatementSyntax
                ? text
                : $"{{ {text} }}",
        Declare { Variable: var local, Value: var value } =>
            $"{(local.Symbol is null ? "var" : local.Type == IrType.Margin ? Margin : VectorTypes.NameOf(local.Type))}"
            + $" {NameOf(local)}{(value is null ? "" : $" = {Write(value)}")};",
        Assign write => $"{NameOf(write.Variable)} = {Write(write.Value!)};",
        If branch => $"if ({Write(branch.Value!)}) {Write(branch.Then[0])}",
        Exit => $"return {Write(statement.Value!)};",
        DeclareForm { Form: var form } => $"{Margin} {Named(form.Method, form.Method.Name + "Margin")}"
            + new MarginWriter(_graph, form, _copier.Imports, this).AfterName(),
        { Source: LocalFunctionStatementSyntax function } => _copier.CopyChildren(function),
        _ => _copier.Copy(statement.Source!),
    };

    private string Write(Expr value)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return value switch
        {
            Literal { Value: bool holds } => $"{Margin}.{(holds ? "True" : "False")}",
            Literal literal => Syntax.Literal(literal.Value),
            VariableRead read => NameOf(read.Variable),
            _ => Write((Apply)value),
        };
    }

    private string Write(Apply apply) => (apply.Op.Code, apply.Operands) switch
    {
        (Opcode.Verbatim, _) => _copier.Copy(apply.Source!),
        (Opcode.Convert, [var x]) => $"(double)({Write(x)})",
        (Opcode.Not, [var x]) => "!" + Write(x),
        (Opcode.Holds, [var x]) => Write(x) + ".Holds",
        (Opcode.ValueOf, [var x]) => Write(x) + ".Value",
        (Opcode.IsExactModel, _) => $"GetType() == typeof({Syntax.TypeName(_graph.Model.Type)})",
        (Opcode.Choice, [var test, var a, var b]) => $"{Write(test)} ? {Within(a)} : {Within(b)}",
        (Opcode.Let, [var name, var value, var result]) =>
            $"({Margin})({Write(value)}) is var {Write(name)} ? {Within(result)} : default",
        (Opcode.Switch, var values) when apply.Source is SwitchExpressionSyntax table =>
            $"({_copier.Copy(table.GoverningExpression)}) switch {{ " + string.Concat(table.Arms.Select((arm, i) =>
                $"{_copier.Copy(arm.Pattern)} {(arm.WhenClause is { } guard ? _copier.Copy(guard) : "")}"
                + $" => {Write(values[i])}, ")) + "}",
        ( > Opcode.Function, var operands) when apply.Type.Kind == Kind.Double =>
            $"global::System.Math.{apply.Op.Code}({string.Join(", ", operands.Select(Write))})",
        (Opcode.Opaque, var operands) =>
            $"{Callee((MemberOp)apply.Op)}({string.Join(", ", operands.Select(Write).Prepend(_margins))})",
        _ => WriteOperations(apply),
    };

    private string Within(Expr value) =>
        value is Apply { Op.Code: Opcode.Choice or Opcode.Let } ? $"({Write(value)})" : Write(value);

    private string Callee(MemberOp call)
    {
        bool isLocal = call.Member is IMethodSymbol { MethodKind: MethodKind.LocalFunction };
        Callees.UnionWith(isLocal ? [] : [call.Name!]);
        return isLocal ? Named(call.Member, call.Member.Name + "Margin") : call.Name!;
    }

    /// <summary>An operation of the runtime's, and any chain of them that gives its first operand.</summary>
    private string WriteOperations(Apply last)
    {
        var chain = new Stack<Apply>([last]);
        while (chain.Peek().Operands[0] is Apply { Op.Code: <= Opcode.Or and not Opcode.Remainder } inner)
        {
            chain.Push(inner);
        }

        (List<string> pieces, string text, int depth) = ([], Write(chain.Peek().Operands[0]), 0);
        foreach (Apply link in chain)
        {
            if (++depth % DeepestCall == 0)
            {
                string soFar = _names.Take("soFar");
                pieces.Add($"{text} is var {soFar}");
                text = soFar;
            }

            string method = link.Op.Code == Opcode.PositivePart ? "Floor" : link.Op.Code.ToString();
            text = $"{_margins}.{method}({string.Join(", ", link.Operands.Skip(1).Select(Write).Prepend(text))})";
        }

        return pieces is [] ? text : $"({string.Join(" && ", pieces)} ? {text} : default)";
    }
}
