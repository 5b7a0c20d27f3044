using MathNet.Numerics.Distributions;
using McDsl.Samples;

namespace McDsl.Benchmarks;

/// <summary>Each model in a plain loop over Math.NET's samplers, with a mean and a standard error.</summary>
internal static class MathNetLoops
{
    private static readonly Random Source = new MathNet.Numerics.Random.Xoshiro256StarStar(1, threadSafe: false);

    private interface ITrial
    {
        double Next();
    }

    public static double Run(string workload, int samples) => workload switch
    {
        "integral" => Average(new IntegralTrial(new()), samples),
        "tail" => Average(default(TailTrial), samples),
        "borehole" => Average(new BoreholeTrial(new()), samples),
        "asian" => Average(new AsianTrial(new() { Shocks = new double[64] }), samples),
        "barrier" => Average(new BarrierTrial(new()), samples),
        "projectile" => Average(new ProjectileTrial(new()), samples),
        _ => Average(new FatigueTrial(new()), samples),
    };

    private static double Average<TTrial>(TTrial trial, int samples)
        where TTrial : struct, ITrial
    {
        double sum = 0, squares = 0;
        for (int i = 0; i < samples; i++)
        {
            double value = trial.Next();
            sum += value;
            squares += value * value;
        }

        double mean = sum / samples;
        return mean + Math.Sqrt(((squares / samples) - (mean * mean)) / samples);
    }

    private static double Uniform(double lower, double upper) => ContinuousUniform.Sample(Source, lower, upper);

    private static void FillNormals(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Normal.Sample(Source, 0, 1);
        }
    }

    private readonly struct IntegralTrial(ExponentialIntegral model) : ITrial
    {
        public double Next()
        {
            model.U = Uniform(0, 1);
            return model.Height();
        }
    }

    private readonly struct TailTrial : ITrial
    {
        public double Next() => Normal.Sample(Source, -5, 1) is var x and <= -5 ? Math.Exp((5 * x) + 12.5) : 0;
    }

    private readonly struct BoreholeTrial(Borehole model) : ITrial
    {
        public double Next()
        {
            model.Radius = Normal.Sample(Source, 0.1, 0.0161812);
            model.InfluenceRadius = LogNormal.Sample(Source, 7.71, 1.0056);
            model.UpperTransmissivity = Uniform(63070, 115600);
            model.UpperHead = Uniform(990, 1110);
            model.LowerTransmissivity = Uniform(63.1, 116);
            model.LowerHead = Uniform(700, 820);
            model.Length = Uniform(1120, 1680);
            model.Conductivity = Uniform(9855, 12045);
            return model.Flow();
        }
    }

    private readonly struct AsianTrial(AsianCall model) : ITrial
    {
        public double Next()
        {
            FillNormals(model.Shocks);
            return model.Payoff();
        }
    }

    private readonly struct BarrierTrial(BarrierOption model) : ITrial
    {
        public double Next()
        {
            FillNormals(model.Shocks);
            return model.Payoff();
        }
    }

    private readonly struct ProjectileTrial(Projectile model) : ITrial
    {
        public double Next()
        {
            model.Speed = Normal.Sample(Source, 50, 2);
            model.Elevation = Uniform(0.6, 0.9);
            model.Slope = Normal.Sample(Source, 0, 0.05);
            return model.Offset();
        }
    }

    private readonly struct FatigueTrial(Fatigue model) : ITrial
    {
        public double Next()
        {
            model.Stress = LogNormal.Sample(Source, 4.5, 0.4);
            model.Exponent = Normal.Sample(Source, 3, 0.1);
            model.Corrosion = Exponential.Sample(Source, 2);
            return model.Damage();
        }
    }
}
