using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Declarations;

/// <summary>
/// A distribution, as far as constants settle it. What they do not is NaN, so no comparison holds of it.
/// </summary>
internal sealed record KnownLaw(Law Law, double[] Parameters, double Lower, double Upper)
{
    public (double Power, double Rate) Tail => Law.Tail(Parameters);

    public bool IsUnbounded => double.IsInfinity(Lower) || double.IsInfinity(Upper);

    /// <summary>An input's law before any truncation; null if it is known only at run time.</summary>
    public static KnownLaw? Untruncated(ModelInput input, ArgumentReader reader)
    {
        List<AttributeArgument> given = AttributeArgument.Positional(input.Attribute);
        return input.Law is { } law ? Create(law, given.Select(one => reader.Constant(one) ?? double.NaN)) : null;
    }

    public static KnownLaw? Of(ModelInput input, ArgumentReader reader)
    {
        double Bound(string name, double none) =>
            AttributeArgument.Named(input.Attribute, name) is { } given ? reader.Constant(given) ?? double.NaN : none;

        return Untruncated(input, reader)?.Truncate(
            Bound("Min", double.NegativeInfinity), Bound("Max", double.PositiveInfinity));
    }

    /// <summary>The law of a member that can only ever be one call of a factory of <c>Distribution</c>.</summary>
    public static KnownLaw? Of(ISymbol? member, ModelContext model)
    {
        if (member is not (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null } or IMethodSymbol)
            || member.IsOverridable())
        {
            return null;
        }

        SyntaxNode? declaration = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(model.Cancellation);
        ExpressionSyntax? value = declaration switch
        {
            VariableDeclaratorSyntax field => field.Initializer?.Value,
            PropertyDeclarationSyntax property => property.Initializer?.Value ?? property.ExpressionBody?.Expression,
            MethodDeclarationSyntax method => method.ExpressionBody?.Expression,
            _ => null,
        };
        return value is null
            ? null
            : FromCall(model.SemanticsOf(value.SyntaxTree)?.GetOperation(value, model.Cancellation));
    }

    private static KnownLaw? FromCall(IOperation? operation)
    {
        if (operation is not IInvocationOperation call
            || !call.TargetMethod.ContainingType.IsNamed("McDsl", "Distribution"))
        {
            return null;
        }

        double[] arguments =
        [
            .. call.Arguments.OrderBy(given => given.Parameter?.Ordinal).Select(given =>
                given.Value.ConstantValue.Value switch { double real => real, int whole => whole, _ => double.NaN }),
        ];
        return call.TargetMethod.Name == "Truncate" ? FromCall(call.Instance)?.Truncate(arguments[0], arguments[1])
            : Law.Named(call.TargetMethod.Name) is { } law ? Create(law, arguments)
            : null;
    }

    // A law that is given by its moments has no parameters of its own to show.
    private static KnownLaw Create(Law law, IEnumerable<double> given)
    {
        List<double> parameters = [.. given];
        parameters.AddRange(Enumerable.Repeat(double.NaN, Math.Max(0, law.Parameters.Length - parameters.Count)));
        (double lower, double upper) = law.Support([.. parameters]);
        return new(law, [.. parameters], lower, upper);
    }

    private KnownLaw Truncate(double min, double max) =>
        this with { Lower = Math.Max(Lower, min), Upper = Math.Min(Upper, max) };
}
