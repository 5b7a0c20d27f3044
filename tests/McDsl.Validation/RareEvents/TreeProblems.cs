using static System.Math;
using static McDsl.Validation.Exact;

namespace McDsl.Validation;

/// <summary>Fault trees, whose basic events are Bernoulli inputs, thresholds, or both.</summary>
[MonteCarlo, AutoBias]
internal sealed partial class TreeProblems
{
    [Bernoulli(1e-3, Count = 60)] public bool[] Pumps { get; set; }
    [Bernoulli(1e-5, Count = 40)] public bool[] Pipes { get; set; }
    [Bernoulli(1e-4, Count = 12)] public bool[] Valves { get; set; }
    [Bernoulli(0.9999)] public bool HasPower { get; set; }
    [Bernoulli(0.3, Count = 14)] public bool[] Guards { get; set; }
    [Exponential(1e-4, Count = 12)] public double[] Lives { get; set; }
    [Normal(0, 1)] public double X { get; set; }
    [Normal(0, 1)] public double Y { get; set; }

    public static Problem[] All()
    {
        var model = new TreeProblems();

        // Where cuts share an input, their overlap is below 1e-4 of their sum, and is left out.
        double life = 1 - Exp(-1e-4);
        return
        [
            new("Trains", 60, AnyOf(5, Pow(AnyOf(3, 1e-3), 4)), model.ProbabilityOfTrains),
            new("Headers", 40, Any(Pow(AnyOf(10, 1e-5), 2), AnyOf(2, Pow(AnyOf(5, 1e-5), 2))),
                model.ProbabilityOfHeaders),
            new("Blackout", 13, 1e-4 * AnyOf(3, 1e-16), model.ProbabilityOfBlackout),
            new("FourOf12", 12, AtLeast(4, 12, 1e-4), model.ProbabilityOfFourValves),
            new("ThreeOf40", 40, AtLeast(3, 40, 1e-5), model.ProbabilityOfThreePipes),
            new("LongCut", 26, Any(AnyOf(4, 1e-12), 1e-4 * Pow(0.3, 14)), model.ProbabilityOfLongCut),
            new("Lifetimes", 12, AnyOf(4, Pow(life, 3)), model.ProbabilityOfLifetimes),
            new("LifeTrains", 12, Pow(AnyOf(3, life), 4), model.ProbabilityOfLifeTrains),
            new("Demands", 14, 1e-12 * (Tail(0) + Tail(1) + Tail(2) + 1), model.ProbabilityOfDemands),
            new("Hybrid", 14, Any(AnyOf(4, 1e-12), Tail(7), 1e-8 * Tail(3.5)), model.ProbabilityOfHybrid),
            new("SumInACut", 14, Any(1e-8 * Tail(4 / Sqrt(2)), 1e-12), model.ProbabilityOfSumInACut),
            new("Losses", 12, 1e-8 + (2 * 1e4 * 1e-12), model.MeanOfLoss),
        ];
    }

    [Probability]
    public bool Trains()
    {
        for (int system = 0; system < 60; system += 12)
        {
            if (AnyIn(Pumps, system, 3) && AnyIn(Pumps, system + 3, 3) && AnyIn(Pumps, system + 6, 3)
                && (Pumps[system + 9] || Pumps[system + 10] || Pumps[system + 11]))
            {
                return true;
            }
        }

        return false;
    }

    [Probability]
    public bool Headers() => (AnyIn(Pipes, 0, 10) && AnyIn(Pipes, 10, 10))
        || (AnyIn(Pipes, 20, 5) && AnyIn(Pipes, 25, 5))
        || (AnyIn(Pipes, 30, 5) && (Pipes[35] || AnyIn(Pipes, 36, 4)));

    [Probability] public bool Blackout() => !HasPower && AnyGroup(4);

    [Probability] public bool FourValves() => CountOf(Valves) >= 4;

    [Probability] public bool ThreePipes() => CountOf(Pipes) >= 3;

    [Probability] public bool LongCut() => AnyGroup(3) || (Valves[0] && CountOf(Guards) >= 14);

    [Probability]
    public bool Lifetimes()
    {
        bool hasFailed = false;
        for (int i = 0; i < Lives.Length; i += 3)
        {
            hasFailed |= Lives[i] < 1 && Lives[i + 1] < 1 && Lives[i + 2] < 1;
        }

        return hasFailed;
    }

    [Probability]
    public bool LifeTrains()
    {
        double longest = 0;
        for (int i = 0; i < Lives.Length; i += 3)
        {
            longest = Max(longest, Min(Lives[i], Min(Lives[i + 1], Lives[i + 2])));
        }

        return longest < 1;
    }

    [Probability]
    public bool Demands() => (Triple(0) && X > 0) || (Triple(3) && X > 1) || (Triple(6) && Y > 2) || Triple(9);

    [Probability] public bool Hybrid() => AnyGroup(3) || X > 7 || (Valves[0] && Valves[3] && Y > 3.5);

    [Probability] public bool SumInACut() => (Valves[0] && Valves[1] && X + Y > 4) || Triple(3);

    [Mean] public double Loss() => (Valves[0] && Valves[1] ? 1 : 0) + (Triple(3) ? 1e4 : 0) + (Triple(6) ? 1e4 : 0);

    private static bool AnyIn(bool[] events, int first, int count) => events.AsSpan(first, count).Contains(true);

    private static int CountOf(ReadOnlySpan<bool> events) => events.Count(true);

    private bool Triple(int first) => Valves[first] && Valves[first + 1] && Valves[first + 2];

    private bool AnyGroup(int size) => Valves.Chunk(size).Any(group => !group.Contains(false));
}
