namespace McDsl.Estimators;

/// <summary>
/// Moves a tally to another grid. A cell that the new edges cut is shared out evenly, with its mean kept. The samples
/// so blurred are a small part of the next pass's total. The least and greatest values stay those of real samples.
/// </summary>
internal static class Regridding
{
    public static double[] Move(Tally tally, TallyGrid grid)
    {
        var summary = new double[grid.Length];
        SampleTotals.Of(summary) = tally.Totals;
        tally.Data.AsSpan(tally.Grid.SlotMasses, grid.Slots).CopyTo(summary.AsSpan(grid.SlotMasses));
        grid.Open(summary);
        for (int cell = 0; cell < tally.Grid.Cells; cell++)
        {
            if (tally.HasValues(cell))
            {
                MoveValues(tally, cell, grid, summary);
            }
            else if (tally[CellField.Weight, cell] > 0)
            {
                double middle = Middle(tally.Grid.Anchors[cell], tally.Grid.Edges[cell]);
                AddPiece(tally, cell, middle, new(grid.CellOf(middle), middle, 1), grid, summary);
            }
        }

        return summary;
    }

    private static double Middle(double from, double to) => from + ((to - from) / 2);

    private static void MoveValues(Tally tally, int cell, TallyGrid grid, double[] summary)
    {
        (double least, double greatest) = (tally.Least(cell), tally.Greatest(cell));
        (int first, int last) = (grid.CellOf(least), grid.CellOf(greatest));
        Note(first, least, grid, summary);
        Note(last, greatest, grid, summary);

        // The two values that are known keep their cells from being left with no weight, and move the pieces' centre.
        double ends = Math.Min(0.5, 1 / tally[CellField.Count, cell]), centre = Middle(least, greatest);
        if (first < last)
        {
            centre += ends * ((grid.Edges[first] - least) - (greatest - grid.Edges[last - 1])) / 2;
        }

        for (int target = first; target <= last; target++)
        {
            double from = target == first ? least : grid.Edges[target - 1];
            double to = target == last ? greatest : grid.Edges[target];
            double share = first == last ? 1
                : ((1 - (2 * ends)) * (to - from) / (greatest - least))
                    + (target == first || target == last ? ends : 0);
            AddPiece(tally, cell, centre, new(target, Middle(from, to), share), grid, summary);
        }
    }

    private static void Note(int cell, double value, TallyGrid grid, double[] summary)
    {
        ref double least = ref grid.Column(summary, CellField.Least)[cell];
        ref double greatest = ref grid.Column(summary, CellField.Greatest)[cell];
        (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
    }

    /// <summary>Adds a copy of a cell that is shrunk, in weight and in width, to a share of itself.</summary>
    private static void AddPiece(Tally tally, int cell, double middle, Piece piece, TallyGrid grid, double[] summary)
    {
        (int target, _, double share) = piece;
        double weight = tally[CellField.Weight, cell], moment = tally[CellField.Moment, cell];
        double squares = tally[CellField.Squares, cell], squaresMoment = tally[CellField.SquaresMoment, cell];

        // A deviation d becomes a + share × d.
        double moved = (piece.Middle - middle) + (tally.Grid.Anchors[cell] - grid.Anchors[target]);
        double a = (moved / grid.Unit) + (weight > 0 ? (1 - share) * moment / weight : 0);
        void Add(CellField field, double sum) => summary[grid.Start(field) + target] += share * sum;
        Add(CellField.Count, tally[CellField.Count, cell]);
        Add(CellField.Weight, weight);
        Add(CellField.Moment, (a * weight) + (share * moment));
        Add(CellField.Squares, squares);
        Add(CellField.SquaresMoment, (a * squares) + (share * squaresMoment));
        Add(
            CellField.SquaresSecondMoment,
            (a * a * squares)
                + (share * ((2 * a * squaresMoment) + (share * tally[CellField.SquaresSecondMoment, cell]))));
        for (int slot = 0; slot < grid.Slots; slot++)
        {
            double slotWeight = tally.Data[tally.Grid.SlotWeights(slot) + cell];
            double slotMoment = tally.Data[tally.Grid.SlotMoments(slot) + cell];
            summary[grid.SlotWeights(slot) + target] += share * slotWeight;
            summary[grid.SlotMoments(slot) + target] += share * ((a * slotWeight) + (share * slotMoment));
        }
    }

    private readonly record struct Piece(int Cell, double Middle, double Share);
}
