using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// A normal law over the inputs' normal scores. Its matrices hold their lower triangle row by row, or only their
/// diagonal. The algebra is our own because its bits must be the same on every machine.
/// </summary>
internal sealed class Gaussian
{
    /// <summary>About the square of a score's rounding error.</summary>
    public const double LeastVariance = 1e-32;

    // Beyond this, a few hundred points say too little of correlations to pay for their cost.
    private const int MostCorrelated = 64;

    // A pivot below this share of its variance is rounding.
    private const double LeastPivot = 1e-14;

    private readonly double[] _covariance, _lower, _inverse;

    // Release 0.1.0 went on past a pivot that was rounding. Its checkpoints replay only with the same factors.
    private readonly bool _isFirstRelease;

    private Gaussian(double[] mean, double[] covariance, bool isFirstRelease, double[]? lower = null)
    {
        (Mean, _covariance, IsDiagonal) = (mean, covariance, covariance.Length == mean.Length);
        (_lower, _inverse) = (lower ?? new double[covariance.Length], new double[covariance.Length]);
        _isFirstRelease = isFirstRelease;

        // Fewer distinct points than dimensions have a singular covariance. Each division by a pivot that is rounding
        // would multiply the next rows' errors, until they overflowed; so the diagonal is raised until there is none.
        double ridge = 0;
        while (lower is null && !TryFactor(ridge))
        {
            ridge = Math.Max(LeastPivot, 10 * ridge);
        }

        for (int i = 0; i < mean.Length; i++)
        {
            InvertRow(i);
            LogVolume += Repeatable.Log(_lower[Place(i, i)]);
        }
    }

    public double[] Mean { get; }

    public bool IsDiagonal { get; }

    /// <summary>Half the log of the covariance's determinant.</summary>
    public double LogVolume { get; }

    /// <summary>The covariance's Cholesky factor.</summary>
    public ReadOnlySpan<double> Factor => _lower;

    public int Dimensions => Mean.Length;

    public int Parameters => Mean.Length + _covariance.Length;

    /// <summary>A covariance, with j at most i.</summary>
    public double this[int i, int j] => j < First(i) ? 0 : _covariance[Place(i, j)];

    public static Gaussian Standard(int dimensions) =>
        new(new double[dimensions], [.. Enumerable.Repeat(1.0, dimensions)], isFirstRelease: false);

    /// <summary>The law that draws and measures exactly as the one that had this <see cref="Factor"/>.</summary>
    public static Gaussian FromFactor(double[] mean, double[] lower)
    {
        if (lower.Length == mean.Length)
        {
            return new(mean, [.. lower.Select(deviation => deviation * deviation)], isFirstRelease: false, lower);
        }

        double[][] rows = [.. mean.Select((_, i) => lower.AsSpan(i * (i + 1) / 2, i + 1).ToArray())];
        double[] covariance = [.. rows.SelectMany((row, i) => rows.Take(i + 1).Select(other => Dot(other, row)))];
        return new(mean, covariance, isFirstRelease: false, lower);
    }

    /// <summary>The law of a mean and of the covariance at each i and each j up to it.</summary>
    public static Gaussian Of(double[] mean, Func<int, int, double> covariance, bool isFirstRelease = false)
    {
        bool isDiagonal = mean.Length > MostCorrelated;
        var entries = new double[isDiagonal ? mean.Length : mean.Length * (mean.Length + 1) / 2];
        for (int i = 0, place = 0; i < mean.Length; i++)
        {
            for (int j = isDiagonal ? i : 0; j <= i; j++)
            {
                entries[place++] = covariance(i, j);
            }
        }

        return new(mean, entries, isFirstRelease);
    }

    /// <summary>A law that takes this one's place, and is factored as it was.</summary>
    public Gaussian With(double[] mean, Func<int, int, double> covariance) => Of(mean, covariance, _isFirstRelease);

    /// <summary>Coordinate i of the deviation that some standard normal values stand for.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Deviation(int i, ReadOnlySpan<double> normals) => Dot(Row(_lower, i), normals[First(i)..]);

    /// <summary>The length of the deviation that one standard normal value stands for.</summary>
    public double AxisLength(int axis)
    {
        double squares = 0;
        for (int i = axis; i < Dimensions && First(i) <= axis; i++)
        {
            squares += _lower[Place(i, axis)] * _lower[Place(i, axis)];
        }

        return Math.Sqrt(squares);
    }

    /// <summary>The mean square of another law's deviations, in this one's units: 1 if the two are alike.</summary>
    public double SizeOf(Gaussian other)
    {
        double sum = 0;
        for (int i = 0; i < Dimensions; i++)
        {
            for (int k = 0; k < (other.IsDiagonal && IsDiagonal ? 1 : i + 1); k++)
            {
                double entry = 0;
                for (int j = Math.Max(First(i), i - k); j <= i && other.First(j) <= i - k; j++)
                {
                    entry += _inverse[Place(i, j)] * other._lower[other.Place(j, i - k)];
                }

                sum += entry * entry;
            }
        }

        return sum / Dimensions;
    }

    /// <summary>
    /// Another law's covariance in this one's units, and a row for the deviation that each unit stands for.
    /// </summary>
    public (double[][] Covariance, double[][] Axes) Whiten(Gaussian other)
    {
        double[][] Square(Func<int, int, double> entry) =>
            [.. Mean.Select((_, i) => Mean.Select((_, j) => entry(i, j)).ToArray())];
        double[][] whole = Square((i, j) => other[Math.Max(i, j), Math.Min(i, j)]);
        double[][] half = Square((i, j) => Dot(Row(_inverse, i), whole[j].AsSpan(First(i))));
        return (
            Square((i, j) => Dot(Row(_inverse, Math.Min(i, j)), half[Math.Max(i, j)].AsSpan(First(Math.Min(i, j))))),
            Square((axis, i) => axis > i || axis < First(i) ? 0 : _lower[Place(i, axis)]));
    }

    /// <summary>Writes the squared Mahalanobis distance of each point, in whole vectors.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Distances(Population points, Span<double> distances)
    {
        ref double scores = ref MemoryMarshal.GetArrayDataReference(points.Data);
        (double[] mean, nint stride) = (Mean, points.Stride);
        for (int row = 0; row < points.Rows; row += Vector<double>.Count)
        {
            Vector<double> squares = default;
            ref double factor = ref MemoryMarshal.GetArrayDataReference(_inverse);
            for (int i = 0; i < mean.Length; i++)
            {
                Vector<double> white = default;
                for (int j = First(i); j <= i; j++, factor = ref Unsafe.Add(ref factor, 1))
                {
                    Vector<double> score = Vector.LoadUnsafe(ref scores, (nuint)((j * stride) + row));
                    white += (score - Vector.Create(mean[j])) * factor;
                }

                squares += white * white;
            }

            squares.CopyTo(distances[row..]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    private int First(int i) => IsDiagonal ? i : 0;

    [MethodImpl(Lanes.Inline)]
    private int Place(int i, int j) => IsDiagonal ? i : (i * (i + 1) / 2) + j;

    [MethodImpl(Lanes.Inline)]
    private Span<double> Row(double[] matrix, int i) => matrix.AsSpan(Place(i, First(i)), i - First(i) + 1);

    /// <summary>Factors the covariance with a share added to its diagonal, unless a pivot is rounding.</summary>
    private bool TryFactor(double ridge)
    {
        for (int i = 0; i < Dimensions; i++)
        {
            Span<double> row = Row(_lower, i);
            for (int j = First(i); j < i; j++)
            {
                row[j] = (this[i, j] - Dot(row[..j], Row(_lower, j))) / _lower[Place(j, j)];
            }

            double pivot = (this[i, i] * (1 + ridge)) - Dot(row[..^1], row), least = LeastPivot * this[i, i];
            if (pivot < least / 2 && ridge < 1 && !_isFirstRelease)
            {
                return false;
            }

            row[^1] = Math.Sqrt(Math.Max(pivot, Math.Max(least, LeastVariance)));
        }

        return true;
    }

    private void InvertRow(int i)
    {
        Span<double> row = Row(_lower, i);
        for (int j = First(i); j <= i; j++)
        {
            double sum = j == i ? 1 : 0;
            for (int k = j; k < i; k++)
            {
                sum -= row[k] * _inverse[Place(k, j)];
            }

            _inverse[Place(i, j)] = sum / row[^1];
        }
    }
}
