namespace McDsl.Tests;

public partial class MultivariateNormalTests
{
    private const double FiveSigma = 2.866515718791939e-7;

    private static readonly double[,] Full = { { 4, 1.2, -0.6 }, { 1.2, 1, 0.1 }, { -0.6, 0.1, 9 } };

    // The third element is the sum of the first two.
    private static readonly double[,] Singular = { { 4, 1, 5 }, { 1, 1, 2 }, { 5, 2, 7 } };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DrawsHaveTheCovariances(bool singular)
    {
        double[,] covariances = singular ? Singular : Full;
        for (int i = 0; i < 3; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Check.Near(
                    covariances[i, j], new Vector { Covariances = covariances, I = i, J = j }.MeanOfProduct(), 0.002);
            }
        }
    }

    [Fact]
    public void ASingularLawStaysInItsSubspace() =>
        Assert.InRange(new Vector { Covariances = Singular, Weights = [1, 1, -1] }.MeanOfSquare().Value, 0, 1e-28);

    [Fact]
    public void ANearlySingularFieldInMixedUnitsWorks()
    {
        const int Size = 60;
        var covariances = new double[Size, Size];
        double[] units = [.. Enumerable.Range(0, Size).Select(i => Math.Pow(10, (i % 7 * 3) - 9))];
        double exact = 0;
        for (int cell = 0; cell < Size * Size; cell++)
        {
            (int i, int j) = Math.DivRem(cell, Size);
            exact += Math.Exp(-Math.Pow((i - j) / 20.0, 2));
            covariances[i, j] = Math.Exp(-Math.Pow((i - j) / 20.0, 2)) * (units[i] * units[j]);
        }

        double[] weights = [.. units.Select(unit => 1 / unit)];
        var field = new Vector { Means = new double[Size], Covariances = covariances, Weights = weights };
        Check.Near(exact, field.MeanOfSquare(), 0.005 * exact);
    }

    [Fact]
    public void AChangedMatrixIsFactoredAgain()
    {
        var model = new Vector { Covariances = (double[,])Full.Clone() };
        model.MeanOfProduct();
        model.Covariances[0, 0] = 16;
        Check.Near(16, model.MeanOfProduct(), 0.004);
    }

    [Fact]
    public void ABadMatrixIsRefusedWithItsCause()
    {
        void Refused(double[,] covariances, params string[] words) =>
            Check.Refused(() => new Vector { Covariances = covariances }.MeanOfProduct(), ["Covariances", .. words]);

        Refused(new[,] { { 1, 0.5, 0 }, { 0.4, 1, 0 }, { 0, 0, 1 } }, "not symmetric", "0.5", "0.4");
        Refused(new[,] { { 1, 0.9, 0.9 }, { 0.9, 1, -0.9 }, { 0.9, -0.9, 1 } }, "indefinite");
        Refused(new[,] { { 1, 1, 0 }, { 1, 1, 0.5 }, { 0, 0.5, 1 } }, "indefinite");
        Refused(new[,] { { 0, 0.1, 0 }, { 0.1, 1, 0 }, { 0, 0, 1 } }, "indefinite");
        Refused(new[,] { { 1, 0, 0 }, { 0, -1.0, 0 }, { 0, 0, 1 } }, "variance", "-1");
        Refused(new[,] { { 1, double.NaN, 0 }, { double.NaN, 1, 0 }, { 0, 0, 1 } }, "finite");
        Refused(new double[2, 2], "3 by 3", "2 by 2");
        Refused(null, "null");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BiasingUsesTheJointDensity(bool singular)
    {
        // The likeliest point at which w′X is five deviations high is 5 Σw / √(w′Σw).
        double[,] c = singular ? Singular : Full;
        double[] rows = [.. Enumerable.Range(0, 3).Select(i => c[i, 0] + c[i, 1] + c[i, 2])];
        double deviation = Math.Sqrt(rows.Sum());
        double[] offsets = [.. rows.Select(row => 5 * row / deviation)];
        var model = new Vector { Covariances = c, Limit = 5 * deviation, Offsets = offsets };
        Check.Near(FiveSigma, model.ProbabilityOfShifted(), 0.01 * FiveSigma);
    }

    [Fact]
    public void ScalingAndIntegratingUseTheJointDensity()
    {
        Check.Near(1.349898031630095e-3,
            new Vector { Limit = 3 * Math.Sqrt(15.4) }.ProbabilityOfScaled(new() { Samples = 1_000_000 }), 4e-5);
        Check.Near(Math.Pow(Math.PI, 1.5), new Vector().IntegralOfBell(), 0.06);
    }

    [Fact]
    public void ASingularLawHasNoDensityOffItsSubspace()
    {
        Check.Refused(
            () => new Vector { Covariances = Singular, Offsets = [1, 1, 1] }.ProbabilityOfShifted(), "singular", "X");
        Check.Refused(() => new Vector { Covariances = Singular }.IntegralOfBell(), "singular", "[Integral]");
    }

    [Fingerprint]
    internal static IEnumerable<double> Joint(RunOptions options) =>
        Fingerprints.Of(new Vector { Limit = 9 }.ProbabilityOfScaled(options));

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Vector
    {
        public double[] Means { get; init; } = [1, -2, 0.5];
        public double[,] Covariances { get; init; } = Full;
        public double[] Weights { get; init; } = [1, 1, 1];
        public double[] Offsets { get; init; }
        public double Limit { get; init; }
        public int I { get; init; }
        public int J { get; init; }

        [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] X { get; set; }

        [Mean, QuasiRandom] public double Product() => (X[I] - Means[I]) * (X[J] - Means[J]);

        [Mean] public double Square() => Sum() * Sum();

        [Probability, Shift(nameof(X), nameof(Offsets))] public bool Shifted() => Sum() > Limit;

        [Probability, Scale(nameof(X), 2, About = 0.5)] public bool Scaled() => Sum() > Limit;

        [Integral] public double Bell() => Math.Exp(-Math.Pow(X[0] - 1, 2) - Math.Pow(X[1] + 2, 2) - (X[2] * X[2]));

        private double Sum()
        {
            double sum = 0;
            for (int i = 0; i < X.Length; i++)
            {
                sum += Weights[i] * (X[i] - Means[i]);
            }

            return sum;
        }
    }
}
