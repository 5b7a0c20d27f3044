using McDsl.Designs;

namespace McDsl.Estimators;

/// <summary>What a tally keeps for each cell. A deviation d is from the cell's anchor, in the grid's unit.</summary>
internal enum CellField
{
    Least,
    Greatest,
    Count,

    /// <summary>Σw.</summary>
    Weight,

    /// <summary>Σwd.</summary>
    Moment,

    /// <summary>Σw².</summary>
    Squares,

    /// <summary>Σw²d.</summary>
    SquaresMoment,

    /// <summary>Σw²d².</summary>
    SquaresSecondMoment,
}

/// <summary>
/// Cuts the line into cells, and lays out a summary of what falls in each. Cell c holds the values above edge c − 1, up
/// to and including edge c. Independent samples have their variance in the sums of squares. Under a design the weights
/// are also summed by slot: a replicate, a share of the antithetic pairs, or a share of the differences within strata.
/// </summary>
internal sealed class TallyGrid
{
    private const int Fields = (int)CellField.SquaresSecondMoment + 1;
    private const int UsualSlots = 32;

    /// <param name="plan">The run's.</param>
    /// <param name="edges">At least one that is finite, in any order.</param>
    /// <param name="unit">A power of two near the values' range.</param>
    /// <param name="keepsSlotMoments">Whether tail means are wanted.</param>
    public TallyGrid(SamplePlan plan, IEnumerable<double> edges, double unit, bool keepsSlotMoments)
    {
        (Plan, Unit, KeepsSlotMoments) = (plan, unit, keepsSlotMoments);
        double[] sorted = [.. edges.Where(double.IsFinite).Select(edge => edge + 0.0).Distinct()];
        Array.Sort(sorted);
        (Edges, Anchors, Finder) = (sorted, [sorted[0], .. sorted], new CellFinder(sorted));
        SampleStructure structure = plan.Structure;
        Slots = structure.IsIndependent ? 0
            : structure.Replicates is > 0 and < 2 * UsualSlots ? structure.Replicates
            : UsualSlots;
    }

    public SamplePlan Plan { get; }

    public double Unit { get; }

    public bool KeepsSlotMoments { get; }

    public double[] Edges { get; }

    /// <summary>An edge of each cell.</summary>
    public double[] Anchors { get; }

    public CellFinder Finder { get; }

    public int Slots { get; }

    public int Cells => Anchors.Length;

    /// <summary>Where the masses of the slots begin.</summary>
    public int SlotMasses => Start(Fields);

    public int Length => SlotWeights(KeepsSlotMoments ? 2 * Slots : Slots);

    public int Start(CellField field) => Start((int)field);

    /// <summary>Where a slot's Σw for each cell begins.</summary>
    public int SlotWeights(int slot) => SlotMasses + Slots + (slot * Cells);

    /// <summary>Where a slot's Σwd for each cell begins.</summary>
    public int SlotMoments(int slot) => SlotWeights(Slots + slot);

    public Span<double> Column(Span<double> summary, CellField field) => summary.Slice(Start(field), Cells);

    public int CellOf(double value) => Array.BinarySearch(Edges, value) is var found && found >= 0 ? found : ~found;

    /// <summary>Readies a summary of zeros for its first samples.</summary>
    public void Open(Span<double> summary)
    {
        Column(summary, CellField.Least).Fill(double.PositiveInfinity);
        Column(summary, CellField.Greatest).Fill(double.NegativeInfinity);
    }

    private int Start(int field) => SampleTotals.Length + (field * Cells);
}
