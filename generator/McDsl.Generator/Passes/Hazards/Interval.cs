using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Bounds on a value that is not NaN. Rounding is monotonic, so the bounds of a double operation are that operation on
/// its operands' bounds.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static readonly Interval All = new(double.NegativeInfinity, double.PositiveInfinity);

    private const double TwoTo63 = 9223372036854775808.0;

    public bool HasZero => Low <= 0 && High >= 0;

    public bool HasInfinity => double.IsInfinity(Low) || double.IsInfinity(High);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator +(Interval a, Interval b) => Spanning(a.Low + b.Low, a.High + b.High);

    public static Interval operator *(Interval a, Interval b) =>
        Spanning(a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High);

    public static Interval operator /(Interval a, Interval b) =>
        b.HasZero ? All : Spanning(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High);

    public static Interval operator |(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Max(a.High, b.High));

    /// <summary>Every value of a type.</summary>
    public static Interval Of(IrType type) => type.Kind switch
    {
        Kind.Int => new(int.MinValue, int.MaxValue),
        Kind.Long => new(-TwoTo63, TwoTo63),
        _ => All,
    };

    /// <summary>
    /// The results that surely fit an integer type. Doubles round the largest longs, so they get slack.
    /// </summary>
    public static Interval SafeIn(IrType type) => type.Kind == Kind.Long ? new(-9e18, 9e18) : Of(type);

    public static Interval Spanning(params double[] values) =>
        values.Any(double.IsNaN) ? All : new(values.Min(), values.Max());

    public bool Contains(Interval other) => Low <= other.Low && other.High <= High;

    /// <summary>
    /// What an operation gives, before any integer wraps; and whether it can make a NaN out of numbers.
    /// </summary>
    public static (Interval Range, bool MakesNaN) Apply(Opcode opcode, Interval[] operands) => (opcode, operands) switch
    {
        (Opcode.Add, [var a, var b]) => (a + b, double.IsNaN(a.High + b.Low) || double.IsNaN(a.Low + b.High)),
        (Opcode.Subtract, [var a, var b]) => Apply(Opcode.Add, [a, -b]),
        (Opcode.Multiply, [var a, var b]) => (a * b, (a.HasZero && b.HasInfinity) || (a.HasInfinity && b.HasZero)),
        (Opcode.Divide, [var a, var b]) => (a / b, (a.HasZero && b.HasZero) || (a.HasInfinity && b.HasInfinity)),
        (Opcode.Negate, [var a]) => (-a, false),
        (Opcode.Convert, [var a]) => (a, false),
        (Opcode.Abs, [var a]) => (new(Math.Max(0, Math.Max(a.Low, -a.High)), Math.Max(-a.Low, a.High)), false),
        (Opcode.Min, [var a, var b]) => (new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)), false),
        (Opcode.Max, [var a, var b]) => (new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)), false),
        (Opcode.Clamp, [_, var least, var most]) => (least | most, false),
        (Opcode.Sqrt, [var a]) => (new(0, Math.Sqrt(Math.Max(0, a.High))), a.Low < 0),
        (Opcode.Exp, _) => (new(0, double.PositiveInfinity), false),
        ( >= Opcode.Floor and <= Opcode.Round, [var a, ..]) => (new(Math.Floor(a.Low), Math.Ceiling(a.High)), false),
        (Opcode.Choice, [_, var a, var b]) => (a | b, false),
        _ => (All, true),
    };
}
