using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// The states of some chains, a column for each figure: the normal scores, the outputs with the log likelihood last,
/// the log density of the scores under the inputs' law, and a hill climber's step. Padding holds finite numbers.
/// </summary>
internal sealed class Population(int dimensions, int outputs, int count)
{
    public int Dimensions => dimensions;

    public int Outputs => outputs;

    public int Count => count;

    public int Columns => dimensions + outputs + 2;

    /// <summary>The count, up to whole vectors.</summary>
    public int Rows { get; } = (count + Lanes.Count - 1) & -Lanes.Count;

    public int Stride { get; } = Lanes.RoundUp(count);

    public double[] Data { get; } = new double[(dimensions + outputs + 2) * Lanes.RoundUp(count)];

    public Span<double> LogLikelihoods => this[dimensions + outputs - 1];

    public Span<double> LogPriors => this[dimensions + outputs];

    public Span<double> StepSizes => this[dimensions + outputs + 1];

    /// <summary>How many members the likelihood allows.</summary>
    public int Alive => count - LogLikelihoods.Count(double.NegativeInfinity);

    public Span<double> this[int column] => Data.AsSpan(column * Stride, count);

    public static Population Join(IReadOnlyList<Population> parts)
    {
        Population joined = parts[0].Blank(parts.Sum(part => part.Count));
        for (int i = 0, place = 0; i < parts.Count; place += parts[i++].Count)
        {
            joined.Copy(parts[i], 0, place, parts[i].Count);
        }

        return joined;
    }

    public Span<double> Padded(int column) => Data.AsSpan(column * Stride, Stride);

    public Span<double> Output(int output) => this[dimensions + output];

    /// <summary>The log of the target's density, up to a constant.</summary>
    public double LogTarget(int member, double power) => LogPriors[member] + (power * LogLikelihoods[member]);

    public Population Blank(int members) => new(dimensions, outputs, members);

    public double[] Scores(int member)
    {
        var scores = new double[dimensions];
        for (int j = 0; j < dimensions; j++)
        {
            scores[j] = Data[(j * Stride) + member];
        }

        return scores;
    }

    public bool IsWithin(ScoreRange[] ranges, int member)
    {
        bool isWithin = true;
        for (int j = 0; j < dimensions; j++)
        {
            double score = Data[(j * Stride) + member];
            isWithin &= score >= ranges[j].Least && score <= ranges[j].Greatest;
        }

        return isWithin;
    }

    /// <summary>Points like these at some scores, yet to be evaluated.</summary>
    public Population At(IReadOnlyList<double[]> scores)
    {
        Population points = Blank(scores.Count);
        for (int i = 0; i < scores.Count; i++)
        {
            for (int j = 0; j < dimensions; j++)
            {
                points.Data[(j * points.Stride) + i] = scores[i][j];
            }
        }

        return points;
    }

    /// <summary>The members that the likelihood allows.</summary>
    public Population Living() =>
        Alive == count ? this : Pick([.. Enumerable.Range(0, count).Where(i => double.IsFinite(LogLikelihoods[i]))]);

    public Population Pick(IReadOnlyList<int> members)
    {
        Population picked = Blank(members.Count);
        for (int column = 0; column < Columns; column++)
        {
            for (int i = 0; i < members.Count; i++)
            {
                picked.Data[(column * picked.Stride) + i] = Data[(column * Stride) + members[i]];
            }
        }

        return picked;
    }

    /// <summary>The members whose outputs and log likelihood are all finite.</summary>
    public Population Finite()
    {
        bool IsFinite(int member) =>
            Enumerable.Range(0, outputs).All(output => double.IsFinite(Output(output)[member]));
        return RowMasks.AllFinite(Data) ? this : Pick([.. Enumerable.Range(0, count).Where(IsFinite)]);
    }

    public void Copy(Population source, int from, int to, int members)
    {
        for (int column = 0; column < Columns; column++)
        {
            source[column].Slice(from, members).CopyTo(this[column][to..]);
        }
    }
}
