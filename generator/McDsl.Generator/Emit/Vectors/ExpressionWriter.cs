using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.VectorTypes;

namespace McDsl.Generator.Emit;

/// <summary>Writes the expressions of one method, and keeps its locals and what it has come to need.</summary>
internal sealed class ExpressionWriter(ProgramWriter program, Function function)
{
    private readonly KernelMembers _members = program.Members;
    private readonly NameScope _names = program.Members.NewLocalScope();
    private readonly Dictionary<object, string> _nameOf = new() { [function.Mask!] = "active" };
    private readonly HashSet<Input> _loaded = [];

    /// <summary>The statements that load inputs, which go first.</summary>
    public List<Code> Prologue { get; } = [];

    /// <summary>The mask of the statement that is being written.</summary>
    public Variable? Mask { get; set; }

    public bool UsesSamples { get; set; }

    public bool UsesMask { get; private set; }

    /// <summary>How much vector code the JIT will find in the method, after inlining.</summary>
    public int Cost { get; set; }

    public string ActiveLanes() => Local(Mask!).Text;

    public void BeginStage()
    {
        Prologue.Clear();
        _loaded.Clear();
        Cost = 0;
    }

    public string NewName(string wanted)
    {
        string name = _names.Take(wanted);
        _members.NoteLocal(name);
        return name;
    }

    public Value Local(Variable variable)
    {
        UsesMask |= variable == function.Mask;
        return new(Named(variable, () => NewName(variable.Name)), variable.Type, variable.Shape);
    }

    public Value Write(Expr value) => value switch
    {
        Literal literal => ScalarForms.Of(literal),
        VariableRead read => Local(read.Variable),
        InputRead read => new(Load(read.Input), read.Type, read.Shape),
        Hoisted field => new(Named(field, () => FieldFor(field)), field.Type, field.Shape),
        Apply { Op.Code: Opcode.New } or Apply { Operands: [{ Shape: >= Shape.InputArray }, ..] } =>
            WriteArrayUse((Apply)value),
        Apply { Op.Code: Opcode.Once } => WriteOnce(value.Operands[0]),
        Apply { Shape: Shape.Varying } apply => WriteVector(apply),
        Apply apply => WriteScalar(apply),
        _ => WriteCall((Call)value),
    };

    /// <summary>Columns hold doubles, whatever the input's type.</summary>
    private static Value FromColumn(string column, IrType type) => type.Kind switch
    {
        Kind.Int => new($"{VectorOperators}.FromWhole({column})", type, Shape.Varying),
        Kind.Long => new($"{Vector}.ConvertToInt64({column})", type, Shape.Varying),
        Kind.Bool => new($"~{Vector}.Equals<double>({column}, default)", type, Shape.Varying, Binding.Prefix),
        _ => new(column, type, Shape.Varying),
    };

    private string Named(object thing, Func<string> name) =>
        _nameOf.TryGetValue(thing, out string? known) ? known : _nameOf[thing] = name();

    private string FieldFor(Hoisted field) =>
        _members.Field(NameOf(field.Type), field.Name ?? Naming.Of(field.Value), Write(field.Value).Text);

    private string Load(Input input)
    {
        if (input.IsArray)
        {
            return _members.Field(Library.Name("InputArray"), input.Name, $"FindArray({Syntax.Quote(input.Name)})");
        }

        // The user's own variable has the first claim to a name.
        string wanted = Syntax.Camel(input.Name);
        bool IsClaimed() => function.Body.SelfAndDescendants().OfType<Declare>().Select(local => local.Variable)
            .Concat(function.Parameters).Any(variable => variable.Name == wanted);

        string name = Named(input, () => NewName(IsClaimed() ? wanted + "Input" : wanted));
        if (_loaded.Add(input))
        {
            string column = $"samples[{Syntax.Number(program.Columns.IndexOf(input.Name))}]";
            Prologue.Add($"var {name} = {FromColumn(column, input.ElementType).Text};");
            (UsesSamples, Cost) = (true, Cost + Costs.Load);
        }

        return name;
    }

    private Value WriteOnce(Expr value)
    {
        string text = Write(value).Text;
        string field = _members.Field(NameOf(value.Type) + "?", Naming.Of(value), "null", FieldLife.Deferred);
        return new($"({field} ??= {text})", value.Type, Shape.Uniform);
    }

    private Value WriteScalar(Apply apply)
    {
        Value[] operands = Array.ConvertAll(apply.Operands, Write);
        Template form = program.Scalars.Of(apply);
        return new(form.Fill(operands), apply.Type, apply.Shape, form.Binding);
    }

    private Value WriteVector(Apply apply)
    {
        if (VectorForms.Of(apply) is not var (form, scalar))
        {
            Value[] leaves = [.. LaneWriter.Leaves(apply).Select(Write)];
            return Call(new LaneWriter(program).Write(apply), leaves, apply);
        }

        Value[] operands =
            [.. apply.Operands.Select((part, i) => Write(part).As(i == scalar ? part.Shape : apply.Shape))];
        if (apply.Op.Cost < Costs.Heavy || Cost + apply.Op.Cost <= ProgramWriter.InliningBudget)
        {
            Cost += apply.Op.Cost;
            return new(form.Fill(operands, ActiveLanes), apply.Type, apply.Shape, form.Binding);
        }

        Value[] parameters = [.. operands.Select((part, i) => new Value(i == 0 ? "x" : "y", part.Type, part.Shape))];
        string signature = WrittenMethod.Parameters(takesSamples: false, takesMask: false, parameters);
        string name = _members.AddWrapper(
            apply.Op.Name!,
            "Called and not inlined, since its caller is as long as the JIT compiles well.",
            name => $"private static {NameOf(apply.Type, apply.Shape)} {name}({signature})",
            [$"return {form.Fill(parameters)};"]);
        return Call(new(name, TakesSamples: false, TakesMask: false, InlinedCost: 1), operands, apply);
    }

    private Value WriteArrayUse(Apply apply)
    {
        (Value[] operands, IrType type) = (Array.ConvertAll(apply.Operands, Write), apply.Type);
        switch (apply.Op.Code)
        {
            case Opcode.Length:
                return new(operands[0].Text + ".Length", type, apply.Shape);
            case Opcode.New:
                string buffer = _members.Field(Library.Name("LaneArray"), apply.Op.Name!, "new()", FieldLife.Kernel);
                return new($"{buffer}.Reset({operands[0].Text})", type, apply.Shape);
        }

        // Taking the samples also gives the method's signature a width.
        (UsesSamples, Cost) = (true, Cost + apply.Op.Cost);
        bool gathers = operands[1].Shape == Shape.Varying;
        string at = $"{operands[0].Text}, {operands[1].Text}", mask = gathers ? ", " + ActiveLanes() : "";
        return operands[0].Shape == Shape.InputArray
            ? FromColumn(gathers ? $"samples.Gather({at}{mask})" : $"samples[{at}]", type)
            : apply.Op.Code == Opcode.Store
            ? new($"{Arrays}.Set({at}, {operands[2].As(Shape.Varying).Text}, {ActiveLanes()})", type, Shape.Varying)
            : new($"{Arrays}.Get<{LaneOf(type)}>({at}{mask})", type, Shape.Varying);
    }

    private Value WriteCall(Call call)
    {
        Value[] arguments = [.. call.Operands.Select((given, i) => Write(given).As(call.Function.Parameters[i].Shape))];
        WrittenMethod method = program.MethodFor(call.Function);
        int cost = call.Shape == Shape.Invariant ? 0 : method.InlinedCost;
        if (cost >= Costs.Heavy && Cost + cost > ProgramWriter.InliningBudget)
        {
            _members.Outline(method.Name);
            cost = 1;
        }

        Cost += cost;
        return Call(method, arguments, call);
    }

    private Value Call(WrittenMethod method, Value[] arguments, Expr result)
    {
        UsesSamples |= method.TakesSamples;
        return new(method.Call(arguments, ActiveLanes), result.Type, result.Shape);
    }
}
