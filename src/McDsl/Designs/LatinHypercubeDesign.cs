using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// Independent Latin hypercubes (McKay, Beckman and Conover, 1979). A hypercube cannot grow, so a run that may stop
/// early, or is very long, gives each replicate a further hypercube at each stage. Where 2^b divides a hypercube's
/// size, the halves of b columns also form a full factorial design, which removes much of the variance of their
/// interactions.
/// </summary>
internal sealed class LatinHypercubeDesign : PointDesign
{
    private const int FirstStageUnits = 8;

    // Rounding a hypercube's size down to this many leading bits costs under 2 % of the samples.
    private const int SizeBits = 7;

    private int[] _ranks = [];
    private int _cells;

    public override void Plan(in DesignRequest request)
    {
        RequireQuantiles(request, "[LatinHypercube]");
        _cells = StrataGrid.Cells(request.Inputs);
        int replicates = request.Replicates(Math.Clamp(request.Units / 32, 8, 32), leastUnits: _cells);
        Structure = new(request.Method.Paired, Replicates: replicates);
        Layout.Clear();

        // Lengths are in sweeps of the grid. A run too long to finish still gets a bounded number of stages.
        const int MostStages = 4096;
        long total = request.Units / replicates / _cells, longest = KeyedPermutation.MostItems / _cells;
        if (request.Method.Replicates == 0 && _cells == 1)
        {
            total &= -1L << Math.Max(0, BitOperations.Log2((ulong)total) + 1 - SizeBits);
        }

        RankColumns(request.Inputs);
        for (long done = 0, stage = 0; done < total && stage < MostStages; stage++)
        {
            long length = request.MayStopEarly ? Math.Max(done, Math.Max(1, FirstStageUnits / _cells)) : total;
            length = Math.Min(Math.Min(length, longest), total - done);
            Layout.Add(replicates, length * _cells * Structure.Group, takesTurns: true);
            done += length;
        }
    }

    /// <summary>Those of the last hypercubes, which hold about half of the samples or all of them.</summary>
    public override long StrataOf(Input input, long samples) =>
        Layout.SeriesLength(Layout[Math.Max(0, Layout.FirstBlockFrom(samples) - 1)].Stage) / Structure.Group;

    [MethodImpl(Lanes.EachBlock)]
    protected override void Place(Batch batch, Input input, int element, long firstUnit, Span<double> points)
    {
        Block block = batch.Block;
        uint units = (uint)(Layout.SeriesLength(block.Stage) / Structure.Group);
        StreamKey key = input.KeyOf(element).With(~block.Series).With(block.Stage);
        Span<uint> scratch = MemoryMarshal.Cast<double, uint>(batch.Column(Batch.ScratchColumn));
        Span<uint> strata = scratch[..points.Length];
        int rank = _ranks[input.FirstColumn] + element;
        if (_cells == 1 && rank < BitOperations.TrailingZeroCount(units))
        {
            var halves = new Halves((uint)firstUnit, units, rank, key.With(0));
            Strata.Split(halves, strata);
            new KeyedPermutation(key, units / 2).Apply(strata);
            Strata.Join(halves, strata);
        }
        else if (input.Strata == 1)
        {
            Strata.Count((uint)firstUnit, units, strata);
            new KeyedPermutation(key, units).Apply(strata);
        }
        else
        {
            long turn = batch.Inputs.Key.With(block.Stage).With(block.Series).Below(units);
            RefineCells(
                batch.Inputs, input, key, (uint)((firstUnit + turn) % units), units, strata, scratch[points.Length..]);
        }

        batch.StreamOf(input, element).NextUniform(points);
        Strata.Place(strata, units, points);
    }

    /// <summary>Orders the columns by name, so that the order of declaration changes no draw.</summary>
    private void RankColumns(InputSet inputs)
    {
        if (_ranks.Length <= inputs.Columns)
        {
            _ranks = new int[inputs.Columns + 1];
        }

        foreach (Input input in inputs.Drawn)
        {
            _ranks[input.FirstColumn] = 0;
            foreach (Input other in inputs.Drawn)
            {
                _ranks[input.FirstColumn] += string.CompareOrdinal(other.Name, input.Name) < 0 ? other.Count : 0;
            }
        }
    }

    /// <summary>
    /// Unit j lies in cell j mod the number of cells, and the units that share a stratum of this input spread over it
    /// as a hypercube's do (Tang, "Orthogonal array-based Latin hypercubes", 1993).
    /// </summary>
    private static void RefineCells(
        InputSet inputs, Input input, StreamKey key, uint first, uint units, Span<uint> strata, Span<uint> digits)
    {
        uint placeValue = (uint)StrataGrid.PlaceValue(inputs, input), count = (uint)input.Strata, share = units / count;
        for (int i = 0; i < strata.Length; i++)
        {
            (uint above, uint below) = Math.DivRem((first + (uint)i) % units, placeValue);
            (above, digits[i]) = Math.DivRem(above, count);
            strata[i] = (above * placeValue) + below;
        }

        new KeyedPermutation(key, share).Apply(strata);
        for (int i = 0; i < strata.Length; i++)
        {
            // Each stratum turns the order by its own amount, or all would repeat one pattern.
            uint turned = strata[i] + (uint)Math.BigMul(StreamKey.Mix(key.High + digits[i]), share, out _);
            strata[i] = (digits[i] * share) + Math.Min(turned, turned - share);
        }
    }
}
