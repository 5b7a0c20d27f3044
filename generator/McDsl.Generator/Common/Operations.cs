using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Common;

/// <summary>Questions about Roslyn's operations and syntax that several stages ask.</summary>
internal static class Operations
{
    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    public static IOperation WithoutWidening(this IOperation value) =>
        value is IConversionOperation { IsImplicit: true } widened ? widened.Operand : value;

    /// <summary>Whether reading the property runs whatever overrides it.</summary>
    public static bool IsVirtual(this IPropertyReferenceOperation read) =>
        read.Property.IsOverridable() && read.Instance?.Syntax is not BaseExpressionSyntax;

    /// <summary>The overloaded operator or conversion that an operation calls, if any.</summary>
    public static IMethodSymbol? Overload(this IOperation operation) => operation switch
    {
        IBinaryOperation binary => binary.OperatorMethod,
        IUnaryOperation unary => unary.OperatorMethod,
        IConversionOperation conversion => conversion.OperatorMethod,
        ICompoundAssignmentOperation update => update.OperatorMethod,
        IIncrementOrDecrementOperation step => step.OperatorMethod,
        _ => null,
    };

    /// <summary>What a body returns, if that is all that it does.</summary>
    public static IOperation? SoleResult(this IOperation body) =>
        body is IBlockOperation { Operations: [IReturnOperation { Kind: OperationKind.Return } result] }
            ? result.ReturnedValue
            : null;

    /// <summary>Whether the compiler drops a call, as its method has no body or no condition defined.</summary>
    public static bool IsOmitted(this IInvocationOperation call)
    {
        if (!call.TargetMethod.IsConditional)
        {
            return call.TargetMethod is { IsPartialDefinition: true, PartialImplementationPart: null } bodiless
                && bodiless.ReturnsVoid;
        }

        SyntaxTree file = call.Syntax.SyntaxTree;
        HashSet<string> defined = [.. file.Options.PreprocessorSymbolNames];
        foreach (SyntaxNode? directive in file.GetRoot().GetLeadingTrivia().Select(trivia => trivia.GetStructure()))
        {
            defined.UnionWith(
                directive is DefineDirectiveTriviaSyntax { IsActive: true } on ? [on.Name.ValueText] : []);
            defined.ExceptWith(
                directive is UndefDirectiveTriviaSyntax { IsActive: true } off ? [off.Name.ValueText] : []);
        }

        return !call.TargetMethod.SelfAndOverridden().SelectMany(level => level.GetAttributes()).Any(attribute =>
            attribute is { AttributeClass.Name: "ConditionalAttribute", ConstructorArguments: [{ Value: string name }] }
            && defined.Contains(name));
    }

    public static bool IsWritten(this ExpressionSyntax target) => target.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == target,
        ArgumentSyntax argument => !argument.RefKindKeyword.IsKind(SyntaxKind.None)
            || (argument.Parent is TupleExpressionSyntax tuple && IsWritten(tuple)),
        ParenthesizedExpressionSyntax outer => IsWritten(outer),
        var other => other?.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression
            or SyntaxKind.PostIncrementExpression or SyntaxKind.PostDecrementExpression or SyntaxKind.RefExpression,
    };

    public static bool IsFunction(this SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;
}
