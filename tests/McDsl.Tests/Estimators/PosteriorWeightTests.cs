using McDsl.Designs;
using McDsl.Estimators;
using McDsl.Model;

namespace McDsl.Tests.Estimators;

/// <summary>Drives the reducers by hand, with log weights that are known only up to a constant.</summary>
public class PosteriorWeightTests
{
    private const int Samples = 60_000;

    // A standard normal prior and an observation 1 of unit variance give a normal of mean 1/2 and variance 1/2.
    [Theory]
    [InlineData(0)]
    [InlineData(-1e9)]
    [InlineData(5000)]
    public void SelfNormalisedWeightsMayHaveAnySize(double constant)
    {
        var design = new Design();
        design.PlanIndependent(Samples);
        var plan = new SamplePlan(design, Weighting.SelfNormalized, default);
        var moments = new MomentsReducer(plan, 4);
        var quantiles = new QuantilesReducer(plan, [0.975]);
        var histogram = new HistogramReducer(plan, new(20, null, null));
        Check.Near(0.5, moments.Result(Reduce(moments, constant), 0, "Y").Mean, 0.004);
        Check.Near(0.5, moments.Result(Reduce(moments, constant), 0, "Y").Variance, 0.004);
        Check.Near(
            0.5 + (1.959963984540054 * Math.Sqrt(0.5)),
            quantiles.Result(Reduce(quantiles, constant), 0, "Y")[0.975],
            0.012);
        Check.Near(0.5, histogram.Result(Reduce(histogram, constant), 0, "Y").Cdf(0.5), 0.003);
    }

    private static double[] Reduce(PilotedReducer reducer, double constant)
    {
        var columns = new double[2 * Samples];
        Distribution.Normal(0, 1).Sample(columns.AsSpan(Samples), seed: 3);
        for (int i = 0; i < Samples; i++)
        {
            columns[i] = constant - (0.5 * Math.Pow(columns[Samples + i] - 1, 2));
        }

        reducer.Calibrate(new Pilot(reducer.Plan, columns, Samples, reducer.PilotSamples));
        double[] total = new double[reducer.SummaryLength];
        double[] scratch = new double[reducer.ScratchColumns * BlockValues.Stride];
        var values = new BlockValues();
        values.Rent(1);
        for (long index = 0; index < reducer.Plan.Design.Layout.Blocks; index++)
        {
            Block block = reducer.Plan.Design.Layout[index];
            columns.AsSpan((int)block.FirstSample, block.Count).CopyTo(values.LogWeights);
            columns.AsSpan(Samples + (int)block.FirstSample, block.Count).CopyTo(values.Output(0));
            var summary = new double[total.Length];
            reducer.Summarize(block, values, scratch, summary);
            reducer.Merge(total, summary);
        }

        return total;
    }
}
