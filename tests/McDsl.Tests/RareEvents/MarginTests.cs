using System.Reflection;
using McDsl.Runtime;
using static System.Math;
using Ratings = McDsl.Tests.MarginLimits;

namespace McDsl.Tests;

/// <summary>Calls the generated margin methods, at A = 1, B = 2, C = −0.5 and Z = [0.5, 1.5, −1].</summary>
public partial class MarginTests
{
    public static TheoryData<string, double[]> Cases => new()
    {
        { nameof(Events.Simple), [2] },
        { nameof(Events.Series), [2, 3, 3.5] },
        { nameof(Events.Parallel), [5] },
        { nameof(Events.Mixed), [5.5, 6.5] },
        { nameof(Events.Negated), [2, 3] },
        { nameof(Events.ThroughMin), [4, 6, 7] },
        { nameof(Events.TwoSided), [2, 4] },
        { nameof(Events.Pattern), [4, 2] },
        { nameof(Events.EarlyReturns), [2, 3, 3.5] },
        { nameof(Events.Loop), [2.5, 1.5, 4] },
        { nameof(Events.Flag), [2.5, 1.5, 4] },
        { nameof(Events.Worst), [3, 2.5, 1.5, 4] },
        { nameof(Events.Guarded), [5] },
        { nameof(Events.Nested), [5] },
        { nameof(Events.Choice), [2, 3] },
        { nameof(Events.Branches), [3] },
        { nameof(Events.LocalFunction), [2, 1] },
        { nameof(Events.OtherClass), [2, 1] },
        { nameof(Events.OpaqueSides), [2, 3] },
        { nameof(Events.SafetyFactor), [3, 39, 1, 39] },
        { nameof(Events.Switched), [2, 1] },
        { nameof(Events.Inherited), [2, 3] },
        { nameof(Events.Payoff), [2] },
        { nameof(Events.Conditional), [2, 3] },
        { nameof(Events.Claims), [2.5, 1.5, 4] },
        { nameof(Events.Layers), [2, 3] },
        { nameof(Events.ZeroFirst), [2] },
        { nameof(Events.ZeroLast), [3] },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void EachArmIsAModeWithItsOwnDistance(string output, double[] expected) =>
        Assert.Equal(expected, ModesOf(new Events(3) { A = 1, B = 2, C = -0.5, Z = [0.5, 1.5, -1] }, output));

    [Theory]
    [MemberData(nameof(Cases))]
    public void SomeModeIsNegativeExactlyInTheEvent(string output, double[] _)
    {
        var random = new Random(1);
        double Next() => random.Next(8) == 0 ? random.Next(-5, 6) : (14 * random.NextDouble()) - 7;
        HashSet<bool> outcomes = [];
        for (int i = 0; i < 2000; i++)
        {
            var model = new Events(3) { A = Next(), B = Next(), C = Next(), Z = [Next(), Next(), Next()] };
            bool happens = Convert.ToDouble(typeof(Events).GetMethod(output).Invoke(model, null), null) > 0;
            Assert.Equal(happens, ModesOf(model, output).Min() < 0);
            outcomes.Add(happens);
        }

        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void ModesBeyondTheLimitAreMergedInTurn()
    {
        double[] modes =
            ModesOf(new Events(3) { Z = [.. Enumerable.Range(0, 80).Select(i => i - 100.0)] }, nameof(Events.Loop));
        Assert.Equal(Enumerable.Range(0, 32).Select(i => 103.0 - (i + (i < 16 ? 64 : 32))), modes);
    }

    [Fact]
    public void ARunningMaximumMergesItsArmsInTurnToo()
    {
        double[] modes =
            ModesOf(new Events(3) { Z = [.. Enumerable.Range(1, 63).Select(i => i / 64.0)] }, nameof(Events.Worst));
        Assert.Equal(Enumerable.Range(32, 32).Select(i => 3 - (i / 64.0)), modes);
    }

    private static double[] ModesOf(Events model, string output)
    {
        var margins = new Margins();
        var margin = (Margin)typeof(Events).GetMethod(output + "Margin", BindingFlags.NonPublic | BindingFlags.Instance)
            .Invoke(model, [margins]);
        bool isEvent = typeof(Events).GetMethod(output).ReturnType == typeof(bool);
        return [.. margins.ModesOf(isEvent ? margin : margins.Above(margin, 0, 0)).ToArray().Select(arm => arm.Value)];
    }

    private abstract class Part
    {
        [Normal(0, 1)] public double A { get; set; }
        [Normal(0, 1)] public double B { get; set; }

        protected virtual bool Broken => A > 3 || B > 5;
    }

    [MonteCarlo, AutoBias]
    private sealed partial class Events(double limit) : Part
    {
        private readonly double[] _scratch = new double[1];

        [Normal(0, 1)] public double C { get; set; }
        [Normal(0, 1, Count = 3)] public double[] Z { get; set; }

        [Probability] public bool Simple() => A > limit;

        [Probability] public bool Series() => A > 3 || B >= 5 || C < -4;

        [Probability] public bool Parallel() => A > 3 && B > 5;

        [Probability] public bool Mixed() => (A > 3 || B > 5) && C <= -4;

        [Probability] public bool Negated() => !(A <= 3 && B < 5);

        [Probability]
        public bool ThroughMin()
        {
            double first = 3 - A, both = Min(first, 5 - B);
            var all = 2 * double.Min(both, 4 + C);
            return all < 0;
        }

        [Probability] public bool TwoSided() => Abs(A) > 3;

        [Probability] public bool Pattern() => A is < -3 or > 3;

        [Probability]
        public bool EarlyReturns()
        {
            if (A > 3)
            {
                return true;
            }
            else if (B > 5)
            {
                return true;
            }

            return C < -4;
        }

        [Probability]
        public bool Loop()
        {
            foreach (double z in Z)
            {
                if (z > 3)
                {
                    return true;
                }
            }

            return false;
        }

        [Probability]
        public bool Flag()
        {
            bool failed = false;
            for (int i = 0; i < Z.Length; i++)
            {
                if (Z[i] > 3)
                {
                    failed = true;
                    break;
                }
            }

            return failed;
        }

        [Probability]
        public bool Worst()
        {
            double worst = 0;
            foreach (double z in Z)
            {
                if (z > worst)
                {
                    worst = z;
                }
            }

            return worst > 3;
        }

        [Probability]
        public bool Guarded()
        {
            if (A <= 3)
            {
                return false;
            }

            return B > 5;
        }

        [Probability]
        public bool Nested()
        {
            if (A > 3)
            {
                if (B > 5)
                {
                    return true;
                }
            }

            return false;
        }

        [Probability] public bool Choice() => A > 3 ? true : B > 5;

        [Probability] public bool Branches() => C > 0 ? A > 3 : B > 5;

        [Probability]
        public bool LocalFunction()
        {
            double most = limit;
            return Over(A) || Over(B);

            bool Over(double load) => load > most;
        }

        [Probability] public bool OtherClass() => Ratings.Exceeds(Max(A, B).Itself() > 9 ? 9 : Max(A, B));

        [Probability] public bool OpaqueSides() => Solve(A) > 3 || new[] { B, B }.Average() > 5;

        [Probability] public bool SafetyFactor() => 4 / Max(Max(A, 0.1), Max(B, 0.1)) < 1;

        [Probability] public bool Switched() => C switch { > 0 => false, _ => A > 3 || B > 3 };

        [Probability] public bool Inherited() => Broken;

        [Mean] public double Payoff() => Pow(Max(A - 3, 0), 2);

        [Mean] public double Conditional() => Broken ? Exp(C) : 0;

        [Mean]
        public double Claims()
        {
            double total = 0;
            foreach (double z in Z)
            {
                if (z > 3)
                {
                    total += z;
                }
            }

            return total;
        }

        [Mean] public double Layers() => Clamp(A - 3, 0, 1) + Max(0, B - 5);

        [Mean]
        public double ZeroFirst()
        {
            if (A < 3)
            {
                return 0;
            }

            return A * A;
        }

        [Mean]
        public double ZeroLast()
        {
            if (B > 5)
            {
                double excess = B - 4;
                return excess;
            }

            return 0;
        }

        private double Solve(double load)
        {
            _scratch[0] = load;
            return _scratch.Sum();
        }
    }
}

internal static class MarginLimits
{
    internal const double Most = 3;

    public static bool Exceeds(double load) => load > Most;

    public static double Itself(this double x) => x;
}
