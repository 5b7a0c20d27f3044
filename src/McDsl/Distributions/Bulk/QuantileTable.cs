using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Bulk quantiles of any continuous law, as piecewise polynomials in t = −ln |tail|. The bits of t index eight pieces
/// to each doubling, and a piece that is not accurate enough is halved. A piece is fitted when a point first falls in
/// it, from nothing but the exact quantile, so the results do not depend on which points came before.
/// </summary>
/// <param name="quantile">The exact quantile at a signed tail.</param>
/// <param name="hasSteps">Whether the law has atoms beside its density.</param>
internal sealed class QuantileTable(Func<double, double> quantile, Func<bool>? hasSteps = null)
{
    // The index of a piece is t's exponent and top three bits, for t from 1/2 to 1024.
    private const int IndexShift = 52 - 3, FirstIndex = 1022 << 3, PerSide = 11 << 3;

    /// <summary>A piece this many halvings deep lies on a jump or a kink, and is left to the exact quantile.</summary>
    private const int MaxDepth = 36;

    /// <summary>The same for a law with steps, which may be too many to close in on each.</summary>
    private const int MaxSteppedDepth = 10;

    /// <summary>Beyond this t, tails are subnormal and too coarse to fit to.</summary>
    private const double LastT = 704;

    private readonly Lock _gate = new();
    private QuantilePiece[]? _pieces;
    private int _count = 2 * PerSide;

    /// <summary>Forgets every piece, for new parameters. It must not run beside <see cref="Invert"/>.</summary>
    public void Clear()
    {
        for (int i = 0; _pieces is not null && i < 2 * PerSide; i++)
        {
            _pieces[i].State = QuantilePiece.Unfitted;
        }

        _count = 2 * PerSide;
    }

    /// <summary>Replaces signed tails by offset + scale × quantile, held from least to most.</summary>
    public void Invert(Span<double> points, double offset, double scale, double least, double most)
    {
        Span<double> scratch = stackalloc double[Kernels.Run];
        for (int start = 0; start < points.Length; start += Kernels.Run)
        {
            Span<double> run = points.Slice(start, Math.Min(Kernels.Run, points.Length - start));
            Kernels.Map(default(TailLogs.Log), run, scratch);
            Evaluate(run, scratch[..run.Length]);
            Kernels.Zip(new Finish(offset, scale, least, most), run, scratch);
        }
    }

    /// <summary>Replaces each tail by its polynomial's value, and each logarithm by its piece's factor.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private void Evaluate(Span<double> tails, Span<double> logs)
    {
        // A point in a halved piece is put aside without a branch, which could not be predicted.
        QuantilePiece[] pieces = Volatile.Read(ref _pieces) ?? Allocate();
        Span<Search> searches = stackalloc Search[Kernels.Run];
        int count = 0;
        for (int i = 0; i < tails.Length; i++)
        {
            ulong bits = BitConverter.DoubleToUInt64Bits(logs[i]) & long.MaxValue;
            int root = RootOf(tails[i], bits);
            ref QuantilePiece piece = ref pieces[root];
            searches[count] = new(i, root, tails[i], bits, bits << (64 - IndexShift));
            count += Unsafe.BitCast<bool, byte>(Volatile.Read(ref piece.State) != QuantilePiece.Fitted);
            (tails[i], logs[i]) = (piece.At(bits << (64 - IndexShift)), piece.Factor);
        }

        if (count > 0)
        {
            Descend(searches[..count], tails, logs);
        }
    }

    /// <summary>Takes the points down a level at a time, and drops each when it is in a fitted piece.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Descend(Span<Search> searches, Span<double> values, Span<double> factors)
    {
        QuantilePiece[] pieces = Volatile.Read(ref _pieces)!;
        for (int kept = 0; !searches.IsEmpty; searches = searches[..kept], kept = 0)
        {
            foreach (ref Search search in searches)
            {
                (int point, int index, double tail, ulong bits, ulong place) = search;
                int state = Volatile.Read(ref pieces[index].State);
                if (state > 0)
                {
                    (index, place) = (state + (int)(place >> 63), place << 1);
                }
                else if (state == QuantilePiece.Unfitted)
                {
                    pieces = FitPath(tail, bits);
                }
                else if (state == QuantilePiece.Exact)
                {
                    (values[point], factors[point]) = (quantile(tail), 0);
                    continue;
                }

                ref QuantilePiece piece = ref pieces[index];
                searches[kept] = new(point, index, tail, bits, place);
                kept += Unsafe.BitCast<bool, byte>(Volatile.Read(ref piece.State) != QuantilePiece.Fitted);
                (values[point], factors[point]) = (piece.At(place), piece.Factor);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static int RootOf(double tail, ulong bits) =>
        (int)(bits >> IndexShift) - FirstIndex + ((int)(BitConverter.DoubleToInt64Bits(tail) >> 63) & PerSide);

    private QuantilePiece[] Allocate()
    {
        Interlocked.CompareExchange(ref _pieces, new QuantilePiece[4 * PerSide], null);
        return _pieces;
    }

    /// <summary>
    /// Fits the pieces down to one point. A reader may keep an outgrown array: it is only less complete.
    /// </summary>
    private QuantilePiece[] FitPath(double tail, ulong bits)
    {
        lock (_gate)
        {
            int index = RootOf(tail, bits), depth = hasSteps?.Invoke() == true ? MaxSteppedDepth : MaxDepth;
            for (int shift = IndexShift; ; shift--)
            {
                if (_pieces![index].State == QuantilePiece.Unfitted)
                {
                    ulong first = bits >> shift << shift;
                    double from = BitConverter.UInt64BitsToDouble(first);
                    double to = BitConverter.UInt64BitsToDouble(first + (1UL << shift));
                    int state = from >= LastT || shift == IndexShift - depth ? QuantilePiece.Exact
                        : _pieces[index].TryFit(quantile, upper: tail < 0, from, to) ? QuantilePiece.Fitted
                        : AddHalves();
                    Volatile.Write(ref _pieces[index].State, state);
                }

                if (_pieces[index].State < 0)
                {
                    return _pieces;
                }

                index = _pieces[index].State + (int)((bits >> (shift - 1)) & 1);
            }
        }
    }

    private int AddHalves()
    {
        if (_count == _pieces!.Length)
        {
            var larger = new QuantilePiece[2 * _count];
            _pieces.CopyTo(larger, 0);
            Volatile.Write(ref _pieces, larger);
        }

        _pieces[_count].State = _pieces[_count + 1].State = QuantilePiece.Unfitted;
        _count += 2;
        return _count - 2;
    }

    /// <summary>
    /// A point on its way down: the piece that it has reached, the bits of its t, and those not yet used.
    /// </summary>
    private readonly record struct Search(int Point, int Piece, double Tail, ulong Bits, ulong Place);

    private readonly struct Finish(double offset, double scale, double least, double most) : IPairKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x, T y)
            where T : struct, IReals<T>
        {
            T direct = T.Equal(y, 0.0);
            T value = T.Select(direct, x, T.Exp(T.Select(direct, 0.0, x)) * y);
            return T.AtMost(T.AtLeast(T.Fma(value, scale, offset), least), most);
        }
    }
}
