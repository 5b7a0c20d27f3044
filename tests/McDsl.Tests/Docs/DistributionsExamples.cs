using MathNet.Numerics.Distributions;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Docs;

public partial class DistributionsExamples
{
    [MonteCarlo]
    public partial class Claims
    {
        public double Frequency { get; init; } = 4;

        public Distribution Fees { get; init; } = Distribution.Discrete([50, 200], [0.9, 0.1]);

        public InverseGamma Inflation { get; init; } = new(11, 10);

        [Poisson(nameof(Frequency), Max = 40)] public int Number;
        [LogNormal(Mean = 8000, StandardDeviation = 1200, Count = 40)] public double[] Sizes;
        [Bernoulli(0.25)] public bool Disputed;
        [Distribution(nameof(Fees))] public double Fee;
        [Distribution(nameof(Inflation))] public double Index;

        [Mean]
        public double Cost()
        {
            double total = Disputed ? Fee : 0;
            for (int i = 0; i < Number; i++)
            {
                total += Index * Sizes[i];
            }

            return total;
        }
    }

    [Fact]
    public void TheClaimsHaveTheirMeanCost() => AssertAgrees((4 * 8000) + (0.25 * 65), new Claims().MeanOfCost());

    [Fact]
    public void ALawIsUsedAlone()
    {
        Distribution wind = Distribution.Weibull(shape: 2, scale: 9);
        double storm = wind.Survival(90);          // 3.72e-44, where 1 - Cdf(90) is 0
        double record = wind.UpperQuantile(1e-30); // 74.8
        double[] gales = new double[1000];
        wind.Truncate(17, double.PositiveInfinity).Sample(gales, seed: 1);

        AssertClose(Math.Exp(-100), storm, 1e-12);
        AssertClose(9 * Math.Sqrt(30 * Math.Log(10)), record, 1e-12);
        Assert.InRange(gales.Min(), 17, 17.1);
    }

    [Fact]
    public void AHalfNormalIsDrawnByRejection()
    {
        Distribution halfNormal = Distribution.Rejection(
            x => Math.Exp(-x * x / 2), proposal: Distribution.Exponential(1), bound: Math.Exp(0.5));
        double rate = halfNormal.AcceptanceRate; // 0.7602

        AssertClose(0.7602, rate, 1e-4);
    }
}
