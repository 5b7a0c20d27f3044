// In this folder, every model that is not abstract has a MeanOfValue whose true value is 1.5.

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class InGlobalNamespace
{
    [Uniform(0, 1)] public double U { get; set; }
    [Mean] public double Value() => U + 1;
}

namespace Outer.@class
{
    namespace Inner
    {
        [MonteCarlo(Vectorize = Vectorize.Required)]
        internal sealed partial record class InNestedNamespace([property: Uniform(0, 1)] double U, double Offset = 1)
        {
            public InNestedNamespace() : this(0) { }

            [Mean] public double Value => U + Offset;
        }
    }

    public static partial class StaticHost
    {
        public readonly partial struct StructHost
        {
            public partial record struct RecordHost
            {
                public partial interface IHost<TOut>
                {
                    [MonteCarlo(Vectorize = Vectorize.Required)]
                    private partial class Nested
                    {
                        [Uniform(0, 1)] private double _u = 0;
                        [Mean] private double Value() => _u + 1;
                    }
                }
            }
        }
    }

    public partial class GenericHost<TKey> where TKey : notnull
    {
        protected const double One = 1;

        [MonteCarlo(Vectorize = Vectorize.Required)]
        protected internal partial class Generic<TItem, Model> where TItem : new()
        {
            private static readonly double[] Factors = [1];

            [Uniform(0, 1)] public double U { get; init; }
            public List<TItem> Items { get; } = [new()];

            [Mean] public double Value() => U * Factors[0] * One + Items.Count;
        }
    }
}

namespace First
{
    [MonteCarlo] public partial class Twin { [Uniform(1, 2)] public double U; [Mean] public double Value() => U; }
    [MonteCarlo] public partial class TWIN { [Uniform(0, 3)] public double U; [Mean] public double Value() => U; }
    [MonteCarlo] public partial class Twin<T> { [Normal(1.5, 1)] public double U; [Mean] public double Value() => U; }
}

namespace Second
{
    [MonteCarlo] public partial class Twin { [Poisson(1.5)] public int N; [Mean] public int Value() => N; }
#pragma warning disable CS8981
    [MonteCarlo] public partial class @event { [Poisson(1.5)] public long N; [Mean] public decimal Value() => N; }
    [MonteCarlo] public partial class twin { [Poisson(1.5)] public int N; [Mean] public float Value() => N; }
}
