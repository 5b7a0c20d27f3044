using System.Globalization;
using McDsl.Generator.Declarations;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Diagnostics;

/// <summary>
/// Warns of constants that are allowed, but make sense only if they were taken to mean something else.
/// </summary>
internal static class ConstantAdvisor
{
    // A median of e^80 = 5e34 is more than the Sun's mass in grams.
    private const double LargestLogMean = 80;

    // A shape of 100 leaves a Weibull or Pareto law a spread of about 1 %. Fitted ones are seldom above 50.
    private const double LargestShape = 100;

    // A second argument up to this is likelier to be the shape than a standard deviation.
    private const double UsualShape = 20;

    /// <summary>Checks an input's attribute.</summary>
    public static void Check(ModelInput input, ArgumentReader reader, ModelContext model)
    {
        double Constant(AttributeArgument argument) => reader.Constant(argument) ?? double.NaN;

        if (input.Law is not { } law || AttributeArgument.Positional(input.Attribute) is not [var a, var b]
            || a.Syntax is null || b.Syntax is null
            || Judge(law.Name, Constant(a), Constant(b)) is not var (why, swap))
        {
            return;
        }

        // The code fix takes a report on the whole attribute for one that has its moments.
        model.Report(
            Rules.MisreadParameters,
            swap ? a.Location : input.Attribute.Locate(input.Symbol),
            why,
            swap ? $"did you mean [{law.Name}({b.Syntax}, {a.Syntax})]?"
                : $"for a mean and a deviation write [{law.Name}(Mean = {a.Syntax}, StandardDeviation = {b.Syntax})]");
    }

    /// <summary>Checks a call of a factory of <c>Distribution</c>.</summary>
    public static void CheckFactory(OperationAnalysisContext context)
    {
        if (context.Operation is not IInvocationOperation { Arguments: [_, _], TargetMethod: var method } call
            || !method.ContainingType.IsNamed("McDsl", "Distribution"))
        {
            return;
        }

        IOperation[] given = [.. call.Arguments.OrderBy(one => one.Parameter?.Ordinal).Select(one => one.Value)];
        if (Judge(method.Name, ConstantOf(given[0]), ConstantOf(given[1])) is var (why, swap))
        {
            (SyntaxNode a, SyntaxNode b) = (given[0].Syntax, given[1].Syntax);
            string remedy = swap
                ? $"did you mean {method.Name}({b}, {a})?"
                : $"for a mean and a deviation write {method.Name}ByMoments({a}, {b})";
            context.ReportDiagnostic(
                Diagnostic.Create(Rules.MisreadParameters, call.Syntax.GetLocation(), why, remedy));
        }
    }

    /// <summary>Checks an assignment, which may be in an initializer or a <c>with</c> expression.</summary>
    public static void CheckOption(OperationAnalysisContext context)
    {
        if (context.Operation is ISimpleAssignmentOperation
            {
                Target: IPropertyReferenceOperation { Property: { Name: "RelativeError" } option },
            } assignment
            && option.ContainingType.IsNamed("McDsl", "RunOptions")
            && ConstantOf(assignment.Value) is >= 1 and <= double.MaxValue and var error)
        {
            Location where = assignment.Value.Syntax.GetLocation();
            context.ReportDiagnostic(
                Diagnostic.Create(Rules.ErrorInPercent, where, Text(error), Text(100 * error), Text(error / 100)));
        }
    }

    private static string Text(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    private static double ConstantOf(IOperation value) => value switch
    {
        { ConstantValue.Value: double or float or int or long } =>
            Convert.ToDouble(value.ConstantValue.Value, CultureInfo.InvariantCulture),
        IConversionOperation conversion => ConstantOf(conversion.Operand),
        _ => double.NaN,
    };

    /// <summary>What is odd, and whether the arguments seem to be swapped. One that is no constant is NaN.</summary>
    private static (string Why, bool AreSwapped)? Judge(string law, double a, double b) => law switch
    {
        "LogNormal" when IsNoLogScale(a, b) => (
            "LogNormal takes the mean and deviation of ln X, so " + (a >= LargestLogMean
                ? $"half of the draws are above e^{Text(a)}"
                : $"a third of the draws are over e^{Text(b)} times, or under e^-{Text(b)} times, the median"),
            false),
        "Weibull" when a >= LargestShape && a > b =>
            ($"Weibull takes a shape and then a scale, so every draw is close to {Text(b)}", b <= UsualShape),
        "Pareto" when b >= LargestShape && a <= UsualShape =>
            ($"Pareto takes a scale and then a shape, so every draw is close to {Text(a)}", true),
        _ => null,
    };

    // The larger the median, the less spread it takes to leave every real quantity behind. (10, 3) and (0, 5) pass.
    private static bool IsNoLogScale(double mu, double sigma) => mu >= LargestLogMean
        || (mu >= 30 && sigma >= 2) || (mu >= 20 && sigma >= 3) || (mu >= sigma && sigma >= 4)
        || (mu is not <= 0 && sigma >= 10);
}
