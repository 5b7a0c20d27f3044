using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>
    /// Turns a Math.NET distribution into a law. It never asks one for a sample, so its random source is untouched.
    /// </summary>
    internal static class MathNetLaws
    {
        private const string Owner = "FromMathNet";

        /// <summary>
        /// Math.NET's own distributions are immutable, so a slow conversion is kept while its source lives.
        /// </summary>
        private static readonly ConditionalWeakTable<IUnivariateDistribution, Distribution> Converted = [];

        public static Distribution Convert(IUnivariateDistribution law, LawFactory laws, string member)
        {
            bool builtIn = law.GetType().Assembly == typeof(Normal).Assembly;
            return !builtIn ? Tabulate(law, member)
                : Counterpart(law, laws, member) ?? Converted.GetOrAdd(law, Tabulate, member);
        }

        /// <summary>Our own form of the law, which is faster and holds further into the tails.</summary>
        private static Distribution? Counterpart(IUnivariateDistribution law, LawFactory laws, string member)
        {
            Argument A(double value) => new(value, member);

            return law switch
            {
                ContinuousUniform d => laws.Uniform(A(d.LowerBound), A(d.UpperBound)),
                Normal d => laws.Normal(A(d.Mean), A(d.StdDev)),
                LogNormal d => laws.LogNormal(A(d.Mu), A(d.Sigma)),
                Exponential d => laws.Exponential(A(d.Rate)),
                Gamma d => laws.Gamma(A(d.Shape), A(d.Rate)),
                Erlang d => laws.Erlang(A(d.Shape), A(d.Rate)),
                ChiSquared d => laws.ChiSquared(A(d.DegreesOfFreedom)),
                Beta d => laws.Beta(A(d.A), A(d.B)),
                BetaScaled d => laws.ScaledBeta(A(d.A), A(d.B), A(d.Minimum), A(d.Maximum)),
                Cauchy d => laws.Cauchy(A(d.Location), A(d.Scale)),
                Logistic d => laws.Logistic(A(d.Mean), A(d.Scale)),
                Laplace d => laws.Laplace(A(d.Location), A(d.Scale)),
                Pareto d => laws.Pareto(A(d.Scale), A(d.Shape)),
                TruncatedPareto d => laws.Truncate(laws.Pareto(A(d.Scale), A(d.Shape)), A(d.Scale), A(d.Truncation)),
                Weibull d => laws.Weibull(A(d.Shape), A(d.Scale)),
                Rayleigh d => laws.Weibull(2, A(d.Scale * Math.Sqrt(2))),
                MathNet.Numerics.Distributions.StudentT d => double.IsPositiveInfinity(d.DegreesOfFreedom)
                    ? laws.Normal(A(d.Location), A(d.Scale))
                    : laws.StudentT(A(d.Location), A(d.Scale), A(d.DegreesOfFreedom)),
                Triangular d => laws.Triangular(A(d.LowerBound), A(d.UpperBound), A(d.Mode)),
                Stable { Alpha: 2 } d => laws.Normal(A(d.Location), A(d.Scale * Math.Sqrt(2))),
                Stable { Alpha: 1, Beta: 0 } d => laws.Cauchy(A(d.Location), A(d.Scale)),
                Bernoulli d => laws.Bernoulli(A(d.P)),
                Binomial d => laws.Binomial(A(d.P), A(d.N)),
                Poisson d => laws.Poisson(A(d.Lambda)),
                Geometric d => laws.Geometric(A(d.P)),
                DiscreteUniform d => laws.DiscreteUniform(A(d.LowerBound), A(d.UpperBound)),
                _ => null,
            };
        }

        private static Distribution Tabulate(IUnivariateDistribution law, string member) => law switch
        {
            Stable stable and not { Alpha: 0.5, Beta: 1 } => new StableDistribution(stable),
            NegativeBinomial d => new NegativeBinomialDistribution(new(d.R, member), new(d.P, member)),
            IContinuousDistribution continuous => Integrate(continuous, member),
            IDiscreteDistribution discrete => List(discrete, member),
            _ => throw new ArgumentException($"{Owner}: {member} is neither continuous nor discrete.", member),
        };

        private static DensityDistribution Integrate(IContinuousDistribution law, string member)
        {
            Func<double, double> density = law switch
            {
                // Math.NET's forms of these overflow for many degrees of freedom, or a large shape.
                FisherSnedecor f => x => FisherDensity(f.DegreesOfFreedom1 / 2, f.DegreesOfFreedom2 / 2, x),
                InverseGamma g => x => ScalarMath.Exp(Saddle.LogGammaTerm(g.Shape, g.Scale / x)) / x,
                Chi c => x => 2 * ScalarMath.Exp(Saddle.LogGammaTerm(c.DegreesOfFreedom / 2, x * x / 2)) / x,
                _ => law.Density,
            };
            double lower = law is Stable levy ? levy.Location : law.Minimum;
            var result = new DensityDistribution(
                new(density, Owner, member), lower, law.Maximum, hints: [], $"{Owner}({law})");
            CheckTotal(result.Total, member);
            return result;
        }

        private static double FisherDensity(double a, double b, double x) =>
            ScalarMath.Exp(Saddle.LogBetaTerm(a, b, a * x / ((a * x) + b), b / ((a * x) + b))) / x;

        private static TableDistribution List(IDiscreteDistribution law, string member)
        {
            // Math.NET's hypergeometric mass overflows sooner than its logarithm.
            Func<int, double> mass =
                law is Hypergeometric ? k => ScalarMath.Exp(law.ProbabilityLn(k)) : law.Probability;
            if (law is Zipf zipf)
            {
                // Its own mass sums the whole series at each call.
                double first = zipf.Probability(1);
                mass = k => first * ScalarMath.Pow(k, -zipf.S);
            }

            // Of these two, one reports no end and the other throws.
            int last = law is BetaBinomial trials ? trials.N : law is ConwayMaxwellPoisson ? int.MaxValue : law.Maximum;
            List<double> values = [], weights = [];
            double total = 0;
            for (long k = law.Minimum; k <= last && k - law.Minimum < TableDistribution.MaxListed; k++)
            {
                AmbientCancellation.ThrowIfRequested();
                double weight = mass((int)k);
                if (total > 1 - 1e-9 && last == int.MaxValue && !(weight > Limits.LeastNormal))
                {
                    break;
                }

                values.Add(k);
                weights.Add(weight);
                total += weight;
            }

            CheckTotal(total, member);
            Weights.Check([.. weights], Owner, member);
            return new TableDistribution(Owner, [.. values], [.. weights]);
        }

        private static void CheckTotal(double total, string member)
        {
            if (!(Math.Abs(total - 1) <= 1e-6))
            {
                throw Fault.In(Owner, member, $"the probability found in {member} is {total}, not 1");
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// The law of a Math.NET distribution: our own where there is one, or else tabulated from its density. Its
        /// random source is not used.
        /// </summary>
        public static Distribution FromMathNet(IUnivariateDistribution distribution)
        {
            ArgumentNullException.ThrowIfNull(distribution);
            return new LawFactory().Given(distribution, nameof(distribution));
        }
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.FromMathNet"/> of what a member holds.</summary>
        public Distribution Given(IUnivariateDistribution? law, string member) =>
            MathNetLaws.Convert(law ?? throw Missing(member), this, member);

        internal Distribution ScaledBeta(Argument a, Argument b, Argument lower, Argument upper) =>
            Recycle<BetaDistribution>().Set(a, b, lower, upper);
    }
}
