namespace McDsl.Generator.Translation;

/// <summary>
/// Prepares a long output to be cut into stages: each heavy call at its top level gets a statement of its own, and
/// helpers that are called only there are copied in.
/// </summary>
internal sealed class Flattener
{
    private readonly List<Stmt> _statements = [];

    /// <summary>Returns null if the output is short, or returns from more than one place.</summary>
    public static Function? Flatten(Function output)
    {
        if (!IsLong(output))
        {
            return null;
        }

        var flattener = new Flattener();
        Expr result = flattener.AddBody(output);
        Label end = output.Body.End;
        Scope body = new([.. flattener._statements, new Exit(end, result)], end);
        return new(output.Name, [], output.ReturnType, body, output.Source);
    }

    /// <summary>Whether it is worth cutting up, and can be: it must return only at its end.</summary>
    private static bool IsLong(Function function) => function.Cost >= 2 * MethodWriter.StageCost
        && function.Body.Body is [.., Exit { Value: not null }] body
        && !body.Take(body.Count - 1).Any(statement => JumpsTo(function.Body.End, statement));

    private static bool JumpsTo(Label label, Stmt statement) => statement switch
    {
        Exit exit => exit.Target == label,
        If branch => branch.Then.Concat(branch.Otherwise).Any(inner => JumpsTo(label, inner)),
        Loop loop => JumpsTo(label, loop.Body),
        Scope scope => scope.Body.Any(inner => JumpsTo(label, inner)),
        _ => false,
    };

    /// <summary>Adds a function's statements, and gives the value that it returns.</summary>
    private Expr AddBody(Function function)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Stmt> body = function.Body.Body;
        foreach (Stmt statement in body.Take(body.Count - 1))
        {
            _statements.Add(statement switch
            {
                Declare { Value: { } value } declaration => new Declare(declaration.Variable, Split(value)),
                Assign assignment => new Assign(assignment.Variable, Split(assignment.Value!)),
                _ => statement,
            });
        }

        return Split(body[body.Count - 1].Value!);
    }

    /// <summary>Moves out the heavy operands. They change nothing, so their order does not matter.</summary>
    private Expr Split(Expr value)
    {
        if (value.Cost < Costs.Heavy)
        {
            return value;
        }

        Expr[] operands = [.. value.Operands.Select(operand => SetApart(Split(operand)))];
        if (value is Apply apply)
        {
            return new Apply(apply.Rule, apply.Type, apply.Source, operands);
        }

        if (((Call)value).Function is not { CallSites: 1 } callee || !IsLong(callee))
        {
            return ((Call)value).With(operands);
        }

        _statements.AddRange(callee.Parameters.Select((parameter, i) => new Declare(parameter, operands[i])));
        return AddBody(callee);
    }

    private Expr SetApart(Expr value)
    {
        if (value.Cost < Costs.Heavy || !value.Type.FitsLanes)
        {
            return value;
        }

        SyntaxNode source = (value as Apply)?.Source ?? ((Call)value).Function.Source;
        var variable = new Variable(Naming.Of(value), value.Type, source) { IsFinal = true };
        _statements.Add(new Declare(variable, value));
        return new VariableRead(variable);
    }
}
