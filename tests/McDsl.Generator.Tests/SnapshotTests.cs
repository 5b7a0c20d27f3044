using System.Runtime.CompilerServices;

namespace McDsl.Generator.Tests;

/// <summary>Generated code as a user who steps into it will read it. Other tests show that it is right.</summary>
public class SnapshotTests
{
    [Fact]
    public Task ALoopWithAnEarlyExit() => Snapshot("""
        namespace Finance;

        [MonteCarlo]
        public partial class BarrierOption
        {
            public double Volatility { get; init; } = 0.2;
            public int Steps { get; init; } = 32;

            [Normal(0, 1, Count = nameof(Steps))]
            public double[] Shocks { get; set; } = [];

            [Mean, Antithetic]
            public double Payoff()
            {
                double price = 100, dt = 1.0 / Steps;
                foreach (double shock in Shocks)
                {
                    price *= Math.Exp(Volatility * Math.Sqrt(dt) * shock);
                    if (price < 85)
                    {
                        return 0;
                    }
                }

                return Math.Max(price - 100, 0);
            }
        }
        """);

    [Fact]
    public Task StagesATableAndACallMadeLaneByLane() => Snapshot("""
        [MonteCarlo]
        public sealed partial class Fatigue
        {
            private static readonly double[] Limits = [50, 65];

            [LogNormal(4.5, 0.4)] public double Load { get; init; }
            [Categorical(3, 1)] public int Grade { get; set; }

            [Mean, Shift(nameof(Load), -1)]
            public double Damage()
            {
                double stress = 1.1 * Math.Pow(Load, 0.9);
                return stress < Limits[Grade] ? 0 : Math.Exp(Probit(stress / 100));
            }

            private static double Probit(double x) => MathNet.Numerics.SpecialFunctions.Erf(x);
        }
        """);

    [Fact]
    public Task TheScalarPathAndAMargin() => Snapshot("""
        [MonteCarlo]
        public sealed partial class Frame(double capacity)
        {
            private readonly double[] _sorted = new double[3];

            [Gumbel(1, 0.2, Count = 3)] public double[] Loads = [];

            [Probability, AutoBias]
            public bool Collapse()
            {
                Loads.CopyTo(_sorted, 0);
                Array.Sort(_sorted);
                return _sorted[2] > capacity || _sorted[1] + _sorted[2] > 1.8 * capacity;
            }
        }
        """);

    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    private static Task Snapshot(string source, [CallerMemberName] string name = null)
    {
        var build = new Build(source);
        Assert.NotEmpty(build.Models);
        return Verify(build.Driver).UseDirectory("Snapshots").UseFileName(name).DisableDiff();
    }
}
