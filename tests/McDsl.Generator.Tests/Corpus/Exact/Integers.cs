[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Integers
{
    [Cauchy(0, 5)] public double X, Y;
    [DiscreteUniform(-4, 4)] public int K;
    [Poisson(3)] public long N;
    public int Step { get; init; } = 3;

    private int I => unchecked((int)X);
    private int J => unchecked((int)Y);
    private long L => unchecked((long)X);

    [Mean] public int SaturatingCast() => (int)X;
    [Mean] public long SaturatingLongCast() => (long)X;
    [Mean] public int Narrowing() => (int)L;
    [Mean] public double NarrowTypes() => (byte)I + (short)X + (uint)Y + (float)X;
    [Mean] public int Wrapping() => I * J + I - -J;
    [Mean] public int Checked() => checked(I + K) + checked((int)Y);
    [Mean] public int NestedContexts() => checked(K + unchecked(I * 65537) / 2);
    [Mean] public int NestedScalarContexts() => K + checked(1 + unchecked(Step * int.MaxValue) / 2);
    [Mean] public int Quotients() => I / K;
    [Mean] public int RemaindersOfNegatives() => I % K + K % 3 + K % -Step;
    [Mean] public double Halves() => K / 2 + K / 2.0;
    [Mean] public int GuardedDivision() => K != 0 && K != -1 && I / K > 1 ? I % K : K == 0 ? 0 : 100 / K;
    [Mean] public int Bits() => (I & 255) | (~J ^ K);
    [Mean] public int Shifts() => (I << 3) ^ (I >> Step) ^ (J >>> 5) ^ (K << 33);
    [Mean] public int ShiftsByLane() => (1 << K) ^ (I >> K);
    [Mean] public long Longs() => L * N + (L >> 3) - (N << 40) + K;
    [Mean] public long LongDivision() => L / 7 + N % 2 + L % (N + 1);
    [Mean] public int Functions() => Math.Abs(I) / 4 + Math.Min(K, 2) + int.Max(K, -1) + Math.Sign(J);
    [Mean] public long LongFunctions() => Math.Abs(L) / 2 + Math.Clamp(N, 1, 4) + Math.Sign(L);
    [Mean] public int Clamped() => Math.Clamp((int)Math.Floor(X), 0, Step);
    [Probability] public bool Parity() => int.IsEvenInteger(K) == (N % 2 == 1) || I < N;

    [Mean]
    public int Counters()
    {
        int a = K, b = a++ + ++a;
        a *= b--;
        a <<= 1;
        a |= 1;
        (int quotient, int remainder) = Math.DivRem(a, Step);
        return quotient * 10 + remainder - b;
    }
}

[Flags]
public enum Supports { None = 0, Left = 1, Right = 2 }

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Enums
{
    [Categorical(1, 1, 1, 1)] public int Case;
    public Supports Fixed { get; init; } = Supports.Left;

    private Supports Actual => Case > 2 ? Fixed : (Supports)Case;

    [Mean] public double Switched() => Actual switch { Supports.None => 1, Supports.Left => 2.5, _ => (int)Actual };
    [Probability] public bool Masked() => (Actual & Supports.Right) != 0 || Actual == (Fixed | Supports.Right);
    [Probability] public bool Flagged() => Actual.HasFlag(Supports.Left) && Fixed.HasFlag(Supports.Left);
}
