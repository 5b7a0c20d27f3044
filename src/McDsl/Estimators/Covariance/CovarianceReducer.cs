using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>Sums the deviations of some quantities, and then the product of each pair of them.</summary>
internal sealed class CovarianceReducer(SamplePlan plan, int count, Trigonometry functions)
    : SlotReducer(plan, count + (count * (count + 1) / 2))
{
    private readonly Frame[] _frames = new Frame[count];

    public override int PilotSamples => Plan.IsWeighted ? 2048 : 64;

    public override int ScratchColumns => BlockWeights.ScratchColumns + count + 2;

    public override void Calibrate(Pilot pilot)
    {
        for (int i = 0; i < count; i++)
        {
            _frames[i] = pilot.FrameOf(i);
        }
    }

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        ReadOnlySpan<double> weights = Weigh(block, values, scratch, summary);
        Span<double> terms = Column(scratch, count)[..weights.Length];
        Span<double> products = Column(scratch, count + 1)[..terms.Length];
        for (int i = 0; i < count; i++)
        {
            _frames[i].Measure(values.Output(i), weights, Column(scratch, i));
            Rows.Multiply(weights, Column(scratch, i), terms);
            Table.Deal(summary, i, block, terms);
            for (int j = 0; j <= i; j++)
            {
                Rows.Multiply(terms, Column(scratch, j), products);
                Table.Deal(summary, Product(i, j), block, products);
            }
        }
    }

    /// <summary>An error target applies to the figures that involve the output itself.</summary>
    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        var jackknife = new Jackknife(Table, summary, 0);
        List<Estimate> figures = [Covariance(jackknife, 0, 0)];
        for (int other = 1; other < count; other++)
        {
            double scale = Math.Sqrt(figures[0].Value) * Math.Sqrt(Covariance(jackknife, other, other).Value);
            figures.Add(Covariance(jackknife, other, 0).OrIfNearZero(scale));
            figures.Add(Correlation(jackknife, other, 0).OrIfNearZero(1));
        }

        return Plan.Hardest([.. figures]);
    }

    public CovarianceEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string[] names)
    {
        var jackknife = new Jackknife(Table, summary, ending);

        // What a variance may have missed, so may every figure of that quantity.
        IEnumerable<int> all = Enumerable.Range(0, count);
        EstimateWarnings[] doubts =
            [.. all.Select(i => Covariance(jackknife, i, i).Warnings & EstimateWarnings.RareInputs)];
        return new() { Names = [.. names], Covariances = Matrix(Covariance), Correlations = Matrix(Correlation) };

        IReadOnlyList<IReadOnlyList<Estimate>> Matrix(Func<Jackknife, int, int, Estimate> figure)
        {
            Estimate Figure(int i, int j) => figure(jackknife, i, j).Warn(doubts[i] | doubts[j]);
            Estimate[][] lower = [.. all.Select(i => all.Take(i + 1).Select(j => Figure(i, j)).ToArray())];
            return [.. all.Select(IReadOnlyList<Estimate> (i) =>
                [.. all.Select(j => lower[Math.Max(i, j)][Math.Min(i, j)])])];
        }
    }

    private int Product(int i, int j) => count + (i * (i + 1) / 2) + j;

    private bool IsFlat(Jackknife jackknife, int i) => jackknife.ValueOf([Product(i, i)], means => means[0]) == 0;

    private Estimate Covariance(Jackknife jackknife, int i, int j)
    {
        double bessel = jackknife.Bessel;
        Estimate covariance = jackknife.Of(
            [i, j, Product(i, j)],
            means => bessel * (means[2] - (means[0] * means[1])),
            Skew.Ignored,
            i == j ? new(i, jackknife.Centred(_frames[i], i), Power: 2) : null);
        covariance = covariance.Warn(IsFlat(jackknife, i) || IsFlat(jackknife, j) ? Plan.NoVariation : 0);
        return (i == j ? covariance.OnLogScale() : covariance).Affine(0, _frames[i].Unit * _frames[j].Unit);
    }

    private Estimate Correlation(Jackknife jackknife, int i, int j)
    {
        if (IsFlat(jackknife, i) || IsFlat(jackknife, j))
        {
            return jackknife.Blank.Exactly(i == j ? 1 : 0).Warn(EstimateWarnings.NoVariation);
        }

        return i == j ? jackknife.Blank.Exactly(1) : jackknife.Of(
            [i, j, Product(i, j), Product(i, i), Product(j, j)],
            m => (m[2] - (m[0] * m[1])) / Math.Sqrt((m[3] - (m[0] * m[0])) * (m[4] - (m[1] * m[1]))))
            .OnFisherScale(functions);
    }
}
