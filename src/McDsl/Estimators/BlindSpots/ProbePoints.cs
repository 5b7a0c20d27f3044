using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Designs;
using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>The design that puts a block of <see cref="Probe"/>s through the run's laws, weights and copulas.</summary>
internal sealed class ProbePoints : Design
{
    public const int MostBases = Lanes.Granule;

    // For each row, which of a column's base values it has. The mirror images follow the bases.
    private readonly List<byte> _bases = [];

    // For each column, the probes that move it.
    private readonly List<(int First, int End)> _moved = [];

    /// <summary>Those that move one column must be together.</summary>
    public List<Probe> Probes { get; } = [];

    public List<RareFlag> Flags { get; } = [];

    /// <summary>Lays out <see cref="Probes"/>, each followed by its mirror image if the run draws pairs.</summary>
    [MethodImpl(Lanes.EachBlock)]
    public void Plan(bool paired, int columns)
    {
        Structure = new(paired);
        int group = Structure.Group;
        Layout.Clear();
        Layout.Add(1, Probes.Count * group);
        CollectionsMarshal.SetCount(_bases, Lanes.RoundUpToPairs(Probes.Count * group));
        CollectionsMarshal.SetCount(_moved, columns);
        Span<byte> bases = CollectionsMarshal.AsSpan(_bases);
        Span<(int First, int End)> moved = CollectionsMarshal.AsSpan(_moved);
        bases.Clear();
        moved.Clear();
        for (int i = 0; i < Probes.Count; i++)
        {
            Probe probe = Probes[i];
            bases[(i * group) + group - 1] = (byte)(probe.Base + MostBases);
            bases[i * group] = (byte)probe.Base;
            if (probe.Column >= 0)
            {
                moved[probe.Column] = (moved[probe.Column].End == 0 ? i : moved[probe.Column].First, i + 1);
            }
        }
    }

    /// <summary>Most rows of a column have one of a few base values, so each quantile is taken once.</summary>
    [MethodImpl(Lanes.EachBlock)]
    protected override void Draw(Batch batch, Input input, int element, Span<double> column)
    {
        (int number, int group) = (input.FirstColumn + element, Structure.Group);
        int first = (int)batch.Block.FirstSample + batch.Start;
        Span<double> values = stackalloc double[2 * MostBases];
        PlaceBases(number, values[..MostBases]);
        for (int i = 0; i < MostBases; i++)
        {
            values[i + MostBases] = -(values[i] = Tails.Signed(values[i]));
        }

        input.Source.Invert(values[..(group * MostBases)]);
        ReadOnlySpan<byte> bases = CollectionsMarshal.AsSpan(_bases).Slice(first, column.Length);
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = values[bases[row]];
        }

        int from = Math.Max(_moved[number].First * group, first);
        int count = Math.Min(_moved[number].End * group, first + column.Length) - from;
        if (count > 0)
        {
            Span<double> moved = batch.Column(Batch.ScratchColumn)[..Lanes.RoundUp(count)];
            for (int i = 0; i < moved.Length; i++)
            {
                moved[i] = PointAt(from + i, i < count ? Probes[(from + i) >> (group - 1)].Level : 0.5);
            }

            input.Source.Invert(moved);
            moved[..count].CopyTo(column[(from - first)..]);
        }

        for (int flag = 0; flag < Flags.Count; flag++)
        {
            if (Flags[flag].Column == number)
            {
                Raise(flag, input.Source, first, column);
            }
        }
    }

    private void Raise(int flag, Distribution law, int first, Span<double> column)
    {
        Span<double> values = stackalloc double[Lanes.Granule];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = PointAt(i, Flags[flag].Level);
        }

        law.Invert(values);
        for (int row = 0; row < column.Length && first + row < Layout.Samples; row++)
        {
            bool isUp = (Probes[(first + row) / Structure.Group].Flags & (1 << flag)) != 0;
            column[row] = isUp ? values[row % 2] : column[row];
        }
    }

    /// <summary>A level as a signed tail, mirrored in the second row of a pair.</summary>
    private double PointAt(int row, double level) =>
        Structure.Paired && (row & 1) == 1 ? -Tails.Signed(level) : Tails.Signed(level);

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
