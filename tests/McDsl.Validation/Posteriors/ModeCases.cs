namespace McDsl.Validation.Posteriors;

/// <summary>
/// A likelihood that is a mixture of normal laws, in inputs that share one prior. The output is the first input.
/// </summary>
[MonteCarlo, Metropolis]
internal abstract partial class ModeCase : PosteriorCase
{
    private readonly Mode[] _modes;
    private readonly double[] _centres, _logHeights, _precisions;
    private readonly double _priorDeviation;

    /// <param name="count">The number of inputs.</param>
    /// <param name="reach">The bound of a uniform prior about 0, or the deviation of a normal one.</param>
    /// <param name="isNormal">Whether the prior is normal.</param>
    /// <param name="modes">Far within a uniform prior.</param>
    protected ModeCase(int count, double reach, bool isNormal, params Mode[] modes)
    {
        (Count, _modes, _priorDeviation) = (count, modes, isNormal ? reach : 1e9);
        Prior = isNormal ? Distribution.Normal(0, reach) : Distribution.Uniform(-reach, reach);
        _centres = [.. modes.SelectMany(mode => Enumerable.Range(0, count).Select(mode.Centre))];
        _logHeights = [.. modes.Select(mode => Math.Log(mode.Share) - (count * Math.Log(mode.Width)))];
        _precisions = [.. modes.Select(mode => 1 / Square(mode.Width))];
    }

    public int Count { get; }

    public Distribution Prior { get; }

    [Distribution(nameof(Prior), Count = nameof(Count))] public double[] X { get; set; }

    public override bool IsRegular => false;

    public override Distribution Exact => Distribution.Mixture(
        [.. _modes.Select(mode => (Evidence(mode), Updated(_priorDeviation, mode.Centre(0), mode.Width)))]);

    public override double LogLikelihood()
    {
        double total = -1e300;
        for (int k = 0; k < _logHeights.Length; k++)
        {
            double squares = 0;
            for (int i = 0; i < X.Length; i++)
            {
                squares += Square(X[i] - _centres[(k * X.Length) + i]);
            }

            total = LogSum(total, _logHeights[k] - (0.5 * squares * _precisions[k]));
        }

        return total;
    }

    public override double Y() => X[0];

    /// <summary>A centre with no pattern, so that no line or mirror image leads to it.</summary>
    protected static Func<int, double> Scattered(double reach, int key) =>
        i => reach * Math.Sin((key * key * 1.7) + ((i + 1.0) * (i + key) * 2.399963));

    /// <summary>A mode's mass under the prior, up to a factor that all share.</summary>
    private double Evidence(Mode mode)
    {
        double variance = Square(_priorDeviation) + Square(mode.Width);
        double squares = Enumerable.Range(0, Count).Sum(i => Square(mode.Centre(i)));
        return mode.Share * Math.Exp(-0.5 * squares / variance)
            * Math.Pow(Square(_priorDeviation) / variance, Count / 2.0);
    }

    internal sealed record Mode(double Share, Func<int, double> Centre, double Width);
}

/// <summary>Two modes of Student's law with 5 degrees of freedom, whose curvature says little of their width.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class HeavyModesChains : PosteriorCase
{
    [Uniform(-100, 100, Count = 12)] public double[] X { get; set; }

    public override bool IsRegular => false;

    public override Distribution Exact =>
        Distribution.Mixture((0.2, Distribution.StudentT(-30, 0.1, 5)), (0.8, Distribution.StudentT(10, 0.1, 5)));

    public override double LogLikelihood()
    {
        (double left, double right) = (0, 0);
        for (int i = 0; i < X.Length; i++)
        {
            left += Square((X[i] + 30 - (5 * i)) / 0.1);
            right += Square((X[i] - 10) / 0.1);
        }

        return LogSum(Math.Log(0.2) - (8.5 * Math.Log(5 + left)), Math.Log(0.8) - (8.5 * Math.Log(5 + right)));
    }

    public override double Y() => X[0];
}

/// <summary>Annealing keeps one of these two by chance.</summary>
[MonteCarlo]
internal sealed partial class Mirrored24Chains()
    : ModeCase(24, 2, isNormal: false, new(0.1, _ => 0.5, 0.1), new(0.9, _ => -0.5, 0.1));

[MonteCarlo]
internal sealed partial class Scattered16Chains()
    : ModeCase(16, 1, isNormal: true, new(0.02, Scattered(1, 1), 0.05), new(0.98, Scattered(1, 2), 0.06));

[MonteCarlo]
internal sealed partial class Scattered40Chains()
    : ModeCase(40, 2, isNormal: false, new(0.3, Scattered(0.8, 1), 0.1), new(0.7, Scattered(0.8, 2), 0.1));

[MonteCarlo]
internal sealed partial class ThreeModesChains() : ModeCase(
    12,
    5,
    isNormal: false,
    new(0.2, Scattered(3, 1), 0.1),
    new(0.5, Scattered(3, 2), 0.08),
    new(0.3, Scattered(3, 3), 0.15));

/// <summary>The modes lie close together in a prior that is far too wide.</summary>
[MonteCarlo]
internal sealed partial class CloseModesChains()
    : ModeCase(8, 1000, isNormal: false, new(0.5, Scattered(3, 1), 0.2), new(0.5, Scattered(3, 2), 0.12));

/// <summary>A spike on top of a mode that is twenty times wider.</summary>
[MonteCarlo]
internal sealed partial class SpikeChains()
    : ModeCase(6, 10, isNormal: false, new(0.5, _ => 1, 1), new(0.5, _ => 1.05, 0.05));

[MonteCarlo]
internal sealed partial class HiddenScatteredChains()
    : ModeCase(5, 20, isNormal: false, new(0.3, Scattered(9, 1), 0.2), new(0.7, Scattered(9, 2), 0.08));

[MonteCarlo]
internal sealed partial class HiddenTenChains()
    : ModeCase(10, 20, isNormal: false, new(0.3, _ => -5, 0.2), new(0.7, _ => 5, 0.08));

[MonteCarlo]
internal sealed partial class HiddenScatteredTenChains()
    : ModeCase(10, 20, isNormal: false, new(0.3, Scattered(9, 1), 0.2), new(0.7, Scattered(9, 2), 0.1));

/// <summary>Neighbours have the correlation 0.9 in one mode and −0.9 in the other.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class CrossedModesChains : PosteriorCase
{
    [Uniform(-5, 5, Count = 16)] public double[] X { get; set; }

    public override bool IsRegular => false;

    public override Distribution Exact =>
        Distribution.Mixture((0.2, Distribution.Normal(1, 0.1)), (0.8, Distribution.Normal(-1.5, 0.1)));

    public override double LogLikelihood() =>
        LogSum(Math.Log(0.2) + LogMode(1, -2, 0.9), Math.Log(0.8) + LogMode(-1.5, -1.5, -0.9));

    public override double Y() => X[0];

    private double LogMode(double even, double odd, double correlation)
    {
        double sum = 0, before = 0;
        for (int i = 0; i < X.Length; i++)
        {
            double score = (X[i] - (i % 2 == 0 ? even : odd)) / 0.1;
            sum += i == 0 ? score * score : Square(score - (correlation * before)) / 0.19;
            before = score;
        }

        return -0.5 * sum;
    }
}
