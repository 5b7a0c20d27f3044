using static McDsl.Generator.Ir.Opcode;

namespace McDsl.Generator.Ir;

/// <summary>What the static methods of <c>Math</c> and of the types of numbers cost, and when they throw.</summary>
internal static class MathFunctions
{
    private static readonly Dictionary<string, Opcode> Opcodes = Enum.GetValues(typeof(Opcode)).Cast<Opcode>()
        .Where(code => code > Opcode.Function).ToDictionary(code => code.ToString());

    public static bool Has(IMethodSymbol method) => method.IsStatic
        && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
        && method.TypeArguments.All(Symbols.IsNumber)
        && method.ContainingType is var owner
        && (owner.IsNamed("System", "Math") || owner.IsNamed("System", "MathF") || owner.IsNumber() || IsGuard(method));

    public static Opcode OpcodeOf(IMethodSymbol method) =>
        IsGuard(method) ? Guard : Opcodes.TryGetValue(method.Name, out Opcode known) ? known : Opcode.Function;

    /// <summary>The operation of a method that this <see cref="Has"/>.</summary>
    public static Op Of(IMethodSymbol method, Expr[] arguments)
    {
        Opcode code = OpcodeOf(method);
        Kind kind = arguments.FirstOrDefault()?.Type.Kind ?? Kind.Void;
        int? cost = code == Round && kind == Kind.Double && arguments.Length > 1
            ? Rounding(method, arguments) is null ? null : 10
            : arguments.Any(argument => argument.Type.Kind != kind) ? null
            : kind == Kind.Double ? CostOnDoubles(code, arguments)
            : kind is Kind.Int or Kind.Long ? CostOnIntegers(code)
            : null;
        return new MemberOp(code, method, Receiver.Type)
        {
            Name = method.Name,
            IsVectorized = cost is not null,
            Cost = cost ?? Costs.Heavy,
            MayThrow = cost is null || code switch
            {
                Abs => kind != Kind.Double,
                Sign => kind == Kind.Double,
                Clamp =>
                    arguments is not [_, Literal { Value: double min }, Literal { Value: double max }] || min > max,
                _ => false,
            },
        };
    }

    /// <summary>How a call of <c>Round</c> rounds, if that is constant and has a vector form.</summary>
    public static (int Digits, bool AwayFromZero)? Rounding(IMethodSymbol method, Expr[] arguments)
    {
        object? Constant(string parameter) => method.Parameters.FirstOrDefault(p => p.Name == parameter) is { } found
            ? (arguments[found.Ordinal] as Literal)?.Value
            : 0;

        return (Constant("digits"), Constant("mode")) is (int digits and >= 0 and <= 15, int mode and (0 or 1))
            ? (digits, mode == (int)MidpointRounding.AwayFromZero)
            : null;
    }

    private static bool IsGuard(IMethodSymbol method) =>
        method.NamespaceName() == "System" && method.Name.StartsWith("ThrowIf", StringComparison.Ordinal);

    /// <summary>Null if there is no vector form.</summary>
    private static int? CostOnDoubles(Opcode code, Expr[] arguments) => code switch
    {
        IsRealNumber => 2,
        (>= Abs and <= IsSubnormal) or Lerp or MinNumber or MaxNumber => 3,
        Sqrt or DegreesToRadians or RadiansToDegrees => 4,
        Sign or Clamp => 6,
        Pow when arguments[1] is Literal { Value: 2.0 or 3.0 or 4.0 or 0.5 or -1.0 } => 10,
        Exp or ExpM1 => 25,
        Hypot => 30,
        Log when arguments.Length == 2 => 80,
        Log or LogP1 => 35,
        SinPi or CosPi => 40,
        Log2 or Log10 or Log2P1 or Log10P1 or Sin or Cos => 45,
        Asin or Acos or Atan or Cbrt => 50,
        Sinh or Cosh or Tanh or AsinPi or AcosPi or AtanPi or Atan2Pi => 55,
        Tan or TanPi => 60,
        Atanh => 65,
        Atan2 => 70,
        Asinh or Acosh => 75,
        Pow or Exp2 or Exp10 or Exp2M1 or Exp10M1 => 100,
        _ => null,
    };

    private static int? CostOnIntegers(Opcode code) => code switch
    {
        Min or Max or IsEvenInteger or IsOddInteger or IsNegative or IsPositive => 2,
        Sign => 4,
        Abs or Clamp => 6,
        _ => null,
    };
}
