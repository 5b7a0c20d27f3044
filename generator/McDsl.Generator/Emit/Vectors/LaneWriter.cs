using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.VectorTypes;

namespace McDsl.Generator.Emit;

/// <summary>
/// Writes a method that does an operation in each active lane. If no vector can hold the result, it is done only for
/// what it may throw.
/// </summary>
internal sealed class LaneWriter(ProgramWriter program)
{
    private readonly NameScope _names = program.Members.NewLocalScope();
    private readonly List<Value> _parameters = [];
    private readonly List<Obstacle> _reasons = [];

    /// <summary>What the method takes: the nearest operands that vectors or scalars can hold.</summary>
    public static IEnumerable<Expr> Leaves(Expr operation) =>
        operation.Operands.SelectMany(operand => operand.IsByLane ? Leaves(operand) : [operand]);

    public WrittenMethod Write(Apply apply)
    {
        string results = _names.Take("results"), call = InLane(apply).Text, type = NameOf(apply.Type, Shape.Varying);
        program.LaneCalls.AddRange(_reasons);
        string statement = apply.Type.Kind switch
        {
            Kind.Void => call,
            Kind.Other => $"var {_names.Take("unused")} = {call}",
            Kind.Bool => $"{Lanes}.Lane(ref {results}, lane) = {Lanes}.MaskLane({call})",
            _ => $"{Lanes}.Lane(ref {results}, lane) = {call}",
        };
        Code loop = new(
            $"for (int lane = 0; lane < {Vector}<double>.Count; lane++)",
            [new($"if ({Lanes}.IsSet(active, lane))", [statement + ";"])]);
        bool takesSamples = apply.Op is MemberOp { Code: Opcode.Opaque, Receiver: Receiver.Model };
        bool returns = apply.Type.FitsLanes;
        string subject = Syntax.Pascal(apply.Op.Code == Opcode.Opaque ? apply.Op.Name! : Naming.Of(apply));
        string parameters = WrittenMethod.Parameters(takesSamples, takesMask: true, _parameters);
        string name = program.Members.AddWrapper(
            (returns ? "" : "Check") + subject + "ByLane",
            $"One lane at a time, because {_reasons.FirstOrDefault()?.Why ?? "no vector instruction does this"}.",
            name => $"private {(returns ? type : "void")} {name}({parameters})",
            returns ? [$"{type} {results} = default;", loop, $"return {results};"] : [loop]);
        return new(name, takesSamples, TakesMask: true, InlinedCost: 1);
    }

    /// <summary>Spells an operation in one lane, and collects what the user should be told of that.</summary>
    private Value InLane(Apply apply)
    {
        if (apply.Op is MemberOp { Code: Opcode.Opaque or >= Opcode.Function } call)
        {
            string why = $"'{call.Name}' has no vector form for these arguments";
            _reasons.Add(call.Obstacle ?? new(apply.Source!.GetLocation(), why) { IsAllowed = true });
        }

        Template form = program.Scalars.Of(apply);
        Value[] operands = [.. apply.Operands.Select(part => part.IsByLane ? InLane((Apply)part) : Parameter(part))];
        return new(form.Fill(operands), apply.Type, Shape.Uniform, form.Binding);
    }

    private Value Parameter(Expr leaf)
    {
        var value = new Value(_names.Take(Naming.Of(leaf)), leaf.Type, leaf.Shape);
        _parameters.Add(value);
        return leaf.Shape != Shape.Varying ? value : leaf.Type.Kind switch
        {
            Kind.Bool => value with { Text = $"{Lanes}.IsSet({value.Text}, lane)" },
            Kind.Int => value with { Text = $"(int){value.Text}[lane]", Binding = Binding.Prefix },
            _ => value with { Text = $"{value.Text}[lane]" },
        };
    }
}
