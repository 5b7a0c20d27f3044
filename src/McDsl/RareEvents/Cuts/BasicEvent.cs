using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// A basic event of a fault tree. It is a switch, which is an input with two values that is tripped at the rarer; or a
/// threshold on another input.
/// </summary>
/// <param name="Column">Its coordinate.</param>
/// <param name="Sign">The side on which its score trips it.</param>
/// <param name="Probability">That it is tripped.</param>
internal sealed record BasicEvent(int Column, double Sign, double Probability)
{
    // A value with less probability is taken never to occur.
    private const double LeastProbability = 1e-30;

    // Just on the safe side of the median, which is the edge of an input whose two values are equally likely.
    private const double RestingScore = -0.1;

    // No event is always tripped, or no cut without it would be seen. The power is bisected to this tolerance.
    private const double MostChance = 0.75;
    private const double PowerTolerance = 1e-3;

    public double LogProbability { get; } = Repeatable.Log(Probability);

    /// <summary>How far out its score trips it.</summary>
    public double Edge { get; } = StandardNormal.UpperQuantile(Probability);

    /// <summary>The inputs that have two values.</summary>
    public static List<BasicEvent> Among(InputSet inputs)
    {
        List<BasicEvent> switches = [];
        foreach (Input input in inputs.Drawn)
        {
            Distribution law = input.Source;
            if (law.IsInteger && law.HasQuantile && law.Maximum - law.Minimum == 1
                && law.TailsAt(law.Minimum) is { Lower: var low, Upper: var high }
                && Math.Min(low, high) > LeastProbability)
            {
                var first = new BasicEvent(input.FirstColumn, high <= low ? 1 : -1, Math.Min(low, high));
                switches.AddRange(Enumerable.Range(first.Column, input.Count).Select(i => first with { Column = i }));
            }
        }

        return switches;
    }

    public bool IsTrippedAt(double[] z) => Sign * z[Column] > Edge;

    /// <summary>A score at which it is clearly tripped, or clearly not.</summary>
    public double ScoreFor(bool isTripped) => Sign * (isTripped ? Edge + (1 / (1 + Edge)) : RestingScore);

    /// <summary>
    /// Chances that trip some number of switches on average. They are one power of the switches' probabilities, so cuts
    /// that are equally likely come up equally often, whatever their lengths.
    /// </summary>
    public static double[] Chances(IReadOnlyList<BasicEvent> switches, double trips)
    {
        double[] At(double power)
        {
            double[] chances = new double[Lanes.RoundUp(switches.Count)];
            for (int i = 0; i < switches.Count; i++)
            {
                chances[i] = power * switches[i].LogProbability;
            }

            Columns.Exp(chances);
            return Array.ConvertAll(chances[..switches.Count], chance => Math.Min(MostChance, chance));
        }

        (double low, double high) = (0, 1);
        while (high - low > PowerTolerance)
        {
            double middle = (low + high) / 2;
            (low, high) = At(middle).Sum() > trips ? (middle, high) : (low, middle);
        }

        return At(high);
    }

    /// <summary>The density of its score if it were tripped with another probability.</summary>
    public ProductComponent.Marginal Marginal(double chance) =>
        new(Bins.Split(Sign * Edge), Sign > 0 ? [1 - chance, chance] : [chance, 1 - chance]);
}
