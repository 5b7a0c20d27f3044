using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Model;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Designs;

/// <summary>
/// Sweeps the cells of a grid of equal probability, two consecutive units to a cell. Their difference measures the
/// variance within cells, with no memory for each. A sweep starts at a random cell and strides by the golden ratio, so
/// that one which a time limit cuts short is still unbiased, and spread evenly.
/// </summary>
internal sealed class StratifiedDesign : PointDesign
{
    private int _cells;
    private int _stride;

    public override void Plan(in DesignRequest request)
    {
        _cells = StrataGrid.Cells(request.Inputs);
        Structure = new(request.Method.Paired, Cells: _cells);
        RequireQuantiles(request, "[Stratified]", all: request.Method.Paired);
        long sweep = (long)_cells * Structure.Group;
        if (request.Budget < sweep)
        {
            throw request.TooFewSamples(Invariant($"[Stratified] with {_cells} cells"), sweep);
        }

        for (_stride = (int)(0.618 * _cells); !AreCoprime(_stride, _cells);)
        {
            _stride++;
        }

        PlanIndependent(request.Budget, sweep);
    }

    protected override bool Places(Input input) => input.Strata > 1;

    [MethodImpl(Lanes.EachBlock)]
    protected override void Place(Batch batch, Input input, int element, long firstUnit, Span<double> points)
    {
        Block block = batch.Block;
        long start = batch.Inputs.Key.With(block.Stage).With(block.Series).Below(_cells);
        long cell = (start + (firstUnit / 2 % _cells * _stride)) % _cells;
        int placeValue = StrataGrid.PlaceValue(batch.Inputs, input), period = placeValue * input.Strata;
        Span<uint> strata = MemoryMarshal.Cast<double, uint>(batch.Column(Batch.ScratchColumn))[..points.Length];
        Strata.Walk(cell % period, _stride % period, (uint)input.Strata, (uint)placeValue, strata);
        batch.StreamOf(input, element).NextUniform(points);
        Strata.Place(strata, input.Strata, points);
    }

    private static bool AreCoprime(int a, int b) => b == 0 ? a == 1 : AreCoprime(b, a % b);
}
