namespace McDsl.Generator.Ir;

/// <summary>What is true of some code if it is true of any part of it.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>It may throw, loop or call out, so it must run only if a sample reaches it.</summary>
    Pinned = 1,
    Notices = 2,
    Loops = 4,
    ReadsVariables = 8,

    /// <summary><c>checked(...)</c> around it could change what it does.</summary>
    TakesOverflowContext = 16,
}

/// <summary>What an input's law can draw.</summary>
internal enum Draws
{
    /// <summary>Doubles from a law with no heavy tail.</summary>
    Moderate,
    AnyNumber,

    /// <summary>Even NaN, as the user supplies the law.</summary>
    Anything,
}

/// <summary>A random input of the model.</summary>
internal sealed record Input(string Name, IrType ElementType, bool IsArray, Draws Draws);

/// <summary>An expression. It assigns nothing: side effects have become statements.</summary>
internal abstract class Expr
{
    protected Expr(IrType type, params Expr[] operands)
    {
        (Type, Operands) = (type, operands);
        foreach (Expr operand in operands)
        {
            Depth = Math.Max(Depth, operand.Depth + 1);
            Traits |= operand.Traits;
            Cost = Costs.Add(Cost, operand.Cost);
            Shape = operand.Shape > Shape ? operand.Shape : Shape;
        }
    }

    public IrType Type { get; }

    public Expr[] Operands { get; }

    public int Depth { get; } = 1;

    public Traits Traits { get; protected init; }

    public int Cost { get; protected init; }

    /// <summary>It follows from the shapes of variables and functions, once those have theirs.</summary>
    public Shape Shape { get; protected init; }

    public SyntaxNode? Source { get; init; }

    public bool IsPinned => Has(Traits.Pinned);

    /// <summary>Whether it differs by sample and no vector can hold it, as with a row of a jagged array.</summary>
    public bool IsByLane => Shape == Shape.Varying && !Type.FitsLanes;

    /// <summary>Whether it can be read again at any later time, for nothing.</summary>
    public bool IsStable =>
        this is Literal or InputRead or VariableRead { Variable.IsFinal: true }
            or Apply { Operands: [], IsPinned: false };

    public bool Has(Traits any) => (Traits & any) != 0;

    public IEnumerable<Expr> SelfAndDescendants() => Trees.Preorder(this, value => value.Operands);

    public bool Reads(ICollection<Variable> variables) =>
        SelfAndDescendants().Any(value => value is VariableRead read && variables.Contains(read.Variable));

    /// <summary>The conditions that <c>&amp;&amp;</c> joins in it.</summary>
    public IEnumerable<Expr> Conjuncts() =>
        this is Apply { Op.Code: Opcode.AndAlso } ? Operands.SelectMany(part => part.Conjuncts()) : [this];
}

internal sealed class Literal(IrType type, object? value) : Expr(type)
{
    public Literal(int value)
        : this(IrType.Int, value)
    {
    }

    public Literal(bool value)
        : this(IrType.Bool, value)
    {
    }

    public object? Value => value;

    public bool IsDefault { get; private init; }

    public static Literal Default(IrType type) => new(type, null) { IsDefault = true };

    /// <summary>A small whole number, as a double, an int or a long.</summary>
    public static Literal Whole(int value, IrType type) =>
        new(type, type.Kind switch { Kind.Double => (double)value, Kind.Long => (object)(long)value, _ => value });
}

internal sealed class VariableRead : Expr
{
    public VariableRead(Variable variable)
        : base(variable.Type) => (Variable, Shape, Traits) = (variable, variable.Shape, Traits.ReadsVariables);

    public Variable Variable { get; }
}

internal sealed class InputRead : Expr
{
    public InputRead(IrType type, Input input)
        : base(type) => (Input, Shape) = (input, input.IsArray ? Shape.InputArray : Shape.Varying);

    public Input Input { get; }
}

/// <summary>A value that is computed once, at the start of a run. It has a name if it was a variable.</summary>
internal sealed class Hoisted(Expr value, string? name = null) : Expr(value.Type)
{
    public Expr Value => value;

    public string? Name => name;
}

internal sealed class Apply : Expr
{
    public Apply(Op op, IrType type, SyntaxNode source, params Expr[] operands)
        : base(type, operands)
    {
        (Op, Source, Shape, Cost) = (op, source, ShapeOf(op.Code, Shape), Costs.Add(Cost, op.Cost));
        Traits |= (op.MayThrow ? Traits.Pinned : 0)
            | (op.Context == OverflowContext.Default ? Traits.TakesOverflowContext : 0);
    }

    public Op Op { get; }

    /// <summary>The shape of a result, from the greatest of its operands' shapes.</summary>
    public static Shape ShapeOf(Opcode code, Shape most) => (code, most) switch
    {
        (Opcode.New, _) => Shape.LocalArray,
        (Opcode.Length, Shape.InputArray) => Shape.Invariant,
        (Opcode.Length, Shape.LocalArray) or (Opcode.Any, _) => Shape.Uniform,
        (Opcode.Element or Opcode.Store, >= Shape.InputArray) or (Opcode.Opaque, _) => Shape.Varying,
        _ => most,
    };

    public Apply With(Expr[] operands) => operands.SequenceEqual(Operands) ? this : new(Op, Type, Source!, operands);
}

internal sealed class Call : Expr
{
    public Call(Function function, SyntaxNode source, params Expr[] arguments)
        : base(function.ReturnType, arguments)
    {
        (Function, Source, Cost) = (function, source, Costs.Add(Cost, function.Body.Cost));
        Shape = Shape == Shape.Invariant && !function.TouchesLanes ? Shape.Invariant : function.Result;
        Traits |=
            function.Body.Traits & (function.IsInline ? ~Traits.None : Traits.Pinned | Traits.Notices | Traits.Loops);

        // A function that touches no lanes has no mask for its notices.
        Traits |= function.Body.Has(Traits.Notices) && !function.TouchesLanes ? Traits.Pinned : 0;
    }

    public Function Function { get; }
}
