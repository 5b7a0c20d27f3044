using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>An expression of the user's code. It assigns nothing: side effects have become statements.</summary>
internal abstract class Expr(ScalarType type, params Expr[] operands)
{
    public ScalarType Type => type;

    public Expr[] Operands => operands;

    public int Depth { get; } = 1 + operands.Select(operand => operand.Depth).DefaultIfEmpty().Max();

    /// <summary>Whether it may throw, loop or call out, so that it must run only if a sample reaches it.</summary>
    public bool IsPinned { get; protected init; } = operands.Any(operand => operand.IsPinned);

    /// <summary>Whether <c>checked(...)</c> around its scalar form could change what it does.</summary>
    public bool TakesOverflowContext { get; protected init; } = operands.Any(operand => operand.TakesOverflowContext);

    public int Cost { get; protected init; } = Costs.Sum(operands.Select(operand => operand.Cost));
}

internal sealed class Literal(ScalarType type, object? value, string text) : Expr(type)
{
    public object? Value => value;

    public string Text => text;
}

internal sealed class VariableRead(Variable variable) : Expr(variable.Type)
{
    public Variable Variable => variable;
}

internal sealed class InputRead(ScalarType type, ModelInput input) : Expr(type)
{
    public ModelInput Input => input;
}

internal sealed class Apply : Expr
{
    public Apply(Rule rule, ScalarType type, SyntaxNode source, params Expr[] operands)
        : base(type, operands)
    {
        (Rule, Source) = (rule, source);
        IsPinned |= rule.MayThrow || rule.PerSample is not null;
        TakesOverflowContext |= rule.Context == OverflowContext.Default;
        Cost = Costs.Sum([Cost, rule.Cost]);
    }

    public Rule Rule { get; }

    public SyntaxNode Source { get; }
}

internal sealed class Call : Expr
{
    public Call(Function function, params Expr[] arguments)
        : base(function.ReturnType, arguments)
    {
        Function = function;
        function.CallSites++;
        IsPinned |= function.IsPinned;
        Cost = Costs.Sum([Cost, function.Cost]);
    }

    public Function Function { get; }

    /// <summary>The same call site, with its arguments rewritten, and perhaps its function.</summary>
    public Call With(Expr[] arguments, Function? function = null)
    {
        function ??= Function;
        function.CallSites--;
        return new(function, arguments);
    }
}
