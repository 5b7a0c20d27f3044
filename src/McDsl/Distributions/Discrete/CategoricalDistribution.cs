using System.Runtime.InteropServices;
using McDsl.Distributions;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The categorical law: P(k) = weights[k] / Σ weights, for k from 0.</summary>
    internal sealed class CategoricalDistribution : TableLaw
    {
        private const string Name = "Categorical";
        private readonly List<double> _weights = [], _arguments = [];

        public CategoricalDistribution Set(ReadOnlySpan<double> weights, string member)
        {
            if (weights.IsEmpty || !weights.SequenceEqual(CollectionsMarshal.AsSpan(_weights)))
            {
                Weights.Check(weights, Name, member);
                _weights.Clear();
                _weights.AddRange(weights);
                SetAtoms([], weights);
            }

            return this;
        }

        public CategoricalDistribution Set(ReadOnlySpan<Argument> weights)
        {
            _arguments.Clear();
            foreach (Argument weight in weights)
            {
                _arguments.Add(Weights.IsValid(weight.Value)
                    ? weight.Value
                    : throw weight.Refuse(Name, nameof(weights), "finite and not negative"));
            }

            return Set(CollectionsMarshal.AsSpan(_arguments), nameof(weights));
        }

        public override string ToString() => $"{Name}({List(_weights.Select(Format), _weights.Count)})";
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The categorical law: P(k) = weights[k] / Σ weights, for k from 0.</summary>
        /// <param name="weights">The weights, none negative. They need not sum to 1.</param>
        public static Distribution Categorical(params ReadOnlySpan<double> weights) =>
            new CategoricalDistribution().Set(weights, nameof(weights));
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Categorical"/>.</summary>
        public Distribution Categorical(params ReadOnlySpan<Argument> weights) =>
            Recycle<CategoricalDistribution>().Set(weights);

        /// <summary>Makes <see cref="Distribution.Categorical"/> from the weights that one member holds.</summary>
        public Distribution Categorical(ReadOnlySpan<double> weights, string member) =>
            Recycle<CategoricalDistribution>().Set(weights, member);
    }
}
