using System.Globalization;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Declarations;

/// <summary>
/// Checks attribute arguments, and gives the terms that a run reads at its start. After an error it returns a
/// placeholder, since no such code is generated for a model with errors.
/// </summary>
internal sealed class ArgumentReader(ModelContext model)
{
    private const int Placeholder = 0;

    /// <summary>The argument's value, if it is a constant or names one.</summary>
    public double? Constant(AttributeArgument argument)
    {
        object? value = argument.Text is not null ? (Find(argument) as IFieldSymbol)?.ConstantValue
            : argument.Constant.Kind == TypedConstantKind.Primitive ? argument.Constant.Value : null;
        return value is null or string or bool or char ? null : Convert.ToDouble(value, CultureInfo.InvariantCulture);
    }

    /// <summary>A term that converts to the runtime's <c>Argument</c>.</summary>
    public Term Number(AttributeArgument argument, Requirement requirement)
    {
        if (Constant(argument) is { } constant)
        {
            if (!requirement.Holds(constant))
            {
                Refuse(
                    argument,
                    FormattableString.Invariant($"{argument.Name} must be {requirement.Text}, but it is {constant}"));
            }

            return new Constant(argument.Constant.Value as int? ?? (object)constant);
        }

        return Member(argument, Symbols.IsNumber, "a number") is { } value
            ? new NamedNumber(value, argument.Text!)
            : (Term)Placeholder;
    }

    /// <summary>Whether the argument names a member that is an array of doubles of some rank.</summary>
    public bool NamesArray(AttributeArgument argument, int rank = 1) =>
        argument.Text is not null && IsArray(Find(argument)?.ValueType(), rank);

    /// <summary>The two arguments that pass an array of doubles: the array, and its member's name.</summary>
    public Term[] Array(AttributeArgument argument, int rank = 1) =>
        Member(argument, type => IsArray(type, rank), rank == 1 ? "a double[]" : "a double[,]") is { } value
            ? [value, argument.Text!]
            : [];

    /// <summary>A term for a <c>Distribution</c>.</summary>
    public Term Distribution(AttributeArgument argument) =>
        Member(argument, IsDistribution, "a McDsl.Distribution or a Math.NET distribution") is { } value
            ? new LawCall("Given", [value, argument.Text!])
            : (Term)Placeholder;

    public ModelInput? Input(AttributeArgument argument)
    {
        ModelInput? input = argument.Text is { } name ? model.FindInput(name) : null;
        if (input is null)
        {
            string known = string.Join(", ", model.Inputs.Select(other => other.Name));
            Misnamed(argument, $"it is not an input of the model, whose inputs are: {known}");
        }

        return input;
    }

    /// <summary>A scalar input, or a member that could be an output: something that a kernel can evaluate.</summary>
    public ISymbol? Quantity(AttributeArgument argument)
    {
        ISymbol? member = argument.Text is null ? null : Find(argument);
        ModelInput? input = member is null ? null : model.FindInput(member);
        string? fault = member is null ? "the model has no such member"
            : input is { IsArray: true } ? "it is an array; name a method that returns an element, or their sum"
            : input is null && EstimatorParser.WhyNotAnOutput(member) is { } why
                ? $"it is neither an input nor an output: {why}"
            : !model.Owns(member) ? "it belongs to another object"
            : !model.CanReach(member) ? $"'{model.Type.Name}' cannot reach it; make it protected, and do not hide it"
            : null;
        if (fault is not null)
        {
            Misnamed(argument, fault);
        }

        return fault is null ? input?.Symbol ?? model.Resolve(member!) : null;
    }

    public void Refuse(AttributeArgument argument, string reason) =>
        model.Report(Rules.ImpossibleArgument, argument.Location, argument.Attribute.ShortName(), reason);

    public void Misnamed(AttributeArgument argument, string reason)
    {
        if (argument.Constant.Kind == TypedConstantKind.Error || argument.Text == "")
        {
            model.NoteCompilerError();
        }

        if (argument.Constant.Kind != TypedConstantKind.Error)
        {
            model.Report(
                Rules.WrongReference, argument.Location, argument.Text ?? argument.Constant.ToCSharpString(), reason);
        }
    }

    /// <summary>
    /// What the argument names: what its <c>nameof</c> means there, or else the model's member of that name.
    /// </summary>
    public ISymbol? Find(AttributeArgument argument)
    {
        if (argument.Syntax is InvocationExpressionSyntax { ArgumentList.Arguments: [var operand] }
            && model.SemanticsOf(operand.SyntaxTree)?.GetSymbolInfo(operand.Expression, model.Cancellation) is { } info
            && (info.Symbol ?? info.CandidateSymbols.FirstOrDefault(IsValue)) is { } meant)
        {
            // nameof(Steel.Density) is just "Density", which must not be taken for the model's own Density.
            return model.Owns(meant) && meant is not IParameterSymbol
                ? model.FindMembers(meant.Name).FirstOrDefault(meant.Is) ?? meant
                : meant;
        }

        List<ISymbol> members = [.. model.FindMembers(argument.Text ?? "")];
        return members.Find(IsValue) ?? members.FirstOrDefault();
    }

    private static bool IsValue(ISymbol symbol) => symbol is IFieldSymbol
        or IPropertySymbol { GetMethod: not null, IsIndexer: false }
        or IMethodSymbol { Parameters: [], IsGenericMethod: false, MethodKind: MethodKind.Ordinary }
        or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } };

    private static bool IsArray(ITypeSymbol? type, int rank) =>
        type is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Double } array && array.Rank == rank;

    private static bool IsDistribution(ITypeSymbol type) =>
        type.BaseTypes().Concat(type.AllInterfaces).Prepend(type).Any(level =>
            level.IsNamed("McDsl", "Distribution")
            || level.IsNamed("MathNet.Numerics.Distributions", "IUnivariateDistribution"));

    private MemberValue? Member(
        AttributeArgument argument, Func<ITypeSymbol, bool> suits, string wanted)
    {
        ISymbol? member = argument.Text is null ? null : Find(argument);
        if (WhyUnusable(argument, member, suits, wanted) is { } reason)
        {
            Misnamed(argument, reason);
            return null;
        }

        var value = MemberValue.Of(member!);
        return member is IParameterSymbol parameter ? value with { Name = model.Capture(parameter) } : value;
    }

    private string? WhyUnusable(
        AttributeArgument argument, ISymbol? member, Func<ITypeSymbol, bool> suits, string wanted)
    {
        if (member is null)
        {
            return argument.Text is null
                ? $"{argument.Name} must be {wanted}, or nameof a member that is"
                : "the model has no such member";
        }

        if (!IsValue(member) || !suits(member.ValueType()!))
        {
            return $"{argument.Name} must name a field, property or parameterless method that is {wanted}";
        }

        if (!member.IsStatic && !model.Owns(member))
        {
            return "it belongs to another object; add a property to the model that returns it, and name that";
        }

        bool reachable = member is IParameterSymbol ? member.ContainingType.Is(model.Type)
            : member.IsStatic ? model.CanAccess(member) : model.CanReach(member);
        ITypeSymbol? through = member.IsStatic ? null : model.Type;
        if (!reachable || (member is IPropertySymbol property && !model.CanAccess(property.GetMethod!, through)))
        {
            return $"'{model.Type.Name}' cannot reach it; make it protected, and do not hide it";
        }

        return model.InputsReadBy([member]).FirstOrDefault() is { } input
            ? $"it is read once, before any sample is drawn, so it cannot depend on the input '{input.Name}'"
            : null;
    }
}
