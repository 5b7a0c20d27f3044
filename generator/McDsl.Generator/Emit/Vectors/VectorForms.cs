using McDsl.Generator.Ir;
using static McDsl.Generator.Emit.VectorTypes;
using static McDsl.Generator.Ir.Opcode;

namespace McDsl.Generator.Emit;

/// <summary>Spells each operation on vectors. The form of an operator gives the bits of its scalar form.</summary>
internal static class VectorForms
{
    private const string Ours = VectorOperators;
    private const string One = Vector + "<double>.One";
    private const string AsMask = ".As<long, double>()";

    /// <summary>The form, and any one operand that it takes as a scalar. Null if there is none.</summary>
    public static (Template Form, int Scalar)? Of(Apply apply)
    {
        if (!apply.Type.FitsLanes || apply.Operands.Any(operand => operand.IsByLane)
            || apply.Op is MemberOp { IsVectorized: false })
        {
            return null;
        }

        (Opcode code, Kind kind) = (apply.Op.Code, apply.Operands[0].Type.Kind);
        bool IsScalar(int operand) => apply.Operands[operand].Shape != Shape.Varying;

        return (code, kind) switch
        {
            (Multiply or Divide, Kind.Double) when IsScalar(1) => (ScalarForms.Operator(code), 1),
            (Multiply, Kind.Double) or (Choice, _) when IsScalar(0) => (ScalarForms.Operator(code), 0),
            ( >= ShiftLeft and <= ShiftRightUnsigned, Kind.Int or Kind.Long) when IsScalar(1) => (Shift(code, kind), 1),
            (Pow, _) when IsScalar(1) => ($"{VectorMath}.Pow({{0}}, {{1}})", 1),
            (Element, _) when IsScalar(0) && apply.Op is ListOp
            {
                List.IsContiguous: true,
                List.Element.SpecialType: SpecialType.System_Double or SpecialType.System_Int32,
            } => ($"{Lanes}.Gather({{0}}, {{1}}, {{m}})", 0),
            _ when !apply.Operands.All(operand => operand.Type.FitsLanes) => null,
            _ => (code > Opcode.Function ? OfFunction(apply) : OfOperator(apply)) is { } form ? (form, -1) : null,
        };
    }

    private static Template Shift(Opcode code, Kind kind) => (code, kind) switch
    {
        (_, Kind.Long) => ScalarForms.Operator(code),
        (ShiftLeft, _) => $"{Ours}.Wrap({{0:3}} << ({{1:1}} & 31))",
        (ShiftRight, _) => "({0:3} >> ({1:1} & 31))",
        _ => $"{Ours}.Wrap(({{0:1}} & {Vector}.Create(0xFFFFFFFFL)) >>> ({{1:1}} & 31))",
    };

    private static Template? OfOperator(Apply apply)
    {
        (Opcode code, IrType type) = (apply.Op.Code, apply.Operands[0].Type);
        return (code, type.Kind, apply.Op.IsChecked) switch
        {
            (Add or Subtract or Multiply or Negate, Kind.Int, false) =>
                $"{Ours}.Wrap({ScalarForms.Operator(code).Text})",
            (Add or Subtract or Multiply or Negate, Kind.Int, true) =>
                $"{Ours}.Checked({ScalarForms.Operator(code).Text}, {{m}})",
            (Add or Subtract or Multiply or Negate, _, false) or (Divide, Kind.Double, _) => ScalarForms.Operator(code),
            (Remainder, Kind.Double, _) => $"{Ours}.Remainder({{0}}, {{1}})",
            (Divide or Remainder, Kind.Int, _) => $"{Ours}.{code}({{0}}, {{1}}, {{m}})",
            (And or AndAlso, Kind.Bool, _) => $"{Lanes}.Both({{0}}, {{1}})",
            (Equal or NotEqual, Kind.Bool, _) =>
                new($"{(code == Equal ? "~" : "")}{Lanes}.Differ({{0}}, {{1}})", Binding.Prefix),
            (And or Or or Xor or Complement, _, _) => ScalarForms.Operator(code),
            (OrElse, _, _) => ScalarForms.Operator(Or),
            (Not, _, _) => ScalarForms.Operator(Complement),
            (NotEqual, _, _) => new("~" + Comparison(Equal, type), Binding.Prefix),
            ( >= Equal and <= AtLeast, _, _) => Comparison(code, type),
            (Choice, _, _) =>
                $"{Vector}.ConditionalSelect("
                + (apply.Type.IsInteger ? "{0:4}.As<double, long>()" : "{0}") + ", {1}, {2})",
            (Opcode.Convert, _, _) => Conversion(type.Kind, apply.Type.Kind, apply.Op.IsChecked),

            // Lanes hold an int as a long, so there the plain operation is exact.
            (Overflows, _, _) => ScalarForms.OverflowTest(apply, VectorOverflows, plain => plain.Text),
            (Within, _, _) =>
                new(string.Join(" & ", apply.Operands.Select((_, i) => $"{{{Syntax.Number(i)}:1}}")), Binding.Loose),
            (Without, _, _) => new("{0} & ~{1}", Binding.Loose),
            _ => default(Template),
        };
    }

    private static string Comparison(Opcode code, IrType type)
    {
        string method = code switch
        {
            Below => "LessThan",
            AtMost => "LessThanOrEqual",
            Above => "GreaterThan",
            AtLeast => "GreaterThanOrEqual",
            _ => "Equals",
        };
        return $"{Vector}.{method}<{LaneOf(type)}>({{0}}, {{1}}){(type.IsInteger ? AsMask : "")}";
    }

    private static Template? Conversion(Kind from, Kind to, bool isChecked) => (from, to, isChecked) switch
    {
        (Kind.Int, Kind.Double, _) => $"{Ours}.ToDouble({{0}})",
        (Kind.Long, Kind.Double, _) => $"{Vector}.ConvertToDouble({{0}})",
        (Kind.Int, Kind.Long, _) => "{0:4}",
        (Kind.Double, Kind.Int, false) => $"{Ours}.ToInt32({{0}})",
        (Kind.Double, Kind.Int, true) => $"{Ours}.ToInt32Checked({{0}}, {{m}})",
        (Kind.Double, Kind.Long, false) => $"{Vector}.ConvertToInt64({{0}})",
        (Kind.Long, Kind.Int, false) => $"{Ours}.Wrap({{0}})",
        (Kind.Long, Kind.Int, true) => $"{Ours}.Checked({{0}}, {{m}})",
        _ => default(Template),
    };

    private static Template OfFunction(Apply apply)
    {
        (Opcode code, IrType type) = (apply.Op.Code, apply.Operands[0].Type);
        string holes = ScalarForms.Holes(0, apply.Operands.Length);
        return code switch
        {
            Abs when type.Kind == Kind.Int => $"{Ours}.Checked({Vector}.Abs({{0}}), {{m}})",
            Abs when type.Kind == Kind.Long => $"{Ours}.AbsOfLong({{0}}, {{m}})",
            Round when apply.Operands.Length > 1
                && MathFunctions.Rounding((IMethodSymbol)((MemberOp)apply.Op).Member, apply.Operands)
                    is var (digits, away) =>
                $"{Ours}.Round({{0}}, 1e{Syntax.Number(digits)}, awayFromZero: {Syntax.Literal(away)})",
            <= IsSubnormal =>
                $"{Vector}.{code}({holes}){(type.IsInteger && apply.Type.Kind == Kind.Bool ? AsMask : "")}",
            Log when apply.Operands.Length == 2 => $"{Ours}.Log({holes})",
            <= Atanh => $"{VectorMath}.{code}({holes})",

            // .NET defines these by the formulas given here, cancellation and all.
            Exp2 => $"{VectorMath}.Pow({Vector}.Create(2.0), {{0}})",
            Exp10 => $"{VectorMath}.Pow({Vector}.Create(10.0), {{0}})",
            ExpM1 => $"({VectorMath}.Exp({{0}}) - {One})",
            Exp2M1 => $"({VectorMath}.Pow({Vector}.Create(2.0), {{0}}) - {One})",
            Exp10M1 => $"({VectorMath}.Pow({Vector}.Create(10.0), {{0}}) - {One})",
            LogP1 => $"{VectorMath}.Log({{0:1}} + {One})",
            Log2P1 => $"{VectorMath}.Log2({{0:1}} + {One})",
            Log10P1 => $"{VectorMath}.Log10({{0:1}} + {One})",
            AsinPi => $"({VectorMath}.Asin({holes}) / double.Pi)",
            AcosPi => $"({VectorMath}.Acos({holes}) / double.Pi)",
            AtanPi => $"({VectorMath}.Atan({holes}) / double.Pi)",
            Atan2Pi => $"({VectorMath}.Atan2({holes}) / double.Pi)",
            DegreesToRadians => "({0:2} * double.Pi / 180.0)",
            RadiansToDegrees => "({0:2} * 180.0 / double.Pi)",
            IsRealNumber => new Template($"~{Vector}.IsNaN({{0}})", Binding.Prefix),
            Sign or Clamp when code == Clamp || type.Kind == Kind.Double => $"{Ours}.{code}({holes}, {{m}})",
            _ => $"{Ours}.{code}({holes})",
        };
    }
}
