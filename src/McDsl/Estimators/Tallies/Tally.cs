namespace McDsl.Estimators;

/// <summary>Reads a summary that a <see cref="TallyGrid"/> lays out.</summary>
internal sealed class Tally
{
    public Tally(TallyGrid grid, ReadOnlySpan<double> summary, EstimateWarnings ending)
    {
        (Grid, Data, Totals) = (grid, summary.ToArray(), SampleTotals.Of(summary));
        Filled = [.. Enumerable.Range(0, grid.Cells).Where(HasValues)];
        IsWhole = Array.TrueForAll(Filled, cell => double.IsInteger(Least(cell)) && double.IsInteger(Greatest(cell)));
        bool isFlat = Filled is [int only] && Least(only) == Greatest(only);
        Blank = Plan.Blank(Totals, ending | (isFlat ? Plan.NoVariation : 0));
        Whole = Totals.Mass / Totals.Scale(Plan.Weighting);
    }

    public TallyGrid Grid { get; }

    public SamplePlan Plan => Grid.Plan;

    public double[] Data { get; }

    public SampleTotals Totals { get; }

    public Estimate Blank { get; }

    /// <summary>The cells in which a sample is known to lie.</summary>
    public int[] Filled { get; }

    /// <summary>Whether the output seems to take only whole values.</summary>
    public bool IsWhole { get; }

    /// <summary>The weight that stands for a probability of 1.</summary>
    public double Whole { get; }

    public bool IsEmpty => Filled.Length == 0 || !(Whole > 0);

    public double this[CellField field, int cell] => Data[Grid.Start(field) + cell];

    public double Least(int cell) => this[CellField.Least, cell];

    public double Greatest(int cell) => this[CellField.Greatest, cell];

    /// <summary>A cell without values may still have a share of the weight of a coarser one.</summary>
    public bool HasValues(int cell) => Least(cell) <= Greatest(cell);

    /// <summary>Where a cell's mean lies, from 0 at its least value to 1 at its greatest.</summary>
    public double Balance(int cell) => Place(cell, this[CellField.Moment, cell] / this[CellField.Weight, cell]);

    /// <summary>
    /// Whether a cell's values are spread evenly enough to interpolate, to judge by their mean and variance. They are
    /// not if the cell holds a few atoms or a long tail. The margins grow by four standard errors for a small count.
    /// </summary>
    public bool IsEven(int cell)
    {
        double squares = this[CellField.Squares, cell], weight = this[CellField.Weight, cell];
        double mean = this[CellField.SquaresMoment, cell] / squares, width = (Greatest(cell) - Least(cell)) / Grid.Unit;
        double variance = ((this[CellField.SquaresSecondMoment, cell] / squares) - (mean * mean)) / width / width;
        double noise = Math.Sqrt(squares) / weight;
        return !(Math.Abs(Balance(cell) - 0.5) > 0.1 + (1.2 * noise)
            || Math.Abs(variance - (1.0 / 12)) > 0.03 + (0.4 * noise));
    }

    private double Place(int cell, double deviation) =>
        Math.Clamp(
            ((deviation * Grid.Unit) + (Grid.Anchors[cell] - Least(cell))) / (Greatest(cell) - Least(cell)), 0, 1);
}
