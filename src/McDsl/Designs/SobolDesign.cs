using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Designs;

/// <summary>
/// Independent scrambles of the first 2^m Sobol points. Each stage doubles every replicate, so the points are balanced
/// wherever an error target stops the run.
/// </summary>
internal sealed class SobolDesign : PointDesign
{
    public override void Plan(in DesignRequest request)
    {
        RequireQuantiles(request, "[QuasiRandom]");
        RequireDimensions(request.Inputs.Columns);
        PlanDoublings(Layout, request, out int replicates);
        Structure = new(request.Method.Paired, Replicates: replicates);
    }

    public override long StrataOf(Input input, long samples) =>
        PowerOfTwoIn(DrawsOfEachInput(samples) / Structure.Replicates);

    /// <summary>The greatest power of two up to a replicate's length, which is 1 for an empty one.</summary>
    public static long PowerOfTwoIn(long length) => 1L << BitOperations.Log2((ulong)length);

    private static void RequireDimensions(int dimensions)
    {
        if (dimensions > Limits.MostSobolDimensions)
        {
            throw new ArgumentException(
                Invariant($"Sobol points have at most {Limits.MostSobolDimensions} dimensions,")
                + Invariant($" but this run needs {dimensions}. Use [LatinHypercube], which has no such limit."));
        }
    }

    /// <summary>Lays out replicates whose length is a power of two. Their number makes up for that rounding.</summary>
    public static void PlanDoublings(BlockLayout layout, in DesignRequest request, out int replicates)
    {
        // Stopping on an error that is known from few replicates would favour runs that understate it.
        replicates = request.Replicates(request.Units < 1024 ? 8 : request.MayStopEarly ? 32 : 16);
        long length = 1L << BitOperations.Log2((ulong)(request.Units / replicates));
        if (request.Method.Replicates == 0 && !(request.MayStopEarly && length > 1 << 20))
        {
            replicates = (int)(request.Units / length);
        }

        layout.Clear();
        long first = Math.Min(length, request.MayStopEarly ? 16 : Block.MostSamples);
        for (long done = 0; done < length; done += Math.Max(first, done))
        {
            layout.Add(replicates, Math.Max(first, done) * request.Method.SamplesPerUnit, takesTurns: true);
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    protected override void Place(Batch batch, Input input, int element, long firstUnit, Span<double> points)
    {
        Block block = batch.Block;
        long before = block.Stage == 0 ? 0 : Layout.SeriesLength(block.Stage) / Structure.Group;
        var scramble = SobolScramble.Of(input.KeyOf(element).With(~block.Series));
        SobolPoints.Fill(input.FirstColumn + element, scramble, before + firstUnit, points);
    }
}
