using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// A scale mixture of a sharp, a middle and a broad layer. A region's far side falls off more slowly than a normal
/// density that fits it, so the sharp layer alone would give the weights an infinite variance. Checkpoints hold a
/// region's variance and not its layers', so none of this may change.
/// </summary>
internal static class Layers
{
    public const int Count = 3;

    // A margin of safety on a fitted variance, since too little costs far more than too much.
    private const double Inflation = 1.5;

    public static ReadOnlySpan<double> Shares => [0.5, 0.25, 0.25];

    /// <summary>The layer that a uniform value picks.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int Of(double choice) => (choice < Shares[0] ? 0 : 1) + (choice < 1 - Shares[2] ? 0 : 1);

    /// <summary>Each layer's variance, for a region's. The broad one's is at least the standard normal's.</summary>
    public static double[] Variances(double variance)
    {
        double sharp = Math.Min(Inflation * variance, Math.Max(1, variance));
        double broad = variance > 1 ? Inflation * variance : 1;
        return [sharp, Math.Sqrt(sharp * broad), broad];
    }
}
