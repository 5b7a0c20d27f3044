using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Scalar replacement of aggregates: no lane can hold one, so each is declared and assigned part by part. No function
/// takes or returns one after <see cref="Inlining"/>.
/// </summary>
internal sealed class Splitting : Rewriter
{
    public static List<Function> Run(List<Function> outputs) => outputs.ConvertAll(new Splitting().Rewrite);

    protected override void Visit(Stmt statement)
    {
        Variable? whole = (statement as Declare)?.Variable ?? (statement as Assign)?.Variable;
        if (whole?.Type.Kind != Kind.Aggregate)
        {
            base.Visit(statement);
            return;
        }

        Variable[] parts = whole.Parts;
        Expr?[] values = statement.Value switch
        {
            null => new Expr?[parts.Length],
            VariableRead read => [.. read.Variable.Parts.Select(part => new VariableRead(part))],
            Apply { Op.Code: Opcode.Pack } pack => [.. pack.Operands.Select(Unclobbered)],
            _ => [.. parts.Select(part => Literal.Default(part.Type))],
        };
        for (int i = 0; i < parts.Length; i++)
        {
            Visit(statement is Declare ? new Declare(parts[i], values[i]) : new Assign(parts[i], values[i]!));
        }

        // In t = (t.B, t.A), the second value must be read before the first part is assigned.
        Expr Unclobbered(Expr value, int index) =>
            value.Reads([.. parts.Take(index)]) ? Keep(Rewrite(value), whole.Source) : value;
    }
}
