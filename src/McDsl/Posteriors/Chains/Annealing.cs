using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>A step of sequential Monte Carlo, which takes a population to a higher power of some density.</summary>
internal sealed class Annealing
{
    // The usual target for the effective sample size in adaptive tempering. More takes more stages.
    private const double KeptShare = 0.5;

    // The rise is bisected in logs, to 2 %, from about the least double.
    private const double LogTolerance = 0.02;
    private const double LeastLogRise = -700;

    private readonly Population _members;
    private readonly double[] _logs;

    /// <summary>
    /// Weighs the members by the rise in the power, up to a limit, that keeps half of the live ones in effect.
    /// </summary>
    public Annealing(Population members, Func<int, double> logDensity, double most)
    {
        (_members, Weights, _logs) = (members, new double[members.Stride], new double[members.Stride]);
        double greatest = Enumerable.Range(0, members.Count).Max(logDensity);
        for (int i = 0; i < _logs.Length; i++)
        {
            _logs[i] = i < members.Count ? logDensity(i) - greatest : double.NegativeInfinity;
        }

        (double low, double high) = (LeastLogRise, Repeatable.Log(most));
        bool isLast = Weigh(most) >= KeptShare;
        while (!isLast && high - low > LogTolerance)
        {
            double middle = (low + high) / 2;
            (low, high) = Weigh(Repeatable.Exp(middle)) >= KeptShare ? (middle, high) : (low, middle);
        }

        Rise = isLast ? most : Repeatable.Exp(low);
        Kept = Weigh(Rise);
    }

    public double Rise { get; }

    /// <summary>The share of the live members that is left in effect.</summary>
    public double Kept { get; }

    /// <summary>They sum to 1.</summary>
    public double[] Weights { get; }

    /// <summary>Systematic resampling, which keeps each member within one of its expected number of copies.</summary>
    public Population Resample(double offset)
    {
        var picks = new int[_members.Count];
        int member = 0, last = Weights.AsSpan().LastIndexOfAnyExcept(0);
        double sum = Weights[0];
        for (int i = 0; i < picks.Length; i++)
        {
            while (member < last && sum <= (i + offset) / picks.Length)
            {
                sum += Weights[++member];
            }

            picks[i] = member;
        }

        return _members.Pick(picks);
    }

    private double Weigh(double rise)
    {
        Columns.Line(_logs, 0, rise, Weights);
        Columns.Exp(Weights);
        var sums = PowerSums.Of(Weights, 0);
        Columns.Line(Weights, 0, 1 / sums.First, Weights);
        return sums.First * sums.First / sums.Second / _members.Alive;
    }
}
