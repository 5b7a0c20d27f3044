using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

/// <summary>The rules of the static methods of <c>Math</c> and of the types of numbers.</summary>
internal static class MathRules
{
    // Our own functions, within 2 ulp, and their costs.
    private static readonly Dictionary<string, int> Approximated = new()
    {
        ["Exp"] = 25,
        ["Log"] = 35,
        ["Log2"] = 45,
        ["Log10"] = 45,
        ["Pow"] = 100,
        ["Sin"] = 45,
        ["Cos"] = 45,
        ["Tan"] = 60,
        ["SinPi"] = 40,
        ["CosPi"] = 40,
        ["TanPi"] = 60,
        ["Asin"] = 50,
        ["Acos"] = 50,
        ["Atan"] = 50,
        ["Atan2"] = 70,
        ["Sinh"] = 55,
        ["Cosh"] = 55,
        ["Tanh"] = 55,
        ["Asinh"] = 75,
        ["Acosh"] = 75,
        ["Atanh"] = 65,
        ["Cbrt"] = 50,
        ["Hypot"] = 30,
    };

    // The framework has an exact vector form of the same name.
    private static readonly HashSet<string> Exact =
    [
        .. "Abs Floor Ceiling Truncate Round CopySign FusedMultiplyAdd Min Max".Split(' '),
        .. "MinMagnitude MaxMagnitude MinMagnitudeNumber MaxMagnitudeNumber".Split(' '),
        .. "IsNaN IsFinite IsInfinity IsPositiveInfinity IsNegativeInfinity IsNegative IsPositive".Split(' '),
        .. "IsInteger IsEvenInteger IsOddInteger IsNormal IsSubnormal".Split(' '),
    ];

    /// <summary>Returns null for a method of any other type.</summary>
    public static Rule? Find(IMethodSymbol method, Expr[] arguments)
    {
        INamedTypeSymbol owner = method.ContainingType;
        bool isMath = owner.IsNamed("System", "Math");
        bool isGuard = owner.NamespaceName() == "System" && method.Name.StartsWith("ThrowIf", StringComparison.Ordinal);
        if (!method.IsStatic || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None)
            || !(isMath || isGuard || owner.IsNamed("System", "MathF") || ArgumentReader.IsNumber(owner))
            || !method.TypeArguments.All(ArgumentReader.IsNumber))
        {
            return null;
        }

        string holes = string.Join(", ", method.Parameters.Select(ProgramReader.Hole));
        string scalar = $"{(isMath ? Library.Math : Syntax.TypeName(owner))}.{Syntax.MethodName(method)}({holes})";
        Kind[] kinds = [.. arguments.Select(argument => argument.Type.Kind)];
        var rule = new Rule(Syntax.Camel(method.Name), scalar)
        {
            Opcode = OpcodeOf(method.Name),
            MayThrow = true,
            IsFunction = !isGuard,
            Cost = Costs.Heavy,
        };
        return kinds.Length == 0 || isGuard ? rule
            : method.Name == "Round" && kinds[0] == Kind.Double && kinds.Length > 1 ? Rounding(rule, method, arguments)
            : kinds.Any(kind => kind != kinds[0]) ? rule
            : kinds[0] == Kind.Double ? OfDoubles(rule, method.Name, holes, arguments)
            : arguments[0].Type.IsInteger ? OfIntegers(rule, method.Name, holes, kinds[0])
            : rule;
    }

    private static Opcode OpcodeOf(string name) => name switch
    {
        "Abs" => Opcode.Abs,
        "Min" => Opcode.Min,
        "Max" => Opcode.Max,
        "Clamp" => Opcode.Clamp,
        "Sqrt" => Opcode.Sqrt,
        "Exp" => Opcode.Exp,
        "Floor" or "Ceiling" or "Truncate" or "Round" => Opcode.Round,
        "IsNaN" or "IsFinite" or "IsRealNumber" or "IsNormal" => Opcode.TestForNaN,
        _ => Opcode.Other,
    };

    private static Rule OfDoubles(Rule rule, string name, string holes, Expr[] arguments)
    {
        Rule Safe(Template vector, int cost) => rule with { Vector = vector, MayThrow = false, Cost = cost };

        const string One = Vector + "<double>.One";
        return name switch
        {
            "Sqrt" => Safe($"{VectorMath}.Sqrt({holes})", 4),
            "IsRealNumber" => Safe(new($"~{Vector}.IsNaN({{0}})", Binding.Prefix), 2),
            "Log" when arguments.Length == 2 => Safe($"{Operators}.Log({holes})", 80),
            "Pow" => Safe($"{VectorMath}.Pow({holes})", 100) with
            {
                Cost = arguments[1] is Literal { Value: 2.0 or 3.0 or 4.0 or 0.5 or -1.0 } ? 10 : 100,
                Phrase = "powerOf{0}",
                Mixed = [(1, $"{VectorMath}.Pow({holes})")],
            },
            _ when Approximated.TryGetValue(name, out int cost) => Safe($"{VectorMath}.{name}({holes})", cost),
            _ when Exact.Contains(name) => Safe($"{Vector}.{name}({holes})", 3),

            // .NET defines these by the formulas given here, cancellation and all.
            "Exp2" => Safe($"{VectorMath}.Pow({Vector}.Create(2.0), {{0}})", 100),
            "Exp10" => Safe($"{VectorMath}.Pow({Vector}.Create(10.0), {{0}})", 100),
            "ExpM1" => Safe($"({VectorMath}.Exp({{0}}) - {One})", 25),
            "Exp2M1" => Safe($"({VectorMath}.Pow({Vector}.Create(2.0), {{0}}) - {One})", 100),
            "Exp10M1" => Safe($"({VectorMath}.Pow({Vector}.Create(10.0), {{0}}) - {One})", 100),
            "LogP1" => Safe($"{VectorMath}.Log({{0:1}} + {One})", 35),
            "Log2P1" => Safe($"{VectorMath}.Log2({{0:1}} + {One})", 45),
            "Log10P1" => Safe($"{VectorMath}.Log10({{0:1}} + {One})", 45),
            "AsinPi" or "AcosPi" or "AtanPi" or "Atan2Pi" =>
                Safe($"({VectorMath}.{name.Substring(0, name.Length - 2)}({holes}) / double.Pi)", 55),
            "DegreesToRadians" => Safe("({0:2} * double.Pi / 180.0)", 4),
            "RadiansToDegrees" => Safe("({0:2} * 180.0 / double.Pi)", 4),
            "Lerp" or "MinNumber" or "MaxNumber" => Safe($"{Operators}.{name}({holes})", 3),
            "Sign" => rule with { Vector = $"{Operators}.Sign({{0}}, {{m}})", Cost = 6 },
            "Clamp" => Clamp(rule, holes) with
            {
                MayThrow = arguments is not [_, Literal { Value: double min }, Literal { Value: double max }]
                    || min > max,
            },
            _ => rule,
        };
    }

    private static Rule OfIntegers(Rule rule, string name, string holes, Kind kind) => name switch
    {
        "Min" or "Max" => rule with { Vector = $"{Vector}.{name}({holes})", MayThrow = false, Cost = 2 },
        "IsEvenInteger" or "IsOddInteger" or "IsNegative" or "IsPositive" =>
            rule with { Vector = $"{Vector}.{name}({holes}).As<long, double>()", MayThrow = false, Cost = 2 },
        "Abs" when kind == Kind.Int =>
            rule with { Vector = $"{Operators}.Checked({Vector}.Abs({{0}}), {{m}})", Cost = 6 },
        "Abs" => rule with { Vector = $"{Operators}.AbsOfLong({{0}}, {{m}})", Cost = 6 },
        "Sign" => rule with { Vector = $"{Operators}.Sign({{0}})", MayThrow = false, Cost = 4 },
        "Clamp" => Clamp(rule, holes),
        _ => rule,
    };

    private static Rule Clamp(Rule rule, string holes) =>
        rule with { Vector = $"{Operators}.Clamp({holes}, {{m}})", Cost = 6 };

    private static Rule Rounding(Rule rule, IMethodSymbol method, Expr[] arguments)
    {
        object? Constant(string parameter, int otherwise) =>
            method.Parameters.FirstOrDefault(p => p.Name == parameter) is { } found
                ? (arguments[found.Ordinal] as Literal)?.Value
                : otherwise;

        if (Constant("digits", 0) is not (int digits and >= 0 and <= 15)
            || Constant("mode", 0) is not (int mode and (0 or 1)))
        {
            return rule;
        }

        string away = Syntax.Literal(mode == (int)MidpointRounding.AwayFromZero), power = "1e" + Syntax.Number(digits);
        string vector = $"{Operators}.Round({{0}}, {power}, awayFromZero: {away})";
        return rule with { Vector = vector, MayThrow = false, Cost = 10 };
    }
}
