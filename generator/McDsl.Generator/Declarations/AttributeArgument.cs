using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Declarations;

/// <summary>One argument of an attribute, with its syntax if this project has it.</summary>
internal sealed record AttributeArgument(
    AttributeData Attribute, string Name, TypedConstant Constant, ExpressionSyntax? Syntax)
{
    public Location Location =>
        (Syntax ?? Attribute.ApplicationSyntaxReference?.GetSyntax())?.GetLocation() ?? Location.None;

    /// <summary>The name, if the argument is a string.</summary>
    public string? Text => Constant.Kind == TypedConstantKind.Array ? null : Constant.Value as string;

    /// <summary>
    /// The constructor's arguments in the order of its parameters, with a <c>params</c> array spread out.
    /// </summary>
    public static List<AttributeArgument> Positional(AttributeData attribute)
    {
        List<AttributeArgumentSyntax> written = [.. Written(attribute).Where(argument => argument.NameEquals is null)];
        List<AttributeArgument> arguments = [];
        ImmutableArray<IParameterSymbol> parameters = attribute.AttributeConstructor?.Parameters ?? [];
        for (int i = 0; i < Math.Min(parameters.Length, attribute.ConstructorArguments.Length); i++)
        {
            (IParameterSymbol parameter, TypedConstant constant) =
                (parameters[i], attribute.ConstructorArguments[i]);
            ImmutableArray<TypedConstant> values =
                parameter.IsParams && constant is { Kind: TypedConstantKind.Array, IsNull: false }
                ? constant.Values
                : [constant];
            values = parameter.IsParams && values is [{ Kind: TypedConstantKind.Array, IsNull: false } inner]
                ? inner.Values
                : values;
            for (int j = 0; j < values.Length; j++)
            {
                AttributeArgumentSyntax? syntax =
                    written.Find(a => a.NameColon?.Name.Identifier.ValueText == parameter.Name)
                    ?? written.ElementAtOrDefault(i + j);
                arguments.Add(new(attribute, parameter.Name, values[j], syntax?.Expression));
            }
        }

        return arguments;
    }

    public static AttributeArgument? Named(AttributeData attribute, string name)
    {
        ExpressionSyntax? syntax =
            Written(attribute).FirstOrDefault(a => a.NameEquals?.Name.Identifier.ValueText == name)?.Expression;
        return attribute.NamedArguments.Where(pair => pair.Key == name)
            .Select(pair => new AttributeArgument(attribute, name, pair.Value, syntax))
            .FirstOrDefault();
    }

    /// <summary>The arguments that are strings, and so name members.</summary>
    public static IEnumerable<AttributeArgument> Names(AttributeData attribute) => Positional(attribute)
        .Concat(attribute.NamedArguments.Select(named => Named(attribute, named.Key)!))
        .Where(argument => argument.Text is not null);

    private static SeparatedSyntaxList<AttributeArgumentSyntax> Written(AttributeData attribute) =>
        (attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments ?? default;
}
