using McDsl.Generator.Emit;

namespace McDsl.Generator.Translation;

/// <summary>
/// Prepares a long output to be cut into stages: each heavy call at its top level gets a statement of its own, and helpers
/// that are called only there are copied in.
/// </summary>
internal sealed class Flattener
{
    private readonly List<Stmt> _statements = [];

    /// <summary>Returns null if the output is short, or returns from more than one place.</summary>
    public static Function? Flatten(Function output)
    {
        if (output.Cost < 2 * MethodWriter.StageCost || !ReturnsOnlyAtEnd(output))
        {
            return null;
        }

        var flattener = new Flattener();
        Expr result = flattener.AddBody(output);
        Label end = output.Body.End;
        return new(output.Name, [], output.ReturnType, new([.. flattener._statements, new Exit(end, result)], end), output.Source);
    }

    private static bool ReturnsOnlyAtEnd(Function function) =>
        function.Body.Body is [.., Exit { Value: not null }] body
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

    /// <summary>Moves out the heavy operands. A callee assigns only its own variables, so the order does not matter.</summary>
    private Expr Split(Expr value)
    {
        if (value.Cost < Costs.Heavy)
        {
            return value;
        }

        Expr[] operands = [.. value.Operands.Select(operand => SetApart(Split(operand)))];
        if (value is not Call { Function: { CallSites: 1 } callee } || callee.Cost < 2 * MethodWriter.StageCost || !ReturnsOnlyAtEnd(callee))
        {
            return value is Apply apply ? new Apply(apply.Rule, apply.Type, apply.Source, operands) : ((Call)value).With(operands);
        }

        _statements.AddRange(callee.Parameters.Select((parameter, i) => new Declare(parameter, operands[i])));
        return AddBody(callee);
    }

    private Expr SetApart(Expr value)
    {
        (string Name, SyntaxNode Source)? heavy = value switch
        {
            { Cost: < Costs.Heavy } or { Type.FitsLanes: false } => null,
            Apply apply => (apply.Rule.Name, apply.Source),
            _ => (((Call)value).Function.Name, ((Call)value).Function.Source),
        };
        if (heavy is not var (name, source))
        {
            return value;
        }

        var variable = new Variable(Syntax.Camel(name), value.Type, source);
        _statements.Add(new Declare(variable, value));
        return new VariableRead(variable);
    }
}
