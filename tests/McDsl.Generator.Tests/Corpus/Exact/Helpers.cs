public static class Formulas
{
    private static readonly double[] Series = [1, 0.5, 0.25];

    public static double Squared(this double x) => x * x;

    public static double Polynomial(double x) => Series[0] + x * (Series[1] + x * Series[2]);

    extension(double x)
    {
        public double Cubed => x * x * x;
    }
}

public class Section(double width)
{
    private readonly double _depth = 0.3;

    public double Area => width * _depth;

    public double this[int face] => face == 0 ? width : _depth;

    public double Stress(double force) => force / Area;
}

public readonly record struct Spring(double Stiffness)
{
    public double Force(double stretch) => Stiffness * stretch;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Helpers
{
    private double _load;

    [Cauchy(0, 2)] public double X, Y;
    [DiscreteUniform(0, 3)] public int K;
    [Normal(5, 1)] public double Load { get => _load; set => _load = value; }
    public double Gain { get => field * 2; init; } = 1.5;
    public Section Section { get; init; } = new(0.2);
    public Spring Spring { get; init; } = new(40);

    private double Sum => X + Y;

    private double Positive
    {
        get
        {
            if (Sum < 0) return 0;
            return Sum;
        }
    }

    [Mean] public double Properties() => Sum * Positive + Gain + Load * _load;
    [Mean] public double Overloads() => Scale(X) + Scale(K) + Scale(Y, by: Gain) + Scale(by: X, value: 2);
    [Mean] public double OtherClasses() => X.Squared() + Formulas.Polynomial(Y) + Y.Cubed;
    [Mean] public double OtherObjects() => Section.Stress(X) + Spring.Force(Y) + Section[K];
    [Mean] public double OtherOutputs() => Properties() - (Overloads() > 0 ? OtherClasses() : 0);
    [Mean] public double GuardedHelper() => K > 0 ? Share(12) : Share(0, 1);
    [Mean] public double TupleFields() => Split(X).Whole * Split(Y).Item2 + Math.DivRem(K, 2).Remainder;

    [Mean]
    public double LocalFunctions()
    {
        double total = 0, scale = Y;
        void Add(double term)
        {
            if (term < 0) return;
            total += Scaled(term);
        }

        double Scaled(double term) => term * scale++;
        static double Twice(double value) => 2 * value;
        Add(X);
        if (K > 1) Add(Twice(Y));
        return total + scale;
    }

    [Mean]
    public double References()
    {
        double low = X, high = Y;
        Order(ref low, ref high);
        Check(K);
        return TryRoot(in low, out double root) ? root + high : high;
    }

    [Mean]
    public double Tuples()
    {
        var (whole, part) = Split(X);
        (double Low, double High) range = K > 1 ? (X, Y) : (0, 1);
        if (part > 0.5) range = Widen(range, K);
        range.Low -= 1;
        return whole + part * range.High - range.Low;
    }

    private static (double Whole, double Part) Split(double value)
    {
        if (value < 0) return (0, 0);
        return (Math.Floor(value), value - Math.Floor(value));
    }

    private static (double, double) Widen((double Low, double High) range, int by) => (range.High - by, range.Low + by);

    private static double Scale(double value, double by = 3) => value * by;

    private static int Scale(int value) => value * 5;

    private int Share(int total, int extra = 0) => total / (K + extra);

    private static void Check(int count)
    {
        if (count == 3) throw new ArgumentException("Too many.", nameof(count));
    }

    private static void Order(ref double a, ref double b)
    {
        if (a > b) (a, b) = (b, a);
    }

    private static bool TryRoot(in double value, out double root)
    {
        root = 0;
        if (value < 0) return false;
        root = Math.Sqrt(value);
        return true;
    }
}

public abstract class Structure(double span)
{
    private readonly double _factor = 1.35;

    [Normal(10, 2)] private double Dead { get; set; }
    [Normal(5, 2)] protected double Live { get; set; }

    [Mean] public double Moment() => Load() * span * span / Divisor;

    protected abstract double Divisor { get; }

    protected virtual double Load() => _factor * Dead + Live;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Cantilever() : Structure(4)
{
    [Uniform(0, 1)] public double Snow { get; init; }

    protected override double Divisor => 2;

    protected override double Load() => base.Load() + Snow;
}

public sealed class Bar
{
    public double Area { get => field switch { > 0 => field, _ => 1 }; init; } = 2;
}

// What generated code derives from these is not itself C# that means the same.
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Spellings
{
    [Normal(0, 1)] private double _10y = 0;
    public Bar Bar { get; } = new();

    [Mean] public double BackingField() => _10y / Bar.Area;

    [Mean]
    public double DigitsAfterUnderscores()
    {
        double[] _3m = [1, 2];
        return (float)_10y + _3m[1];
    }

    [Mean]
    public double ComparisonsLikeTypeArguments()
    {
        double total = 0;
        for (int i = 0, j = 2; i < 3; i++)
        {
            for (double t = 0; t < 2; t++) total += _10y * Pick(i < j, t > i);
        }

        return total;
    }

    private static double Pick(bool first, bool second) => first ? 1 : second ? 2 : 3;
}
