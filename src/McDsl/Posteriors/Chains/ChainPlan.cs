using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Posteriors;

/// <summary>The sizes of a run of chains. They depend on the options alone, never on the machine.</summary>
/// <param name="Budget">The most evaluations.</param>
/// <param name="Expected">The evaluations that warm-up is sized for.</param>
/// <param name="Particles">The number of chains in warm-up.</param>
/// <param name="Chains">The number that go on after it.</param>
internal readonly record struct ChainPlan(long Budget, long Expected, int Particles, int Chains)
{
    private const int MostScores = 1 << 16;
    private const int LeastStepsPerChain = 16;

    // Warm-up holds at least so many populations at once: remembered and pooled ones, and those in a pass's summaries.
    private const int LiveCopies = 16;

    // A default run's evaluations, and the most that warm-up is sized for.
    private const long UsualBudget = 100_000;
    private const long MostExpected = 1_000_000;

    // Evaluations for each particle and root of the dimension, or the second while that leaves under the usual number
    // of particles. More particles fit better, but each takes fewer steps. Tuned: with 64, a banana's tips were often
    // missed.
    private const int EvaluationsPerParticle = 90;
    private const int TightEvaluationsPerParticle = 50;
    private const int UsualParticles = 128;

    /// <exception cref="ArgumentException">The budget or the memory is too small.</exception>
    public static ChainPlan Of(in DesignRequest request)
    {
        // A run that may stop early is sized as a default one, and warms up for longer only if it must.
        long likely = request.MayStopEarly ? Math.Min(request.Budget, UsualBudget) : request.Budget;
        long expected = Math.Min(likely, MostExpected);
        int dimensions = request.Inputs.Columns, asked = request.Method.Replicates;
        if (request.Budget < (long)LeastStepsPerChain * asked)
        {
            throw request.TooFewSamples(Invariant($"[Metropolis] with {asked} chains"), LeastStepsPerChain * asked);
        }

        // Annealing takes stages in proportion to the root of the dimension, and a covariance needs several points
        // each.
        double stages = Math.Sqrt(dimensions);
        double particles = Math.Max(
            expected / (EvaluationsPerParticle * stages),
            Math.Min(UsualParticles, expected / (TightEvaluationsPerParticle * stages)));
        particles = Math.Max(particles, Math.Min(16 * dimensions, expected / 300));
        particles = Math.Min(Math.Max(Math.Min(particles, MostScores / dimensions), 32), expected / 24);
        int chains = asked > 0
            ? asked
            : PowerOfTwo(Math.Min(Math.Clamp(Math.Sqrt(likely) / 4, 16, 512), expected / 24));
        int least = (int)BitOperations.RoundUpToPowerOf2((uint)chains);
        int population = Math.Max(Round(Math.Min(particles, Limits.MostChains)), least);
        double bytes = (double)sizeof(double) * LiveCopies * population * dimensions;
        MemoryLimit.Require(request.Inputs, "[Metropolis]", bytes);
        return new(request.Budget, expected, population, chains);
    }

    /// <summary>Rounds a number of chains down to one that fills whole vectors.</summary>
    public static int Round(double chains) => chains < 128 ? PowerOfTwo(chains) : (int)chains & -128;

    /// <summary>Rounds a number of chains up, by under 1 / 16, to one that divides into large groups.</summary>
    public static int RoundUp(int chains)
    {
        int unit = Math.Min(PowerOfTwo(chains / 16), 2 * Lanes.Granule);
        return (chains + unit - 1) & -unit;
    }

    /// <summary>
    /// How many of some chains step together. There are at least 8 such groups, for threads to share; more lanes than
    /// one vector's come only with 16.
    /// </summary>
    public static int LanesFor(int chains)
    {
        int lanes = Math.Clamp(Math.Max(Math.Min(chains / 8, Lanes.Count), chains / 16), 1, 2 * Lanes.Granule);
        while (chains % lanes != 0)
        {
            lanes--;
        }

        return lanes;
    }

    private static int PowerOfTwo(double most) => 1 << BitOperations.Log2((uint)Math.Max(1, most));
}
