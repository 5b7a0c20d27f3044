using System.Runtime.CompilerServices;

namespace McDsl.Generator.Ir;

/// <summary>A method, property or local function of the user's code. Each is equal only to itself.</summary>
internal sealed record Function(
    string Name, List<Variable> Parameters, IrType ReturnType, Scope Body, SyntaxNode Source)
{
    /// <summary>Whether it assigns to elements of arrays, which may be its caller's.</summary>
    public bool WritesArrays { get; init; }

    /// <summary>
    /// Whether it must be copied into its callers. Its parameters then stand for the variables that it is given, and it
    /// may use those around it. Unless it has a <see cref="Formula"/>, a call of it is the whole of its statement.
    /// </summary>
    public bool IsInline { get; init; }

    /// <summary>Whether the user wrote it as one expression.</summary>
    public bool IsExpression { get; init; }

    /// <summary>What it returns, if it does nothing else.</summary>
    public Expr? Formula => IsExpression && Body.Body is [Exit only] ? only.Value : null;

    /// <summary>How many places call it. Being an output counts as one.</summary>
    public int CallSites { get; set; }

    /// <summary>Whether it is an output that is to be cut into stages.</summary>
    public bool IsStaged { get; init; }

    public Shape Result { get; init; } = Shape.Varying;

    /// <summary>Whether anything in it differs by sample.</summary>
    public bool TouchesLanes { get; init; } = true;

    /// <summary>The lanes that it is called for.</summary>
    public Variable? Mask { get; init; }

    public bool Equals(Function? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}
