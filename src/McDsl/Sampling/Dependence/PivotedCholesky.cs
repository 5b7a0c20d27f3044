namespace McDsl.Sampling;

/// <summary>
/// Factors a correlation matrix as L Lᵀ, where L has as many columns as the matrix has rank. It is our own because
/// Math.NET's refuses a singular matrix, for which only a factorisation with pivoting is stable (Higham, "Analysis of
/// the Cholesky decomposition of a semi-definite matrix", 1990). The generator compiles this file too.
/// </summary>
internal sealed class PivotedCholesky
{
    // A variance left below this is rounding, and the variable is taken to be fixed by the earlier ones.
    private const double LeastPivot = 1e-13;

    // What may be left over, so that a singular matrix typed to nine digits passes.
    private const double MostResidual = 1e-8;

    // Variables keep their order unless that is unstable, so a small change of a parameter changes the draws little.
    private const double LeastShareOfBestPivot = 0.01;

    private double[] _matrix = [];
    private int _size;

    /// <summary>The variables, in the order in which they were taken.</summary>
    public int[] Order { get; private set; } = [];

    public int Rank { get; private set; }

    /// <summary>The matrix before <see cref="Factor"/>, which must be given whole.</summary>
    public ref double this[int row, int column] => ref _matrix[(row * _size) + column];

    /// <summary>
    /// An entry of L, by places in <see cref="Order"/>. The column is below the rank, and at most the row.
    /// </summary>
    public double Lower(int row, int column) => this[Order[row], Order[column]];

    /// <summary>Starts again from the identity.</summary>
    public void Reset(int size)
    {
        if (Order.Length < size)
        {
            (_matrix, Order) = (new double[size * size], new int[size]);
        }

        _size = size;
        Array.Clear(_matrix, 0, size * size);
        for (int i = 0; i < size; i++)
        {
            (this[i, i], Order[i]) = (1, i);
        }
    }

    /// <summary>Returns -1, or a variable at which the matrix proves to be indefinite.</summary>
    /// <param name="leading">How many of the first variables must be taken before the rest, if they can be.</param>
    public int Factor(int leading = 0)
    {
        for (Rank = 0; Rank < _size && (TakePivot(leading) || TakePivot(_size)); Rank++)
        {
            int pivot = Order[Rank];
            double root = this[pivot, pivot] = Math.Sqrt(this[pivot, pivot]);
            for (int i = Rank + 1; i < _size; i++)
            {
                this[pivot, Order[i]] = this[Order[i], pivot] /= root;
            }

            for (int i = Rank + 1; i < _size; i++)
            {
                int row = Order[i];
                double factor = this[row, pivot];
                for (int j = Rank + 1; j < _size && factor != 0; j++)
                {
                    this[row, Order[j]] -= factor * this[pivot, Order[j]];
                }
            }
        }

        for (int i = Rank; i < _size; i++)
        {
            for (int j = Rank; j <= i; j++)
            {
                if (!(Math.Abs(this[Order[i], Order[j]]) <= MostResidual))
                {
                    return Order[i];
                }
            }
        }

        return -1;
    }

    /// <summary>Brings the next pivot to the front of those left before an end, if there is one.</summary>
    private bool TakePivot(int end)
    {
        double best = 0;
        for (int i = Rank; i < end; i++)
        {
            best = Math.Max(best, this[Order[i], Order[i]]);
        }

        if (best <= LeastPivot)
        {
            return false;
        }

        int place = Rank;
        while (this[Order[place], Order[place]] < LeastShareOfBestPivot * best)
        {
            place++;
        }

        int pivot = Order[place];
        Array.Copy(Order, Rank, Order, Rank + 1, place - Rank);
        Order[Rank] = pivot;
        return true;
    }
}
