using MathNet.Numerics.Distributions;

namespace McDsl.Validation.Posteriors;

/// <summary>
/// Judges the coverage of some 95 % intervals. It must be from 93 to 97 %, unless there are so few runs that chance
/// alone would take one of the study's many figures outside that.
/// </summary>
/// <param name="figures">How many figures the study judges.</param>
internal sealed class CoverageRule(int figures)
{
    private const double MissRate = 0.05;
    private const double LeastMissRate = 0.03;
    private const double MostMissRate = 0.07;

    // How often a study of exact intervals may fail, which Bonferroni's rule shares among its figures' two sides.
    private const double FalseAlarms = 0.01;

    /// <summary>
    /// A regular case must reach its level, and seldom warn. Any other may miss, but seldom unwarned.
    /// </summary>
    public bool Holds(IReadOnlyCollection<Trial> trials, int runsEach, bool isRegular)
    {
        int runs = trials.Count * runsEach;
        int Count(Func<Trial, double> percentage) => (int)Math.Round(trials.Sum(percentage) * runsEach / 100);
        int misses = Count(trial => 100 - trial.Coverage);
        return isRegular
            ? !AreTooMany(misses, runs) && !AreTooFew(misses, runs) && !AreTooMany(Count(trial => trial.Warned), runs)
            : !AreTooMany(Count(trial => trial.SilentMisses), runs);
    }

    private bool AreTooMany(int count, int runs) =>
        count > MostMissRate * runs && 1 - Binomial.CDF(MissRate, runs, count - 1) < FalseAlarms / 2 / figures;

    private bool AreTooFew(int count, int runs) =>
        count < LeastMissRate * runs && Binomial.CDF(MissRate, runs, count) < FalseAlarms / 2 / figures;
}
