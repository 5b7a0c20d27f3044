using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Turns normal scores into inputs. In scores every law is the standard normal, bounded or discrete alike.
/// </summary>
internal sealed class ScoreMap(InputSet inputs)
{
    // Past 37.5, a tail's probability underflows.
    private const double LastScore = 36;

    private (FarTail? Lower, FarTail? Upper)[] _far = [];

    public bool CoversFarTails => _far.Length > 0;

    /// <summary>Gets ready for scores in some ranges. No thread may be using it.</summary>
    public void Cover(ScoreRange[] ranges)
    {
        if (!CoversFarTails && ranges.Any(range => Math.Max(-range.Least, range.Greatest) > FarTail.Start))
        {
            CoverFarTails();
        }
    }

    public void CoverFarTails() =>
        _far = [.. inputs.Drawn.ToArray().Select(input => (FarTail.Of(input, -1), FarTail.Of(input, 1)))];

    /// <summary>Whether a point lies so far out in some law that its input has stopped following its score.</summary>
    public bool IsBeyondReach(Population points, int member)
    {
        double jointSquares = 0;
        for (int i = 0; i < _far.Length; i++)
        {
            Input input = inputs.Drawn[i];
            for (int column = input.FirstColumn; column < input.FirstColumn + input.Count; column++)
            {
                double score = input.Law.IsFromNormal && input.Joint is not GaussianCopula ? 0 : points[column][member];
                jointSquares += input.Joint is null ? 0 : score * score;
                if (Math.Abs(score) > LastScore && input.Joint is null && TailAt(i, score) is null)
                {
                    return true;
                }
            }
        }

        return jointSquares > LastScore * LastScore
            && inputs.Drawn.ToArray().Any(input => input.Joint is GaussianCopula && !input.Law.IsFromNormal);
    }

    /// <summary>
    /// Makes a batch hold some points as some samples, so that a worker evaluates them and draws nothing.
    /// </summary>
    public void Load(Population points, Batch batch, in Block samples)
    {
        batch.Forget();
        batch.StepToward(samples, 0);
        Fill(points, batch);
    }

    /// <summary>A copy of some points, with their inputs in place of their scores.</summary>
    public Population Inputs(Population points)
    {
        Population copy = Population.Join([points]);
        var batch = new Batch();
        batch.Rent(inputs, 0);
        for (int first = 0; first < points.Count; first += batch.Capacity)
        {
            Population part = points.Blank(Math.Min(batch.Capacity, points.Count - first));
            part.Copy(points, first, 0, part.Count);
            Load(part, batch, default(Block) with { Count = part.Count });
            for (int column = 0; column < points.Dimensions; column++)
            {
                batch.Column(column)[..part.Count].CopyTo(copy[column][first..]);
            }
        }

        batch.Return();
        return copy;
    }

    /// <summary>Writes the points' inputs into a batch, and their log densities into the points.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(Population points, Batch batch)
    {
        Span<double> logPriors = points.LogPriors;
        logPriors.Clear();
        for (int i = 0; i < inputs.Drawn.Length; i++)
        {
            Input input = inputs.Drawn[i];
            for (int column = input.FirstColumn; column < input.FirstColumn + input.Count; column++)
            {
                Span<double> scores = points.Padded(column), values = batch.Column(column);
                scores.CopyTo(values);

                // A quantile so far out is slow, and would only be replaced.
                for (int lane = 0; _far.Length > 0 && lane < logPriors.Length; lane++)
                {
                    values[lane] = TailAt(i, scores[lane]) is null ? scores[lane] : 0;
                }

                if (input.Joint is null)
                {
                    input.Law.FromNormals(values[..scores.Length]);
                }
                else
                {
                    values[scores.Length..].Clear();
                }

                for (int lane = 0; lane < logPriors.Length; lane++)
                {
                    double score = scores[lane];
                    logPriors[lane] += TailAt(i, score)?.Place(score, ref values[lane]) ?? -0.5 * score * score;
                }
            }
        }

        foreach (JointLaw joint in inputs.Joints)
        {
            joint.Apply(batch, [], []);
        }
    }

    /// <summary>The far tail of an input that a score lies in, if any.</summary>
    [MethodImpl(Lanes.Inline)]
    private FarTail? TailAt(int input, double score) =>
        _far.Length > 0 && (score < 0 ? _far[input].Lower : _far[input].Upper) is { } far && far.Holds(score)
            ? far
            : null;
}
