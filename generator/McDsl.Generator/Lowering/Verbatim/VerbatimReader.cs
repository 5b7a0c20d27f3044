using System.Runtime.CompilerServices;
using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Lowering;

/// <summary>Reads the expressions of a <see cref="VerbatimMethod"/>. Local functions share its variables.</summary>
internal sealed class VerbatimReader(ModelContext model, CodeNode code, VerbatimMethod method, VerbatimReader? outer)
{
    // A margin form is known by a bit for each parameter.
    private const int MostLiftedParameters = 30;

    private static readonly IrType Other = new(Kind.Other);

    private readonly Dictionary<ISymbol, Variable> _variables =
        outer?._variables ?? new(SymbolEqualityComparer.Default);

    public static bool MayHoldMargin(ISymbol variable) =>
        variable is ILocalSymbol or IParameterSymbol && TypeOf(variable).Kind is Kind.Bool or Kind.Double;

    public static Opcode? OpcodeOf(string symbol) => symbol switch
    {
        "+" => Opcode.Add,
        "-" => Opcode.Subtract,
        "*" => Opcode.Multiply,
        "/" => Opcode.Divide,
        "%" => Opcode.Remainder,
        "&" => Opcode.And,
        "|" => Opcode.Or,
        "^" => Opcode.Xor,
        "&&" => Opcode.AndAlso,
        "||" => Opcode.OrElse,
        "==" => Opcode.Equal,
        "!=" => Opcode.NotEqual,
        "<" => Opcode.Below,
        "<=" => Opcode.AtMost,
        ">" => Opcode.Above,
        ">=" => Opcode.AtLeast,
        _ => null,
    };

    public Variable VariableFor(ISymbol symbol) => _variables.TryGetValue(symbol, out Variable? known)
        ? known
        : _variables[symbol] = new(symbol.Name, TypeOf(symbol), code.Syntax) { Symbol = symbol };

    public Expr Read(ExpressionSyntax value)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        IrType type = HeldAs(value);
        if (code.ConstantOf(value) is { } constant)
        {
            return new Literal(type, constant) { Source = value };
        }

        if (!IsBool(value) && code.TypeOf(value)?.SpecialType != SpecialType.System_Double && !IsWholeLoss(value))
        {
            return Opaque(value);
        }

        Apply Node(Opcode op, params IEnumerable<ExpressionSyntax> operands) =>
            new(new(op), type, value, [.. operands.Select(Read)]);

        return value switch
        {
            ParenthesizedExpressionSyntax group => Node(Opcode.Group, group.Expression),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" or "-" } unary =>
                Node(type.Kind == Kind.Bool ? Opcode.Not : Opcode.Negate, unary.Operand),
            BinaryExpressionSyntax { Left: var a, Right: var b } binary
                when OpcodeOf(binary.OperatorToken.Text) is { } op
                && ((IsBool(a) && IsBool(b)) || (IsNumber(a) && IsNumber(b))) =>
                new Apply(new(op), type, value, Read(a), Read(b)),
            IsPatternExpressionSyntax { Expression: var subject } test when IsNumber(subject) =>
                new Apply(new(Opcode.Match), type, value, Read(subject), Read(test.Pattern, subject)),
            ConditionalExpressionSyntax choice =>
                Node(Opcode.Choice, choice.Condition, choice.WhenTrue, choice.WhenFalse),
            SwitchExpressionSyntax table => Node(Opcode.Switch, table.Arms.Select(arm => arm.Expression)),
            IdentifierNameSyntax when code.SymbolOf(value) is { } variable && MayHoldMargin(variable) =>
                new VariableRead(VariableFor(variable)) { Source = value },
            _ => ReadUse(value, type) ?? Opaque(value),
        };
    }

    private static IrType TypeOf(ISymbol variable) =>
        IrType.Of((variable as ILocalSymbol)?.Type ?? variable.ValueType()!);

    private bool IsBool(ExpressionSyntax value) => code.TypeOf(value)?.SpecialType == SpecialType.System_Boolean;

    private bool IsNumber(ExpressionSyntax value) => code.TypeOf(value).IsNumber();

    private Apply Opaque(ExpressionSyntax value) => new(new(Opcode.Verbatim), HeldAs(value), value);

    /// <summary>Only a double that does not take its type from its place converts to a margin as it stands.</summary>
    private IrType HeldAs(ExpressionSyntax value) => code.TypeOf(value)?.SpecialType switch
    {
        _ when value is ThrowExpressionSyntax => IrType.Void,
        SpecialType.System_Boolean => IrType.Bool,
        SpecialType.System_Double =>
            value.Kind() is SyntaxKind.DefaultLiteralExpression or SyntaxKind.SwitchExpression ? Other : IrType.Double,
        _ => !IsNumber(value) && ConvertedType(value) == SpecialType.System_Boolean ? IrType.Bool : Other,
    };

    private SpecialType? ConvertedType(ExpressionSyntax value) =>
        code.Semantics.GetTypeInfo(value).ConvertedType?.SpecialType;

    /// <summary>
    /// Whether it chooses between whole numbers, and no whole arithmetic follows that a margin would do otherwise.
    /// </summary>
    private bool IsWholeLoss(ExpressionSyntax value)
    {
        SyntaxNode inner = value.DescendantNodesAndSelf().First(node => node is not ParenthesizedExpressionSyntax);
        return code.TypeOf(value)?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64
            && (inner is ConditionalExpressionSyntax
                || (code.SymbolOf(inner) is IMethodSymbol { Name: "Max" } max
                    && max.ContainingType.IsNamed("System", "Math")))
            && (value.Parent is ArrowExpressionClauseSyntax or ReturnStatementSyntax
                || ConvertedType(value) == SpecialType.System_Double);
    }

    /// <summary>A pattern's comparisons leave out their subject, and carry their own names.</summary>
    private Apply Read(PatternSyntax pattern, ExpressionSyntax subject)
    {
        Apply Node(Opcode op, string? name, params Expr[] operands) =>
            new(new(op) { Name = name }, IrType.Bool, pattern, operands);

        return pattern switch
        {
            ParenthesizedPatternSyntax group => Read(group.Pattern, subject),
            UnaryPatternSyntax not => Node(Opcode.Not, null, Read(not.Pattern, subject)),
            RelationalPatternSyntax relation when OpcodeOf(relation.OperatorToken.Text) is { } op =>
                Node(op, $"{subject} {relation}", Read(relation.Expression)),
            ConstantPatternSyntax constant when code.ConstantOf(constant.Expression) is not (null or double.NaN) =>
                Node(Opcode.Equal, $"{subject} is {constant}", Read(constant.Expression)),
            BinaryPatternSyntax both => Node(
                both.IsKind(SyntaxKind.AndPattern) ? Opcode.And : Opcode.Or,
                null,
                Read(both.Left, subject),
                Read(both.Right, subject)),
            _ => Node(Opcode.Verbatim, null),
        };
    }

    /// <summary>An input that is a flag, or a call that could be made from anywhere in the model.</summary>
    private Expr? ReadUse(ExpressionSyntax use, IrType type)
    {
        if (IsBool(use) && code.SymbolOf((use as ElementAccessExpressionSyntax)?.Expression ?? use) is { } member
            && model.FindInput(member) is { } input)
        {
            return new InputRead(type, new(input.Name, type, input.IsArray, Draws.AnyNumber)) { Source = use };
        }

        var call = use as InvocationExpressionSyntax;
        ExpressionSyntax target = call?.Expression ?? use;
        ExpressionSyntax[] given = [.. call?.ArgumentList.Arguments.Select(argument => argument.Expression) ?? []];
        bool isOnModel =
            target is SimpleNameSyntax or MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax };
        if (code.SymbolOf(use)?.GetterOrSelf() is not IMethodSymbol callee
            || !(callee.IsStatic || isOnModel) || callee.MethodKind == MethodKind.DelegateInvoke
            || target is not (SimpleNameSyntax or MemberAccessExpressionSyntax)
            || given.Length != callee.Parameters.Length || callee.Parameters.Any(parameter => parameter.IsParams)
            || call?.ArgumentList.Arguments.Any(argument => argument.NameColon is not null) == true)
        {
            return null;
        }

        if (callee.ContainingType.IsNamed("System", "Math")
            || callee.ContainingType.SpecialType == SpecialType.System_Double)
        {
            var function = new MemberOp(MathFunctions.OpcodeOf(callee), callee, Receiver.Type);
            return new Apply(function, type, use, [.. given.Select(Read)]);
        }

        callee = callee.AssociatedSymbol is IPropertySymbol property
            ? model.Resolve(property).GetMethod ?? callee
            : model.Resolve(callee);
        (bool isLocal, bool isOverridable) = (callee.MethodKind == MethodKind.LocalFunction, model.MayOverride(callee));
        Expr Argument(ExpressionSyntax argument, int i) => i < MostLiftedParameters && !isLocal && !isOverridable
            && SymbolEqualityComparer.Default.Equals(code.TypeOf(argument), callee.Parameters[i].Type)
                ? Read(argument)
                : Opaque(argument);

        // The arguments of an overridable method are written twice, so they may declare nothing.
        var op = new MemberOp(Opcode.Opaque, callee, Receiver.Model)
        {
            Name = callee.AsDeclared().Name,
            IsOverridable = isOverridable,
        };
        return (isOverridable && given.Any(method.Assigns))
            || (isLocal && method.IsNested(callee.DeclaringSyntaxReferences[0].GetSyntax()))
            ? null
            : new Apply(op, type, use, [.. given.Select(Argument)]);
    }
}
