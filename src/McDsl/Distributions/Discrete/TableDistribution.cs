using McDsl.Distributions;

namespace McDsl.Distributions
{
    /// <summary>A user's table of values and weights, or a data set with equal weights.</summary>
    internal sealed class TableDistribution : TableLaw
    {
        /// <summary>The most atoms that are listed for a law that comes as a function.</summary>
        public const int MaxListed = 1 << 22;

        private readonly string _name;

        /// <summary>Takes over both arrays, which must have been checked, and sorts them.</summary>
        public TableDistribution(string name, double[] values, double[] weights)
        {
            _name = name;
            Array.Sort(values, weights);
            SetAtoms(values, weights);
        }

        public static double[] CopyFinite(IEnumerable<double> values, string owner, string name)
        {
            double[] copy = [.. values ?? throw new ArgumentNullException(name)];
            int bad = Array.FindIndex(copy, value => !double.IsFinite(value));
            return copy.Length == 0 ? throw new ArgumentException($"{owner}: {name} must not be empty.", name)
                : bad < 0 ? copy
                : throw new ArgumentException(
                    $"{owner}: a value must be finite, but {name}[{bad}] is {Format(copy[bad])}.", name);
        }

        public override string ToString() => $"{_name}({ListAtoms()})";
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The law that takes each of the values with its probability.</summary>
        /// <param name="values">Finite values, in any order. The probabilities of a repeated value add up.</param>
        /// <param name="probabilities">One for each value, none negative. They are divided by their sum.</param>
        public static Distribution Discrete(IEnumerable<double> values, IEnumerable<double> probabilities)
        {
            ArgumentNullException.ThrowIfNull(probabilities);
            double[] atoms = TableDistribution.CopyFinite(values, nameof(Discrete), nameof(values));
            double[] weights = [.. probabilities];
            if (weights.Length != atoms.Length)
            {
                throw new ArgumentException(
                    $"Discrete: there are {atoms.Length} values but {weights.Length} probabilities.",
                    nameof(probabilities));
            }

            Weights.Check(weights, nameof(Discrete), nameof(probabilities));
            return new TableDistribution(nameof(Discrete), atoms, weights);
        }

        /// <summary>The law that takes each of the data with equal probability: resampling with replacement.</summary>
        /// <param name="data">Finite values, in any order. They are copied.</param>
        public static Distribution Empirical(IEnumerable<double> data)
        {
            double[] atoms = TableDistribution.CopyFinite(data, nameof(Empirical), nameof(data));
            return new TableDistribution(nameof(Empirical), atoms, [.. Enumerable.Repeat(1.0, atoms.Length)]);
        }

        /// <inheritdoc cref="Empirical(IEnumerable{double})"/>
        public static Distribution Empirical(ReadOnlySpan<double> data) => Empirical(data.ToArray().AsEnumerable());
    }
}
