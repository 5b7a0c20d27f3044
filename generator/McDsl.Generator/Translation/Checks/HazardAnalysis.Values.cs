using System.Globalization;
using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Translation;

// Expressions: their values, and what may go wrong in them.
internal sealed partial class HazardAnalysis
{
    // No law without a heavy tail is taken to draw beyond this, so a product of up to ten inputs is finite.
    private const double LargestDraw = 1e30;

    private readonly List<(Apply Operation, Hazard Hazard, ValueNode Operand)> _compared = [];
    private int _stores;

    private static string Ids(IEnumerable<ValueNode> nodes) =>
        string.Join(" ", nodes.Select(node => Syntax.Number(node.Id)));

    private static bool IsInUnchecked(SyntaxNode syntax) => syntax.AncestorsAndSelf()
        .FirstOrDefault(outer => outer is CheckedExpressionSyntax or CheckedStatementSyntax)?.Kind()
        is SyntaxKind.UncheckedExpression or SyntaxKind.UncheckedStatement;

    /// <param name="expression">The expression.</param>
    /// <param name="capped">The ways in which a cast may saturate, since its result is cut off on that side.</param>
    private ValueNode Evaluate(Expr expression, Hazard capped = Hazard.None) => expression switch
    {
        Literal { Value: int or long or double or float } number =>
            Number(Convert.ToDouble(number.Value, CultureInfo.InvariantCulture)),
        Literal other => Numbered(other.Text, "", () => NewNode(Interval.Of(other.Type), makesNaN: false)),
        VariableRead read => _current[read.Variable],
        InputRead read => Numbered(read.Input, "", () => Drawn(read.Input)),
        Call call => Invoke(call.Function, [.. call.Operands.Select(argument => Evaluate(argument))]),
        _ => Operate((Apply)expression, capped),
    };

    private ValueNode Operate(Apply apply, Hazard capped)
    {
        (Rule rule, Opcode opcode) = (apply.Rule, apply.Rule.Opcode);
        Hazard caps = (opcode is Opcode.Min or Opcode.Clamp ? Hazard.TooHigh : 0)
            | (opcode is Opcode.Max or Opcode.Clamp ? Hazard.TooLow : 0);
        ValueNode[] operands = [.. apply.Operands.Select(operand => Evaluate(operand, caps))];
        NoteNaNUses(apply, operands);
        _stores += rule.ArrayUse == ArrayUse.Store ? 1 : 0;

        (Interval range, bool makesNaN) = Interval.Apply(opcode, [.. operands.Select(operand => operand.Range)]);
        if (opcode == Opcode.Multiply && operands[0] == operands[1])
        {
            (range, makesNaN) = (range with { Low = Math.Max(0, range.Low) }, false);
        }

        NoteOverflow(apply, range, capped);
        bool isDraw = rule.ArrayUse == ArrayUse.Element && operands[0].IsInput;
        string when = rule.ArrayUse == ArrayUse.Element && !isDraw ? $" after {_stores}" : "";
        (string, ScalarType) operation = (rule.Scalar.Text, apply.Type);
        return rule.ArrayUse == ArrayUse.Whole ? operands[0] : Numbered(operation, Ids(operands) + when, () =>
            isDraw ? NewNode(operands[0].Range, operands[0].MakesNaN)
            : rule.ArrayUse == ArrayUse.Length
                ? Add(new(_nodes.Count, new(0, int.MaxValue)) { IsLength = true })
            : Result(apply.Type, range, makesNaN, operands));
    }

    private ValueNode Result(ScalarType type, Interval range, bool makesNaN, ValueNode[] operands) => type switch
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
        switch (apply.Rule.Opcode)
        {
            case Opcode.TestForNaN:
            case Opcode.Equal when operands[0] == operands[1]:
                operands[0].IsTested = true;
                break;
            case >= Opcode.Equal and <= Opcode.AtLeast:
                _compared.AddRange([(apply, Hazard.FirstIsNaN, operands[0]), (apply, Hazard.SecondIsNaN, operands[1])]);
                break;
            case Opcode.Convert when apply.Type.IsInteger && !apply.Rule.MayThrow:
                _compared.Add((apply, Hazard.FirstIsNaN, operands[0]));
                break;
        }
    }

    private void NoteOverflow(Apply apply, Interval exact, Hazard capped)
    {
        Kind from = apply.Operands.FirstOrDefault()?.Type.Kind ?? Kind.Void;
        bool mayOverflow = apply.Rule.Opcode is Opcode.Add or Opcode.Subtract or Opcode.Multiply or Opcode.Negate
            || (apply.Rule.Opcode == Opcode.Convert && from is Kind.Double or Kind.Long);
        if (!mayOverflow || !apply.Type.IsInteger || apply.Rule.MayThrow || _countingSteps.Contains(apply))
        {
            return;
        }

        Interval safe = Interval.SafeIn(apply.Type);
        Hazard hazard = (exact.High > safe.High ? Hazard.TooHigh : 0) | (exact.Low < safe.Low ? Hazard.TooLow : 0);
        hazard &= from == Kind.Double ? ~capped : hazard;
        if (hazard != Hazard.None && !IsInUnchecked(apply.Source))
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

    /// <summary>A law that the user supplies may draw anything, and one with a heavy tail may overflow.</summary>
    private ValueNode Drawn(ModelInput input)
    {
        ScalarType type = ScalarType.Of(input.ElementType);
        bool isGiven = input.Attribute.ShortName() == "Distribution";
        bool isModerate = type.Kind == Kind.Double && !isGiven
            && KnownLaw.Untruncated(input, new(_model, "this")) is not { Tail.Power: 0 };
        return Add(new(_nodes.Count, isModerate ? new(-LargestDraw, LargestDraw) : Interval.Of(type))
        {
            MakesNaN = isGiven && type.HasNaN,
            IsInput = true,
        });
    }

    // Each NaN is a value of its own, so that a test of one does not answer for all.
    private ValueNode Number(double value) => double.IsNaN(value)
        ? Unknown(ScalarType.Double)
        : Numbered(BitConverter.DoubleToInt64Bits(value), "", () => NewNode(new(value, value), makesNaN: false));

    private ValueNode Unknown(ScalarType type) => NewNode(Interval.Of(type), type.HasNaN);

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

    private ValueNode Numbered(object operation, string operands, Func<ValueNode> create) =>
        _numbered.TryGetValue((operation, operands), out ValueNode? node)
            ? node
            : _numbered[(operation, operands)] = create();
}
