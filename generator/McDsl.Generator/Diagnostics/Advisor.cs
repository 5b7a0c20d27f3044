using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Diagnostics;

/// <summary>
/// Looks over a parsed model for what is allowed but likely a mistake. None of it changes generated code.
/// </summary>
internal sealed class Advisor(ModelContext model, CallGraph graph)
{
    private const int DeepestFormula = 50;

    private readonly ArgumentReader _reader = new(model);

    public void Check()
    {
        var biases = new BiasAdvisor(model);
        foreach (ISymbol holder in model.Type.GetMembers().Where(member => member is not ITypeSymbol)
            .Prepend(model.Type))
        {
            CheckNames(holder);
            if (!model.HasErrors)
            {
                biases.Check(holder);
                CheckMean(holder);
            }
        }

        if (!model.HasErrors)
        {
            CheckUse();

            // A base class that is a model answers for its own inputs.
            foreach (ModelInput input in model.Inputs.Where(input => input.Symbol.ContainingType is var owner
                && (owner.Is(model.Type) || owner.FindAttribute("MonteCarlo") is null)))
            {
                ConstantAdvisor.Check(input, _reader, model);
            }
        }
    }

    private static IEnumerable<AttributeArgument> NamesIn(ISymbol holder) =>
        holder.OwnAttributes().SelectMany(AttributeArgument.Names);

    private void CheckNames(ISymbol holder)
    {
        foreach (AttributeArgument argument in NamesIn(holder).Where(given => given.Syntax is LiteralExpressionSyntax))
        {
            if (SyntaxFacts.IsValidIdentifier(argument.Text) && model.FindMembers(argument.Text!).Any(model.CanReach))
            {
                model.Report(Rules.PreferNameof, argument.Location, Syntax.Identifier(argument.Text!));
            }
        }
    }

    /// <summary>
    /// An input is used if an output reads it, or something that an attribute names is it or reads it.
    /// </summary>
    private void CheckUse()
    {
        List<ISymbol> holders =
            [.. model.Type.SelfAndBaseTypes().SelectMany(level => level.GetMembers().Append(level))];
        List<ISymbol> outputs =
            holders.FindAll(member => member.OwnAttributes().Any(a => EstimatorKind.Of(a) is not null));
        bool integratesAll = outputs.Exists(output =>
            output.FindAttribute("Integral") is { } integral && AttributeArgument.Positional(integral).Count == 0);
        if (outputs.Count == 0 || model.Type.IsAbstract || integratesAll)
        {
            return;
        }

        IEnumerable<ISymbol> named = holders.SelectMany(NamesIn)
            .Where(argument => argument.Attribute.ShortName() is not ("Shift" or "Scale" or "Bias" or "Stratified"))
            .Select(_reader.Find)
            .OfType<ISymbol>();
        Effects effects = graph.EffectsOf(outputs.Concat(named).Select(model.Resolve));
        if (effects.IsOpaque || effects.UsesVirtuals || model.Inputs.Exists(input => input.HasAccessorCode))
        {
            return;
        }

        foreach (ModelInput idle in model.Inputs.Except(effects.Inputs)
            .Where(i => i.Symbol.ContainingType.Is(model.Type)))
        {
            model.Report(Rules.UnusedInput, idle.Symbol.Locations[0], idle.Name, model.Type.Name);
        }
    }

    /// <summary>
    /// Warns only where it is sure: the output is one formula, linear in an input that it reads once.
    /// </summary>
    private void CheckMean(ISymbol output)
    {
        if ((output.FindAttribute("Mean") ?? output.FindAttribute("Moments")) is null
            || output.FindAttribute("Posterior") is not null || model.Type.FindAttribute("Posterior") is not null
            || !model.Inputs.Exists(LacksMean))
        {
            return;
        }

        if (model.FindInput(output) is { } itself && LacksMean(itself))
        {
            model.Report(Rules.NoMean, output.Locations[0], output.Name, itself.Name);
        }
        else if (output.GetterOrSelf() is IMethodSymbol method
            && model.BodyOf(method)?.SoleResult() is { } formula)
        {
            List<ISymbol> read = [.. formula.DescendantsAndSelf().Select(MemberOf).OfType<ISymbol>()];
            foreach (IOperation term in LinearTerms(formula, DeepestFormula))
            {
                if (InputOf(term) is { } input && LacksMean(input)
                    && read.Count(member => graph.EffectsOf([member]).Inputs.Contains(input)) == 1)
                {
                    model.Report(Rules.NoMean, term.Syntax.GetLocation(), output.Name, input.Name);
                }
            }
        }
    }

    private static ISymbol? MemberOf(IOperation use) =>
        (use as IMemberReferenceOperation)?.Member ?? (use as IInvocationOperation)?.TargetMethod;

    private static IEnumerable<IOperation> LinearTerms(IOperation formula, int depth)
    {
        IOperation[] operands = depth == 0 ? [] : formula switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } ratio => [ratio.LeftOperand],
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract } sum =>
                [sum.LeftOperand, sum.RightOperand],
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply } product when !product.ChildOperations.Any(
                factor => factor.ConstantValue.Value is 0.0) => [product.LeftOperand, product.RightOperand],
            IUnaryOperation sign => [sign.Operand],
            IInvocationOperation { TargetMethod.Name: "Abs", Arguments: [var argument] } => [argument.Value],
            _ => [],
        };
        return operands.SelectMany(operand => LinearTerms(operand, depth - 1)).Prepend(formula);
    }

    private ModelInput? InputOf(IOperation term) =>
        term is IMemberReferenceOperation { Instance: IInstanceReferenceOperation } own
            ? model.FindInput(own.Member)
            : null;

    private bool LacksMean(ModelInput input) =>
        KnownLaw.Of(input, _reader) is { IsUnbounded: true } law && law.Law.LacksMean(law.Parameters);
}
