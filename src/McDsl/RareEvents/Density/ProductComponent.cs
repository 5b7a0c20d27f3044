using System.Buffers;
using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Independent coordinates, each with its bins' probabilities changed, as in Lepage's VEGAS (1978). It serves what no
/// few normal densities can: k failures among many members, one huge term in a sum, a sum of counts or of squares.
/// </summary>
internal sealed class ProductComponent(ProductComponent.Marginal[] marginals, double? leastShare = null) : Component
{
    public override double? LeastShare => leastShare;

    public static ProductComponent From(StateReader reader) =>
        new(reader.List(() => reader.Shared(Marginal.Read), reader.Dimensions, reader.Dimensions));

    public override void Write(StateWriter writer)
    {
        writer.Add((int)ComponentKind.Product);
        writer.AddList(marginals, marginal => writer.AddShared(marginal, marginal.Write));
    }

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        int padded = Lanes.RoundUp(marginals.Length);
        double[] rented = ArrayPool<double>.Shared.Rent(padded);
        Span<double> all = rented.AsSpan(0, padded), point = all[..marginals.Length];
        all[point.Length..].Clear();
        points.Read(row, point);
        StandardNormal.ToTails(all);
        for (int column = 0; column < point.Length; column++)
        {
            point[column] = marginals[column].Move(point[column]);
        }

        StandardNormal.FromTails(all);
        points.Write(row, point);
        ArrayPool<double>.Shared.Return(rented);
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        Span<double> logs = stackalloc double[points.Rows];
        logs.Fill(-logUnit);
        for (int column = 0; column < marginals.Length; column++)
        {
            (Bins bins, double[] logRatios) = (marginals[column].Bins, marginals[column].LogRatios);
            Span<double> scores = points.Column(column);
            for (int row = 0; row < scores.Length; row++)
            {
                logs[row] += logRatios[bins.Of(scores[row])];
            }
        }

        AddExps(logs, share, sums);
    }

    /// <summary>The density of one coordinate.</summary>
    internal sealed class Marginal
    {
        private const int Guides = 256;

        // Keeps a draw off its bin's upper edge, which rounding would put in the next bin.
        private const double MostFraction = 1 - 1e-12;

        private readonly byte[] _guides = new byte[Guides + 1];
        private readonly double[] _starts;
        private readonly double[] _chances;

        /// <param name="bins">Within each, it has the standard normal's shape.</param>
        /// <param name="chances">Positive, and in proportion to the bins' probabilities.</param>
        public Marginal(Bins bins, double[] chances)
            : this(bins, chances, 1 / chances.Sum())
        {
        }

        private Marginal(Bins bins, double[] chances, double scale)
        {
            (Bins, _chances) = (bins, Vectors.Scaled(chances, scale));
            (_starts, LogRatios) = (new double[chances.Length + 1], new double[chances.Length]);
            for (int bin = 0; bin < chances.Length; bin++)
            {
                _starts[bin] = bin == 0 ? 0 : _starts[bin - 1] + _chances[bin - 1];
                LogRatios[bin] = Repeatable.Log(_chances[bin] / bins.Masses[bin]);
            }

            _starts[^1] = double.PositiveInfinity;
            for (int guide = 0; guide <= Guides; guide++)
            {
                _guides[guide] = (byte)Bins.Rank(_starts.AsSpan(1), (double)guide / Guides);
            }
        }

        public Bins Bins { get; }

        public double[] LogRatios { get; }

        public static Marginal Read(StateReader reader)
        {
            Bins bins = reader.Shared(Bins.Read);
            return new(bins, reader.Numbers(bins.Masses.Length), scale: 1);
        }

        public void Write(StateWriter writer)
        {
            writer.AddShared(Bins, Bins.Write);
            writer.Add(_chances);
        }

        /// <summary>Maps the signed tail of a standard normal value to that of a draw.</summary>
        [MethodImpl(Lanes.Inline)]
        public double Move(double tail)
        {
            double u = tail - Math.Floor(tail);
            int bin = _guides[double.ConvertToIntegerNative<int>(u * Guides)];
            while (_starts[bin + 1] <= u)
            {
                bin++;
            }

            return Bins.TailAt(bin, double.MinNative((u - _starts[bin]) / _chances[bin], MostFraction));
        }
    }
}
