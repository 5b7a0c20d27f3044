using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Margins;

// Each Lift method gives an expression's margin form, or null if it has no arms.
internal sealed partial class MarginWriter
{
    private string Op(string operation, params string[] operands) =>
        $"{_margins}.{operation}({string.Join(", ", operands)})";

    private string NameOf(SyntaxNode node) => _program.Name(node.ToString());

    private object? ConstantOf(ExpressionSyntax expression) =>
        _semantics.GetConstantValue(expression, _model.Cancellation).Value;

    private bool IsZero(ExpressionSyntax? expression) =>
        expression is not null && ConstantOf(expression) is 0 or 0.0 or 0f or 0L;

    /// <summary>Whether it may assign a variable, so that it must keep its order and its short circuits.</summary>
    private static bool Assigns(SyntaxNode node) => node.DescendantNodesAndSelf().Any(inner =>
        inner is SingleVariableDesignationSyntax || (inner is ExpressionSyntax expression && IsWritten(expression)));

    /// <summary>The margin form, or else the plain one made into a margin.</summary>
    private string AsMargin(ExpressionSyntax expression) => Lift(expression) ?? Plain(expression);

    private string Plain(ExpressionSyntax expression)
    {
        TypeInfo info = _semantics.GetTypeInfo(expression, _model.Cancellation);
        return expression is ThrowExpressionSyntax ? Copy(expression)
            : ConstantOf(expression) is bool constant ? $"{MarginType}.{(constant ? "True" : "False")}"
            : IsBool(info.Type) || IsBool(info.ConvertedType) ? Op("Of", Copy(expression), NameOf(expression))
            : IsDouble(info.Type) && !_semantics.GetConversion(expression).IsConditionalExpression
                && expression.Kind() is not (SyntaxKind.DefaultLiteralExpression or SyntaxKind.SwitchExpression)
                ? Copy(expression)
            : $"(double)({Copy(expression)})";
    }

    private string? Lift(ExpressionSyntax expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        ITypeSymbol? type = TypeOf(expression);
        bool mayHaveArms = IsBool(type) || IsDouble(type) || IsWholeLoss(expression);
        return !mayHaveArms || ConstantOf(expression) is not null ? null : expression switch
        {
            ParenthesizedExpressionSyntax outer => Lift(outer.Expression),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" or "-" } unary =>
                Lift(unary.Operand) is { } operand ? Op("Negate", operand) : null,
            BinaryExpressionSyntax binary when IsBool(TypeOf(binary.Left)) && IsBool(TypeOf(binary.Right)) =>
                LiftLogic(binary),
            BinaryExpressionSyntax binary when IsNumber(binary.Left) && IsNumber(binary.Right) =>
                IsBool(type) ? LiftComparison(binary) : LiftArithmetic(binary),
            IsPatternExpressionSyntax test when IsNumber(test.Expression) && _names.Take("tested") is var tested =>
                LiftPattern(test.Pattern, tested, test.Expression.ToString()) is { } pattern
                    ? Let(tested, AsMargin(test.Expression), pattern)
                    : null,
            ConditionalExpressionSyntax choice => LiftChoice(choice),
            SwitchExpressionSyntax choice => LiftSwitch(choice),
            IdentifierNameSyntax name when SymbolOf(name) is { } variable && _lifted.Contains(variable) =>
                name.Identifier.Text,
            _ => LiftCall(expression),
        };
    }

    /// <summary>
    /// Whether it chooses between whole numbers, and no whole arithmetic follows that a margin would do otherwise.
    /// </summary>
    private bool IsWholeLoss(ExpressionSyntax expression)
    {
        SyntaxNode inner = expression;
        while (inner is ParenthesizedExpressionSyntax outer)
        {
            inner = outer.Expression;
        }

        TypeInfo info = _semantics.GetTypeInfo(expression, _model.Cancellation);
        bool isResult = expression.Parent is ArrowExpressionClauseSyntax or ReturnStatementSyntax;
        return info.Type?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64
            && (IsDouble(info.ConvertedType) || isResult)
            && (inner is ConditionalExpressionSyntax
                || SymbolOf(inner) is IMethodSymbol { Name: "Max", ContainingType: var owner }
                && owner.IsNamed("System", "Math"));
    }

    private bool MayNotEnd(SyntaxNode code, int from = 0) => _program.Termination.MayNotEnd(code, from);

    private bool IsNumber(ExpressionSyntax expression) => Symbols.IsNumber(TypeOf(expression));

    private static string Let(string name, string value, string result) =>
        $"(({MarginType})({value}) is var {name} ? {result} : default)";

    private string? LiftLogic(BinaryExpressionSyntax binary)
    {
        string symbol = binary.OperatorToken.Text;
        if (symbol is "==" or "!=" && ConstantOf(binary.Right) is bool constant && Lift(binary.Left) is { } compared)
        {
            return constant == (symbol == "==") ? compared : Op("Negate", compared);
        }

        string? left = Assigns(binary.Left) ? null : Lift(binary.Left), right = Lift(binary.Right);
        return (symbol, left, right) switch
        {
            (not ("&&" or "||" or "&" or "|"), _, _) or (_, null, null) => null,

            // A side that says nothing of its distance is likely a guard, and keeps its short circuit.
            ("&&", null, _) => $"({Copy(binary.Left)} ? {right} : {MarginType}.False)",
            ("||", null, _) => $"({Copy(binary.Left)} ? {MarginType}.True : {right})",
            ("&&" or "||", _, _) when MayNotEnd(binary.Right) && _names.Take("first") is var first => Let(
                first,
                left,
                symbol == "&&"
                    ? $"({first}.Holds ? {Op("And", first, right ?? Plain(binary.Right))} : {first})"
                    : $"({first}.Holds ? {first} : {Op("Or", first, right ?? Plain(binary.Right))})"),
            _ => Op(symbol[0] == '&' ? "And" : "Or", left ?? Plain(binary.Left), right ?? Plain(binary.Right)),
        };
    }

    private string? LiftComparison(BinaryExpressionSyntax binary) =>
        Compare(binary.OperatorToken.Text, AsMargin(binary.Left), AsMargin(binary.Right), NameOf(binary));

    private string? Compare(string symbol, string left, string right, string name) => symbol switch
    {
        "<" => Op("Below", left, right, name),
        "<=" => Op("AtMost", left, right, name),
        ">" => Op("Above", left, right, name),
        ">=" => Op("AtLeast", left, right, name),
        "==" => Op("Equal", left, right, name),
        "!=" => Op("Negate", Op("Equal", left, right, name)),
        _ => null,
    };

    private string? LiftPattern(PatternSyntax pattern, string tested, string subject) => pattern switch
    {
        ParenthesizedPatternSyntax outer => LiftPattern(outer.Pattern, tested, subject),
        UnaryPatternSyntax not => LiftPattern(not.Pattern, tested, subject) is { } inner ? Op("Negate", inner) : null,
        RelationalPatternSyntax relation =>
            Compare(
                relation.OperatorToken.Text,
                tested,
                Plain(relation.Expression),
                _program.Name($"{subject} {relation}")),
        ConstantPatternSyntax constant when ConstantOf(constant.Expression) is not (null or double.NaN) =>
            Compare("==", tested, Plain(constant.Expression), _program.Name($"{subject} is {constant}")),
        BinaryPatternSyntax both when LiftPattern(both.Left, tested, subject) is { } left
            && LiftPattern(both.Right, tested, subject) is { } right =>
            Op(both.IsKind(SyntaxKind.AndPattern) ? "And" : "Or", left, right),
        _ => null,
    };

    private string? LiftArithmetic(BinaryExpressionSyntax binary)
    {
        (string? left, string? right) = (Lift(binary.Left), Lift(binary.Right));
        return (left ?? right) is not null && Arithmetic(binary.OperatorToken.Text) is { } operation
            ? Op(operation, left ?? Plain(binary.Left), right ?? Plain(binary.Right))
            : null;
    }

    private static string? Arithmetic(string symbol) => symbol switch
    {
        "+" => "Add",
        "-" => "Subtract",
        "*" => "Multiply",
        "/" => "Divide",
        _ => null,
    };

    private string? LiftChoice(ConditionalExpressionSyntax choice)
    {
        (ExpressionSyntax then, ExpressionSyntax otherwise) = (choice.WhenTrue, choice.WhenFalse);
        if (Extreme(choice.Condition, then, otherwise) is { } extreme)
        {
            return extreme;
        }

        bool throws = then is ThrowExpressionSyntax || otherwise is ThrowExpressionSyntax;
        if (!throws && !Assigns(choice) && Lift(choice.Condition) is { } condition)
        {
            string negated = Op("Negate", condition);
            if (ConstantOf(then) is bool first && !MayNotEnd(otherwise))
            {
                return first ? Op("Or", condition, AsMargin(otherwise)) : Op("And", negated, AsMargin(otherwise));
            }

            if (ConstantOf(otherwise) is bool second && !MayNotEnd(then))
            {
                return second ? Op("Or", negated, AsMargin(then)) : Op("And", condition, AsMargin(then));
            }

            if (IsZero(then) != IsZero(otherwise))
            {
                return IsZero(otherwise) ? Gate(condition, then) : Gate(negated, otherwise);
            }
        }

        (string? yes, string? no) = (Lift(then), Lift(otherwise));
        return (yes ?? no) is null
            ? null
            : $"({Copy(choice.Condition)} ? {yes ?? Plain(then)} : {no ?? Plain(otherwise)})";
    }

    private string Gate(string condition, ExpressionSyntax value)
    {
        string gate = _names.Take("gate");
        return Let(gate, condition, Op("Gate", gate, $"{gate}.Holds ? {AsMargin(value)} : 0.0"));
    }

    /// <summary>Recognises <c>a &lt; b ? a : b</c> and its kin as Min or Max.</summary>
    private string? Extreme(ExpressionSyntax condition, ExpressionSyntax then, ExpressionSyntax otherwise)
    {
        if (condition is not BinaryExpressionSyntax { OperatorToken.Text: "<" or "<=" or ">" or ">=" } test
            || Assigns(test) || !IsNumber(then) || !IsNumber(otherwise))
        {
            return null;
        }

        bool Are(ExpressionSyntax left, ExpressionSyntax right) =>
            SyntaxFactory.AreEquivalent(test.Left, left) && SyntaxFactory.AreEquivalent(test.Right, right);
        bool isLess = test.OperatorToken.Text[0] == '<';
        return Are(then, otherwise) || Are(otherwise, then)
            ? MinOrMax(isLess == Are(then, otherwise), otherwise, then)
            : null;
    }

    private string MinOrMax(bool isMin, ExpressionSyntax a, ExpressionSyntax b)
    {
        string Named(ExpressionSyntax arm) => Op("Name", AsMargin(arm), NameOf(arm));
        return !isMin && (IsZero(a) || IsZero(b))
            ? Op("Floor", Named(IsZero(a) ? b : a))
            : Op(isMin ? "Min" : "Max", Named(a), Named(b));
    }

    private string? LiftSwitch(SwitchExpressionSyntax choice)
    {
        string?[] values = [.. choice.Arms.Select(arm => Lift(arm.Expression))];
        IEnumerable<string> arms = choice.Arms.Zip(values, (arm, value) =>
            $"{Copy(arm.Pattern)} {(arm.WhenClause is { } guard ? Copy(guard) : "")}"
            + $" => {value ?? Plain(arm.Expression)}, ");
        return Array.TrueForAll(values, value => value is null)
            ? null
            : $"(({Copy(choice.GoverningExpression)}) switch {{ {string.Concat(arms)}}})";
    }
}
