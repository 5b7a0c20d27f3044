using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using V = System.Numerics.Vector<double>;

namespace McDsl.Model;

/// <summary>
/// Factors a correlation matrix as L Lᵀ, where L has as many columns as the matrix has rank. It is our own because
/// Math.NET's refuses a singular matrix, for which only a factorisation with pivoting is stable (Higham, "Analysis of
/// the Cholesky decomposition of a semi-definite matrix", 1990). The generator compiles this file too.
/// </summary>
/// <remarks>
/// It finds a panel of L's columns at a time, and then takes their products from the rest of the matrix in one pass.
/// Each entry still loses its products one by one, in the pivots' order and unfused, so neither the panels nor the
/// vector width change a bit. A variable keeps its row of the matrix. Within a row, columns go by place in
/// <see cref="Order"/>: first L, and then what is left of the matrix, up to the diagonal.
/// </remarks>
internal sealed class PivotedCholesky
{
    // A variance left below this is rounding, and the variable is taken to be fixed by the earlier ones.
    private const double LeastPivot = 1e-13;

    // What may be left over, so that a singular matrix typed to nine digits passes.
    private const double MostResidual = 1e-8;

    // Variables keep their order unless that is unstable, so a small change of a parameter changes the draws little.
    private const double LeastShareOfBestPivot = 0.01;

    // Enough that a pass over the matrix is bound by arithmetic, and not by memory.
    private const int PanelColumns = 64;

    // A tile is this many rows of two vectors each, which fit in sixteen registers beside their factors.
    private const int TileRows = 4;

    // AggressiveOptimization, which the generator's framework has no name for.
    private const MethodImplOptions Optimised = (MethodImplOptions)0x200;

    private double[] _matrix = [], _variances = [], _panel = [], _tiles = [];

    // A slot is a place as it was when the panel began.
    private int[] _slotOfPlace = [];
    private int _size, _stride, _panelStart;

    /// <summary>The variables, in the order in which they were taken.</summary>
    public int[] Order { get; private set; } = [];

    public int Rank { get; private set; }

    private static int TileColumns => 2 * V.Count;

    /// <summary>The matrix before <see cref="Factor"/>, which reads only its lower triangle.</summary>
    public ref double this[int row, int column] => ref _matrix[(row * _stride) + column];

    /// <summary>
    /// An entry of L, by places in <see cref="Order"/>. The column is below the rank, and at most the row.
    /// </summary>
    public double Lower(int row, int column) => this[Order[row], column];

    /// <summary>Starts again from the identity.</summary>
    public void Reset(int size)
    {
        // The last tiles reach past the end of a row, and into one spare row.
        (_size, _stride) = (size, size + TileColumns);
        if (Order.Length < size)
        {
            int panel = Math.Min(size, PanelColumns) * _stride;
            (_matrix, _panel, _tiles) = (new double[(size + 1) * _stride], new double[panel], new double[panel]);
            (_variances, _slotOfPlace, Order) = (new double[size], new int[size], new int[size]);
        }
        else
        {
            Array.Clear(_matrix, 0, size * _stride);
        }

        for (int i = 0; i < size; i++)
        {
            (this[i, i], Order[i]) = (1, i);
        }
    }

    /// <summary>Returns -1, or a variable at which the matrix proves to be indefinite.</summary>
    /// <param name="leading">How many of the first variables must be taken before the rest, if they can be.</param>
    /// <param name="cancellation">Leaves the matrix spoiled.</param>
    public int Factor(int leading = 0, CancellationToken cancellation = default)
    {
        for (int i = 0; i < _size; i++)
        {
            _variances[i] = this[i, i];
        }

        for (Rank = 0; FindPanel(leading);)
        {
            StorePanel();
            SubtractPanel(cancellation);
        }

        for (int i = Rank; i < _size; i++)
        {
            for (int j = Rank; j <= i; j++)
            {
                if (!(Math.Abs(this[Order[i], j]) <= MostResidual))
                {
                    return Order[i];
                }
            }
        }

        return -1;
    }

    private static Span<V> Vectors(Span<double> values) => MemoryMarshal.Cast<double, V>(values);

    /// <summary>Finds the next columns of L, and returns whether there were any.</summary>
    private bool FindPanel(int leading)
    {
        _panelStart = Rank;
        for (int place = Rank; place < _size; place++)
        {
            _slotOfPlace[place] = place;
        }

        for (; Rank < _panelStart + PanelColumns && (TakePivot(leading) || TakePivot(_size)); Rank++)
        {
            FindColumn();
        }

        return Rank > _panelStart;
    }

    /// <summary>Brings the next pivot to the front of those left before an end, if there is one.</summary>
    [MethodImpl(Optimised)]
    private bool TakePivot(int end)
    {
        double best = 0;
        for (int i = Rank; i < end; i++)
        {
            best = Math.Max(best, _variances[Order[i]]);
        }

        if (best <= LeastPivot)
        {
            return false;
        }

        int place = Rank;
        while (_variances[Order[place]] < LeastShareOfBestPivot * best)
        {
            place++;
        }

        (int pivot, int slot) = (Order[place], _slotOfPlace[place]);
        Array.Copy(Order, Rank, Order, Rank + 1, place - Rank);
        Array.Copy(_slotOfPlace, Rank, _slotOfPlace, Rank + 1, place - Rank);
        (Order[Rank], _slotOfPlace[Rank]) = (pivot, slot);
        return true;
    }

    /// <summary>A column of L within the panel, by slot.</summary>
    private Span<double> PanelColumn(int column) => _panel.AsSpan((column - _panelStart) * _stride, _stride);

    [MethodImpl(Optimised)]
    private void FindColumn()
    {
        (int pivot, int pivotSlot) = (Order[Rank], _slotOfPlace[Rank]);
        Span<double> column = PanelColumn(Rank);
        column.Clear();
        for (int place = Rank + 1; place < _size; place++)
        {
            int slot = _slotOfPlace[place];
            column[slot] = slot < pivotSlot ? this[pivot, slot] : this[Order[place], pivotSlot];
        }

        Span<V> sums = Vectors(column.Slice(_panelStart));
        for (int k = _panelStart; k < Rank; k++)
        {
            var factor = new V(PanelColumn(k)[pivotSlot]);
            Span<V> earlier = Vectors(PanelColumn(k).Slice(_panelStart));
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] -= factor * earlier[i];
            }
        }

        double root = column[pivotSlot] = Math.Sqrt(_variances[pivot]);
        for (int place = Rank + 1; place < _size; place++)
        {
            double entry = column[_slotOfPlace[place]] /= root;
            _variances[Order[place]] -= entry * entry;
        }
    }

    /// <summary>Moves each row's entries from their slots to their places, and writes the panel before them.</summary>
    [MethodImpl(Optimised)]
    private void StorePanel()
    {
        // Those that a pivot passed over have moved back, in their old order. The later ones have not moved.
        int lastMoved = _size - 1;
        while (lastMoved >= Rank && _slotOfPlace[lastMoved] == lastMoved)
        {
            lastMoved--;
        }

        for (int place = _panelStart; place < _size; place++)
        {
            Span<double> row = _matrix.AsSpan(Order[place] * _stride, _stride);
            for (int j = Math.Min(place, lastMoved); j >= Rank; j--)
            {
                row[j] = row[_slotOfPlace[j]];
            }

            for (int k = _panelStart; k < Rank && k <= place; k++)
            {
                row[k] = PanelColumn(k)[_slotOfPlace[place]];
            }
        }
    }

    /// <summary>Takes the panel's products from what is left of the matrix.</summary>
    [MethodImpl(Optimised)]
    private void SubtractPanel(CancellationToken cancellation)
    {
        // For each tile's worth of places, the panel's columns one after another.
        int depth = Rank - _panelStart, left = _size - Rank;
        Array.Clear(_tiles, 0, depth * _stride);
        for (int i = 0; i < left; i++)
        {
            for (int k = 0; k < depth; k++)
            {
                _tiles[TileIndex(i, depth) + (k * TileColumns)] = Lower(Rank + i, _panelStart + k);
            }
        }

        for (int i = 0; i < left; i += TileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            if (HasFactors(i, depth))
            {
                SubtractFromRows(i, depth);
            }
        }
    }

    private static int TileIndex(int i, int depth) => (i / TileColumns * TileColumns * depth) + (i % TileColumns);

    /// <summary>Whether a tile's rows have anything but zeros in the panel. In a banded matrix, most do not.</summary>
    private bool HasFactors(int first, int depth)
    {
        for (int k = 0, at = TileIndex(first, depth); k < depth; k++, at += TileColumns)
        {
            if (_tiles[at] != 0 || _tiles[at + 1] != 0 || _tiles[at + 2] != 0 || _tiles[at + 3] != 0)
            {
                return true;
            }
        }

        return false;
    }

    private Span<V> RestOfRow(int i) =>
        Vectors(_matrix.AsSpan(((Rank + i < _size ? Order[Rank + i] : _size) * _stride) + Rank, _stride - Rank));

    [MethodImpl(Optimised)]
    private void SubtractFromRows(int first, int depth)
    {
        Span<V> a = RestOfRow(first), b = RestOfRow(first + 1);
        Span<V> c = RestOfRow(first + 2), d = RestOfRow(first + 3);
        for (int j = 0; j * V.Count <= first; j += 2)
        {
            V a0 = a[j], a1 = a[j + 1], b0 = b[j], b1 = b[j + 1];
            V c0 = c[j], c1 = c[j + 1], d0 = d[j], d1 = d[j + 1];
            Span<V> tile = Vectors(_tiles).Slice(j * depth, 2 * depth);
            ref double factors = ref _tiles[TileIndex(first, depth)];
            for (int k = 0; k < tile.Length; k += 2)
            {
                V x0 = tile[k], x1 = tile[k + 1];
                ref double own = ref Unsafe.Add(ref factors, k * V.Count);
                Subtract(own, x0, x1, ref a0, ref a1);
                Subtract(Unsafe.Add(ref own, 1), x0, x1, ref b0, ref b1);
                Subtract(Unsafe.Add(ref own, 2), x0, x1, ref c0, ref c1);
                Subtract(Unsafe.Add(ref own, 3), x0, x1, ref d0, ref d1);
            }

            (a[j], a[j + 1], b[j], b[j + 1]) = (a0, a1, b0, b1);
            (c[j], c[j + 1], d[j], d[j + 1]) = (c0, c1, d0, d1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double factor, V x0, V x1, ref V sum0, ref V sum1)
    {
        var factors = new V(factor);
        sum0 -= factors * x0;
        sum1 -= factors * x1;
    }
}
