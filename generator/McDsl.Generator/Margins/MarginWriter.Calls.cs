using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Margins;

internal sealed partial class MarginWriter
{
    private const int MostLiftedParameters = 30;

    private readonly Dictionary<IMethodSymbol, (string Name, string Code)?> _localForms =
        new(SymbolEqualityComparer.Default);

    private string? LiftCall(ExpressionSyntax expression)
    {
        var call = expression as InvocationExpressionSyntax;
        ExpressionSyntax target = call?.Expression ?? expression;
        ExpressionSyntax[] arguments = [.. call?.ArgumentList.Arguments.Select(argument => argument.Expression) ?? []];
        ISymbol? member = SymbolOf(expression);
        ISymbol? element = expression is ElementAccessExpressionSyntax access ? SymbolOf(access.Expression) : member;
        if (IsBool(TypeOf(expression)) && element is not null && _model.FindInput(element) is not null)
        {
            return Plain(expression);
        }

        bool isOnModel =
            target is SimpleNameSyntax or MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax };
        if (member?.GetterOrSelf() is not IMethodSymbol method
            || !(method.IsStatic || isOnModel) || method.MethodKind == MethodKind.DelegateInvoke
            || target is not (SimpleNameSyntax or MemberAccessExpressionSyntax)
            || arguments.Length != method.Parameters.Length || method.Parameters.Any(parameter => parameter.IsParams)
            || call?.ArgumentList.Arguments.Any(argument => argument.NameColon is not null) == true)
        {
            return null;
        }

        return method.ContainingType.IsNamed("System", "Math") || IsDouble(method.ContainingType)
            ? LiftMath(method, arguments)
            : method.MethodKind == MethodKind.LocalFunction ? LiftLocalCall(method, arguments)
            : LiftHelper(method, expression, arguments);
    }

    private string List(string first, IEnumerable<SyntaxNode> rest) =>
        string.Join(", ", rest.Select(Copy).Prepend(first));

    private string? LiftMath(IMethodSymbol method, ExpressionSyntax[] arguments) => (method.Name, arguments) switch
    {
        ("Min" or "Max" or "MinNumber" or "MaxNumber", [var a, var b]) => MinOrMax(method.Name[1] == 'i', a, b),
        ("Abs", [var x]) => Op("Abs", AsMargin(x), NameOf(x), _program.Name($"-({x})")),
        ("Clamp", [var x, var least, var most]) => Op("Min", MinOrMax(isMin: false, x, least), AsMargin(most)),
        ("Sqrt" or "Pow", [var x, ..]) when Lift(x) is { } lifted && _names.Take("operand") is var name => Let(
            name,
            lifted,
            Op("Rescale", name, $"global::System.Math.{method.Name}({List($"{name}.Value", arguments.Skip(1))})")),
        _ => null,
    };

    private string? LiftHelper(IMethodSymbol method, ExpressionSyntax call, ExpressionSyntax[] arguments)
    {
        method = method.AssociatedSymbol is IPropertySymbol property
            ? _model.Resolve(property).GetMethod ?? method
            : _model.Resolve(method);
        bool mayBeOverridden = _model.MayOverride(method);

        // The arguments of an overridable method are written twice, so they may declare nothing.
        if (mayBeOverridden && arguments.Any(Assigns))
        {
            return null;
        }

        string?[] lifts = [.. arguments.Select((argument, i) =>
            i < MostLiftedParameters && !mayBeOverridden
                && SymbolEqualityComparer.Default.Equals(TypeOf(argument), method.Parameters[i].Type)
                ? Lift(argument)
                : null)];
        int lifted = lifts.Select((lift, i) => lift is null ? 0 : 1 << i).Sum();
        if (_program.Find(method, lifted) is not { } name)
        {
            return null;
        }

        IEnumerable<string> passed = arguments.Select((argument, i) => lifts[i] ?? Copy(argument));
        string form = $"{name}({string.Join(", ", passed.Prepend(_margins))})";
        return mayBeOverridden
            ? $"(GetType() == typeof({Syntax.TypeName(_model.Type)}) ? {form} : {Plain(call)})"
            : form;
    }

    /// <summary>A local function's margin form is declared beside it, where it can see the same variables.</summary>
    private string? LiftLocalCall(IMethodSymbol function, ExpressionSyntax[] arguments)
    {
        if (IsNested(DeclarationOf(function)))
        {
            return null;
        }

        if (!_localForms.TryGetValue(function, out (string Name, string Code)? form))
        {
            _localForms[function] = null;
            if (_model.BodyOf(function)?.Syntax is { } body
                && new MarginWriter(this, body.Parent as ArrowExpressionClauseSyntax ?? body)
                    .Write(function, 0) is { } rest)
            {
                string name = _names.Take(function.Name + "Margin");
                _localForms[function] = form = (name, $"{MarginType} {name}{rest}");
            }
        }

        return form is null ? null : $"{form.Value.Name}({List(_margins, arguments)})";
    }
}
