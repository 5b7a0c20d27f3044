using McDsl.Designs;
using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>The design that puts a block of <see cref="Probe"/>s through the run's laws, weights and copulas.</summary>
internal sealed class ProbePoints : Design
{
    public const int MostBases = Lanes.Granule;

    public List<Probe> Probes { get; } = [];

    public List<RareFlag> Flags { get; } = [];

    /// <summary>Lays out <see cref="Probes"/>, each followed by its mirror image if the run draws pairs.</summary>
    public void Plan(bool paired)
    {
        Structure = new(paired);
        Layout.Clear();
        Layout.Add(1, Probes.Count * Structure.Group);
    }

    protected override void Draw(Batch batch, Input input, int element, Span<double> column)
    {
        int number = input.FirstColumn + element, group = Structure.Group;
        (int flagBit, double flagLevel) = (0, 0);
        for (int i = 0; i < Flags.Count; i++)
        {
            (flagBit, flagLevel) = Flags[i].Column == number ? (1 << i, Flags[i].Level) : (flagBit, flagLevel);
        }

        Span<double> bases = stackalloc double[MostBases];
        PlaceBases(number, bases);
        int first = (int)batch.Block.FirstSample + batch.Start;
        for (int row = 0; row < column.Length; row++)
        {
            (int index, int mirror) = group == 1 ? (first + row, 0) : Math.DivRem(first + row, group);
            Probe probe = Probes[Math.Min(index, Probes.Count - 1)];
            double level = probe.Column == number ? probe.Level
                : (probe.Flags & flagBit) != 0 ? flagLevel
                : bases[probe.Base];
            column[row] = mirror == 0 ? Tails.Signed(level) : -Tails.Signed(level);
        }

        input.Source.Invert(column);
    }

    /// <summary>
    /// The median, and then the middles of equal strata in an order of the column's own. Each stride is odd, so all
    /// differ. None is far out in a tail, where one base would outweigh the rest.
    /// </summary>
    private static void PlaceBases(int column, Span<double> bases)
    {
        ulong bits = StreamKey.Mix((ulong)column + 1);
        int stride = (int)(bits >> 32) | 1, start = (int)bits;
        bases[0] = 0.5;
        for (int i = 1; i < bases.Length; i++)
        {
            bases[i] = (((start + (i * stride)) & (MostBases - 1)) + 0.5) / MostBases;
        }
    }
}
