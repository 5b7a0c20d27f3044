using System.Globalization;
using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Passes;

// Expressions: their values, and what may go wrong in them.
internal sealed partial class HazardAnalysis
{
    // No law without a heavy tail is taken to draw beyond this, so a product of up to ten inputs is finite.
    private static readonly Interval ModerateDraws = new(-1e30, 1e30);

    private readonly List<(Apply Operation, Hazard Hazard, ValueNode Operand)> _compared = [];
    private int _stores;

    private static IEnumerable<int> Ids(ValueNode[] nodes) => nodes.Select(node => node.Id);

    private static bool IsInUnchecked(SyntaxNode syntax) => syntax.AncestorsAndSelf()
        .FirstOrDefault(outer => outer is CheckedExpressionSyntax or CheckedStatementSyntax)?.Kind()
        is SyntaxKind.UncheckedExpression or SyntaxKind.UncheckedStatement;

    /// <param name="expression">The expression.</param>
    /// <param name="capped">The ways in which a cast may saturate, since its result is cut off on that side.</param>
    private ValueNode Evaluate(Expr expression, Hazard capped = Hazard.None) => expression switch
    {
        Literal { Value: int or long or double or float } number =>
            Number(Convert.ToDouble(number.Value, CultureInfo.InvariantCulture)),
        Literal other =>
            Numbered((other.Type, other.Value), [], () => NewNode(Interval.Of(other.Type), makesNaN: false)),
        VariableRead read => _current[read.Variable],
        InputRead read => Numbered(read.Input, [], () => Drawn(read.Input)),
        Call call => Invoke(call.Function, [.. call.Operands.Select(argument => Evaluate(argument))]),
        _ => Operate((Apply)expression, capped),
    };

    private ValueNode Operate(Apply apply, Hazard capped)
    {
        Opcode opcode = apply.Op.Code;
        Hazard caps = (opcode is Opcode.Min or Opcode.Clamp ? Hazard.TooHigh : 0)
            | (opcode is Opcode.Max or Opcode.Clamp ? Hazard.TooLow : 0);
        ValueNode[] operands = [.. apply.Operands.Select(operand => Evaluate(operand, caps))];
        NoteNaNUses(apply, operands);
        _stores += opcode == Opcode.Store ? 1 : 0;

        (Interval range, bool makesNaN) = Interval.Apply(opcode, [.. operands.Select(operand => operand.Range)]);
        if (opcode == Opcode.Multiply && operands[0] == operands[1])
        {
            (range, makesNaN) = (range with { Low = Math.Max(0, range.Low) }, false);
        }

        NoteOverflow(apply, range, capped);
        bool isDraw = opcode == Opcode.Element && operands[0].IsInput;
        int when = opcode == Opcode.Element && !isDraw ? _stores : 0;
        (object, IrType) operation =
            (apply.Op is MemberOp use ? use.Member : apply.Op with { MayThrow = false }, apply.Type);
        return opcode == Opcode.View ? operands[0] : Numbered(operation, [.. Ids(operands), when], () =>
            isDraw ? NewNode(operands[0].Range, operands[0].MakesNaN)
            : opcode == Opcode.Length
                ? Add(new(_nodes.Count, new(0, int.MaxValue)) { IsLength = true })
            : Result(apply.Type, range, makesNaN, operands));
    }

    private ValueNode Result(IrType type, Interval range, bool makesNaN, ValueNode[] operands) => type switch
    {
        { Kind: Kind.Double } => NewNode(range, makesNaN, operands),
        { HasNaN: true } => NewNode(Interval.All, makesNaN, operands),

        // A cast or a division drops the fraction.
        { IsInteger: true } when Interval.SafeIn(type).Contains(range) =>
            NewNode(new(Math.Floor(range.Low), Math.Ceiling(range.High)), makesNaN: false),
        _ => Unknown(type),
    };

    private void NoteNaNUses(Apply apply, ValueNode[] operands)
    {
        switch (apply.Op.Code)
        {
            case var _ when apply.Op.IsImplied:
                break;
            case Opcode.IsNaN or Opcode.IsFinite or Opcode.IsRealNumber or Opcode.IsNormal:
            case Opcode.Equal or Opcode.NotEqual when operands[0] == operands[1]:
                operands[0].IsTested = true;
                break;
            case >= Opcode.Equal and <= Opcode.AtLeast:
                _compared.AddRange([(apply, Hazard.FirstIsNaN, operands[0]), (apply, Hazard.SecondIsNaN, operands[1])]);
                break;
            case Opcode.Convert when apply.Type.IsInteger && !apply.Op.MayThrow:
                _compared.Add((apply, Hazard.FirstIsNaN, operands[0]));
                break;
        }
    }

    private void NoteOverflow(Apply apply, Interval exact, Hazard capped)
    {
        Kind from = apply.Operands.FirstOrDefault()?.Type.Kind ?? Kind.Void;
        bool mayOverflow = apply.Op.Code is Opcode.Add or Opcode.Subtract or Opcode.Multiply or Opcode.Negate
            || (apply.Op.Code == Opcode.Convert && from is Kind.Double or Kind.Long);
        if (!mayOverflow || !apply.Type.IsInteger || apply.Op.MayThrow || _countingSteps.Contains(apply))
        {
            return;
        }

        Interval safe = Interval.SafeIn(apply.Type);
        Hazard hazard = (exact.High > safe.High ? Hazard.TooHigh : 0) | (exact.Low < safe.Low ? Hazard.TooLow : 0);
        hazard &= from == Kind.Double ? ~capped : hazard;
        if (hazard != Hazard.None && !IsInUnchecked(apply.Source!))
        {
            _hazards.Add(apply, hazard);
        }
    }

    /// <summary>Follows NaNs from where they can arise. One that the model tests for goes no further.</summary>
    private void FindUntestedNaNs()
    {
        HashSet<ValueNode> reached = [];
        for (var pending = new Stack<ValueNode>(_nodes.Where(node => node.MakesNaN)); pending.Count > 0;)
        {
            if (pending.Pop() is { IsTested: false } node && reached.Add(node))
            {
                node.Users.ForEach(pending.Push);
            }
        }

        foreach ((Apply operation, Hazard hazard, _) in _compared.Where(use => reached.Contains(use.Operand)))
        {
            _hazards.Add(operation, hazard);
        }
    }

    private ValueNode Drawn(Input input) => Add(
        new(_nodes.Count, input.Draws == Draws.Moderate ? ModerateDraws : Interval.Of(input.ElementType))
        {
            MakesNaN = input.Draws == Draws.Anything && input.ElementType.HasNaN,
            IsInput = true,
        });

    // Each NaN is a value of its own, so that a test of one does not answer for all.
    private ValueNode Number(double value) => double.IsNaN(value)
        ? Unknown(IrType.Double)
        : Numbered(BitConverter.DoubleToInt64Bits(value), [], () => NewNode(new(value, value), makesNaN: false));

    private ValueNode Unknown(IrType type) => NewNode(Interval.Of(type), type.HasNaN);

    private ValueNode Join(List<ValueNode> values) => values.Distinct().ToArray() is { Length: > 1 } all
        ? NewNode(all.Select(value => value.Range).Aggregate((a, b) => a | b), makesNaN: false, all)
        : values[0];

    private ValueNode NewNode(Interval range, bool makesNaN, params ValueNode[] operands)
    {
        var node = new ValueNode(_nodes.Count, range) { MakesNaN = makesNaN };
        Array.ForEach(operands, operand => operand.Users.Add(node));
        return Add(node);
    }

    private ValueNode Add(ValueNode node)
    {
        _nodes.Add(node);
        return node;
    }

    private ValueNode Numbered(object operation, EquatableArray<int> operands, Func<ValueNode> create) =>
        _numbered.TryGetValue((operation, operands), out ValueNode? node)
            ? node
            : _numbered[(operation, operands)] = create();
}
