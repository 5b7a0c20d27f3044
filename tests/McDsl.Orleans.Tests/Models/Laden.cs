using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace McDsl.Tests;

internal enum Grade : byte
{
    Low,
    High = 7,
}

internal interface IShape
{
    double Area { get; }
}

internal sealed record Circle(double Radius) : IShape
{
    public double Area => Math.PI * Radius * Radius;
}

internal sealed class Material(double strength)
{
    public static readonly Material Steel = new(350), Oak = new(40);

    public double Strength => strength;
}

internal sealed class Node(double weight)
{
    public double Weight => weight;

    public Node Next { get; set; }
}

internal sealed class Rates : Dictionary<string, double>
{
    public double Fallback { get; init; }
}

internal abstract class LadenBase(double inherited)
{
    private readonly double _hidden = inherited;

    protected double Hidden => _hidden;
}

/// <summary>Holds every kind of value that travels, and has no constructor that a silo could call.</summary>
[MonteCarlo]
internal sealed partial class Laden(double captured, int seed) : LadenBase(captured + 1)
{
    private readonly Lock _gate = new();
    private readonly long _private = seed;

    public required string Name { get; init; }
    public Grade Grade { get; init; }
    public decimal Price { get; init; }
    public double? Optional { get; init; }
    public (int Count, string Unit) Pair { get; init; }
    public TimeSpan Span { get; init; }
    public Complex Phase { get; init; }
    public BigInteger Big { get; init; }
    public double[,] Grid { get; init; }
    public Circle[,] Circles { get; init; }
    public int[][] Jagged { get; init; }
    public Vector3[] Points { get; init; }
    public List<IShape> Shapes { get; init; }
    public IReadOnlyList<double> Listed { get; init; }
    public ImmutableArray<double> Fixed { get; init; }
    public ReadOnlyMemory<double> Memory { get; init; }
    public Dictionary<string, double> Caseless { get; init; }
    public Dictionary<Circle, List<double>> ByRecord { get; init; }
    public SortedDictionary<int, double> Sorted { get; init; }
    public ConcurrentDictionary<string, double> Concurrent { get; init; }
    public FrozenDictionary<string, Circle> Frozen { get; init; }
    public ImmutableDictionary<Grade, double> Immutable { get; init; }
    public HashSet<string> Tags { get; init; }
    public Rates Rates { get; init; }
    public Node Ring { get; init; }
    public Node Entry { get; init; }
    public Material Material { get; init; }
    public Matrix<double> Matrix { get; init; }
    public Lazy<double> Lazy { get; init; }
    public object Boxed { get; init; }
    public Distribution Law { get; init; }
    public MathNet.Numerics.Distributions.IContinuousDistribution Foreign { get; init; }

    [Distribution(nameof(Law))] public double X { get; set; }
    [Distribution(nameof(Foreign))] public double Y { get; set; }

    public static Laden Full()
    {
        Node first = new(0.5), last = first;
        for (int i = 0; i < 20_000; i++)
        {
            last = last.Next = new(i);
        }

        last.Next = first;
        return new(1.25, 3)
        {
            Name = "σ\ud800",
            Grade = Grade.High,
            Price = 1.10m,
            Optional = -0.5,
            Pair = (4, "kN"),
            Span = TimeSpan.FromHours(1.5),
            Phase = new(3, 4),
            Big = BigInteger.Pow(10, 30),
            Grid = new double[,] { { 1, 2, 3 }, { 4, 5, 6 } },
            Circles = new Circle[,] { { new(1), null, new(3) }, { new(4), new(5), null } },
            Jagged = [[1], null, [2, 3]],
            Points = [new(1, 2, 3)],
            Shapes = [new Circle(2)],
            Listed = [0.25, 0.75],
            Fixed = [9, 8],
            Memory = new double[] { 1, 2, 3 }.AsMemory(1),
            Caseless = new(StringComparer.OrdinalIgnoreCase) { ["Dead"] = 1e16, ["Live"] = 1, ["Wind"] = -1e16 },
            ByRecord = new() { [new(1)] = [6] },
            Sorted = new() { [2] = 20, [1] = 10 },
            Concurrent = new() { ["a"] = 0.125 },
            Frozen = new Dictionary<string, Circle> { ["b"] = new(0.3) }.ToFrozenDictionary(),
            Immutable = ImmutableDictionary<Grade, double>.Empty.Add(Grade.High, 11),
            Tags = ["wet"],
            Rates = new Rates { Fallback = 0.07 }.With("euro", 0.02),
            Ring = first,
            Entry = last,
            Material = Material.Oak,
            Matrix = Matrix<double>.Build.Dense(2, 2, (row, column) => row + (2 * column)),
            Lazy = new(13.0),
            Boxed = 17,
            Law = Distribution.Mixture((0.3, Distribution.Gamma(2, 1).Truncate(1, 5)), (0.7, Distribution.Poisson(4))),
            Foreign = new MathNet.Numerics.Distributions.Weibull(2, 3),
        };
    }

    [Mean]
    public double Total()
    {
        lock (_gate)
        {
            return X + Y + captured + Hidden + _private + Name[1] + (int)Grade + (double)Price + Optional.Value
                + Pair.Count + Pair.Unit.Length + Span.TotalHours + Phase.Magnitude + BigInteger.Log10(Big)
                + Grid[1, 0] + Circles[1, 0].Area + Jagged[2][1] + Points[0].Z + Shapes[0].Area + Listed[1] + Fixed[1]
                + Memory.Span[0] + Caseless["LIVE"] + Caseless.Values.Sum() + ByRecord[new(1)][0]
                + Sorted.First().Value + Concurrent["a"] + Frozen["b"].Radius + Immutable[Grade]
                + (Tags.Contains("wet") ? 1 : 0) + Rates["euro"] + Rates.Fallback
                + Entry.Weight + (Entry.Next == Ring ? 1 : 0) + (Material == Material.Oak ? 1 : 0) + Material.Strength
                + Matrix[1, 1] + Matrix.Determinant() + Lazy.Value + (int)Boxed;
        }
    }
}

internal static class RatesExtensions
{
    public static Rates With(this Rates rates, string name, double rate)
    {
        rates[name] = rate;
        return rates;
    }
}
