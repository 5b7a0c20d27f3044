using McDsl.Model;
using static System.FormattableString;

namespace McDsl.Designs;

/// <summary>
/// The cells of the stratified inputs. A cell's number has one digit for each, in the order of their columns.
/// </summary>
internal static class StrataGrid
{
    /// <summary>The number of cells, which is 1 if no input that is drawn has strata.</summary>
    public static int Cells(InputSet inputs) => PlaceValue(inputs, null);

    /// <summary>What one step of an input's stratum adds to the cell's number.</summary>
    public static int PlaceValue(InputSet inputs, Input? input)
    {
        long cells = 1;
        foreach (Input other in inputs.Drawn)
        {
            if (other == input)
            {
                break;
            }

            if ((cells *= other.Strata) > Limits.MostCells)
            {
                throw new ArgumentException(
                    Invariant($"With the strata of {other.Name}, the grid has more than {Limits.MostCells} cells.")
                    + " Use fewer strata, or [LatinHypercube].",
                    other.Name);
            }
        }

        return (int)cells;
    }
}
