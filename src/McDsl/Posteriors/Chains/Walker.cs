using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Some Metropolis-Hastings chains that step together, one in each lane. A Crank-Nicolson step first draws the term
/// that its point belongs to, which makes it reversible under the whole proposal, and so it is accepted by the same
/// ratio as an independence proposal.
/// </summary>
internal sealed class Walker
{
    // A uniform to the power 1.5 has a mean of 0.4, so this gives the steps their tuned size on average.
    private const double StepFactor = 2.5;

    // A hill climber's step grows by this over the root of the dimension when it is accepted.
    private const double StepAdaptation = 0.5;

    private readonly Moves _moves;
    private readonly Proposal _proposal;
    private readonly int _stride;
    private readonly double[] _normals, _uniforms, _shares, _offeredShares, _logDensities, _offeredLogDensities;
    private readonly (Move? Move, int Term)[] _choices;
    private RandomStream _stream;

    /// <summary>Takes the chains from one member on. The key and the block fix all that they draw.</summary>
    public Walker(Moves moves, Population start, int first, int count, StreamKey key, long block)
    {
        (_moves, _proposal, Current, Offered) = (moves, moves.Proposal, start.Blank(count), start.Blank(count));
        Current.Copy(start, first, 0, count);
        _stride = Current.Stride;
        _normals = new double[Lanes.RoundUp(count * start.Dimensions)];
        _uniforms = new double[4 * _stride];
        (_shares, _offeredShares) = (new double[_proposal.Terms * _stride], new double[_proposal.Terms * _stride]);
        (_logDensities, _offeredLogDensities) = (new double[_stride], new double[_stride]);
        _choices = new (Move?, int)[count];
        _stream.Seed(key, block);
        if (moves.Purpose != StagePurpose.Evaluation)
        {
            _proposal.Measure(Current, _shares, _logDensities);
        }
    }

    public Population Current { get; }

    /// <summary>
    /// The proposed points. Between the two halves of a step, the caller fills in all but their scores.
    /// </summary>
    public Population Offered { get; }

    public MoveCounts[] Counts { get; } = new MoveCounts[Moves.Kinds];

    [MethodImpl(Lanes.Hot)]
    public void Propose()
    {
        if (_moves.Purpose == StagePurpose.Evaluation)
        {
            Current.Data.CopyTo(Offered.Data, 0);
            return;
        }

        _stream.NextNormal(_normals);
        _stream.NextUniform(_uniforms);
        for (int lane = 0; lane < _choices.Length; lane++)
        {
            var move = (Move)Choose(_moves.Shares, 1, _uniforms[_stride + lane]);
            double which = _uniforms[(2 * _stride) + lane], size = _uniforms[(3 * _stride) + lane];

            // Steps of many sizes serve a target whose scale differs from place to place.
            size = _moves.Purpose == StagePurpose.Contraction ? 0
                : _moves.Purpose == StagePurpose.HillClimbing ? Current.StepSizes[lane]
                : _moves.Steps[(int)move] * StepFactor * size * Math.Sqrt(size);
            int term = move switch
            {
                Move.Independent => Choose(_proposal.Weights, 1, which),
                Move.CrankNicolson => Choose(_shares.AsSpan(lane), _stride, which),
                Move.RandomWalk => ChooseCluster(lane, which),
                _ => Math.Min((int)(which * Current.Dimensions), Current.Dimensions - 1),
            };
            _choices[lane] = (move, term);
            Counts[(int)move].Tried++;
            if (!Place(lane, move, term, size))
            {
                Withdraw(lane);
            }
        }
    }

    /// <summary>Refuses a proposal. Its lane evaluates the chain's own point again.</summary>
    private void Withdraw(int lane)
    {
        _choices[lane].Move = null;
        for (int place = lane; place < Current.Dimensions * _stride; place += _stride)
        {
            Offered.Data[place] = Current.Data[place];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Decide()
    {
        if (_moves.Purpose == StagePurpose.Evaluation)
        {
            Offered.Data.CopyTo(Current.Data, 0);
            return;
        }

        _proposal.Measure(Offered, _offeredShares, _offeredLogDensities);
        Span<double> logUniforms = _uniforms.AsSpan(0, _stride);
        for (int lane = 0; lane < _choices.Length; lane++)
        {
            if (_choices[lane] is (Move.RandomWalk, int term))
            {
                logUniforms[lane] *= ClusterShare(_shares, lane, term) / ClusterShare(_offeredShares, lane, term);
            }
        }

        if (_moves.Purpose == StagePurpose.HillClimbing)
        {
            // The offered point takes its step with it, which tunes the chain to accept about a quarter.
            double change = StepAdaptation / Math.Sqrt(Current.Dimensions);
            Columns.Line(Current.Padded(Current.Columns - 1), 0, 1 + change, Offered.Padded(Current.Columns - 1));
            Columns.Affine(Current.Padded(Current.Columns - 1), 0, 1 - (change / 4));
        }

        Columns.Log(logUniforms);
        ReadOnlySpan<double> now = Current.LogLikelihoods, then = Offered.LogLikelihoods;
        ReadOnlySpan<double> priors = Current.LogPriors, offeredPriors = Offered.LogPriors;
        for (int lane = 0; lane < _choices.Length; lane++)
        {
            if (_choices[lane].Move is { } move && double.IsFinite(then[lane]))
            {
                double rise = (_moves.Power * (then[lane] - now[lane])) + (offeredPriors[lane] - priors[lane]);
                double gain = (_moves.OverallPower * rise)
                    + (move <= Move.CrankNicolson ? _logDensities[lane] - _offeredLogDensities[lane] : 0);
                if (gain > logUniforms[lane] || now[lane] == double.NegativeInfinity)
                {
                    Accept(lane, ref Counts[(int)move]);
                }
            }
        }
    }

    /// <summary>Picks among shares that lie some distance apart. The last takes whatever rounding leaves.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Choose(ReadOnlySpan<double> shares, int stride, double uniform)
    {
        int choice = 0;
        for (int place = 0; place + stride < shares.Length; place += stride)
        {
            uniform -= shares[place];
            choice += uniform >= 0 ? 1 : 0;
        }

        return choice;
    }

    /// <summary>Returns the cluster's first term.</summary>
    private int ChooseCluster(int lane, double uniform)
    {
        int term = 0, last = (_proposal.Clusters - 1) * Proposal.Widths;
        while (term < last && (uniform -= ClusterShare(_shares, lane, term)) >= 0)
        {
            term += Proposal.Widths;
        }

        return term;
    }

    /// <summary>
    /// How likely a walk from a point is to take a cluster's shape. The prior's share goes to all alike.
    /// </summary>
    private double ClusterShare(double[] shares, int lane, int firstTerm)
    {
        double share = shares[((_proposal.Terms - 1) * _stride) + lane] / _proposal.Clusters;
        for (int term = firstTerm; term < firstTerm + Proposal.Widths; term++)
        {
            share += shares[(term * _stride) + lane];
        }

        return share;
    }

    /// <summary>Writes a proposal's scores, and returns whether they are within their ranges.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Place(int lane, Move move, int term, double size)
    {
        (double[] from, double[] to, ScoreRange[] ranges) = (Current.Data, Offered.Data, _moves.Ranges);
        ReadOnlySpan<double> normals = _normals.AsSpan(lane * ranges.Length, ranges.Length);
        if (move == Move.OneCoordinate)
        {
            for (int place = lane; place < ranges.Length * _stride; place += _stride)
            {
                to[place] = from[place];
            }

            double score = to[(term * _stride) + lane] += size * ranges[term].Deviation * normals[0];
            return score >= ranges[term].Least && score <= ranges[term].Greatest;
        }

        size = move == Move.RandomWalk ? size : move == Move.CrankNicolson ? Math.Min(size, 1) : 1;
        double kept = move != Move.RandomWalk ? Math.Sqrt(1 - (size * size))
            : _moves.Purpose == StagePurpose.Contraction ? FirstModeSearch.Contraction
            : 1;
        double spread = size * _proposal.WidthOf(term);
        Gaussian shape = _proposal.ShapeOf(term);
        bool isWithin = true;
        for (int i = 0, place = lane; i < ranges.Length; i++, place += _stride)
        {
            double mean = shape.Mean[i];
            double score = to[place] = mean + (kept * (from[place] - mean)) + (spread * shape.Deviation(i, normals));
            isWithin &= (score >= ranges[i].Least) & (score <= ranges[i].Greatest);
        }

        return isWithin;
    }

    [MethodImpl(Lanes.Hot)]
    private void Accept(int lane, ref MoveCounts counts)
    {
        (double[] current, double[] offered, int stride) = (Current.Data, Offered.Data, _stride);
        double squares = 0;
        int place = lane;
        foreach (ref readonly ScoreRange range in _moves.Ranges.AsSpan())
        {
            double jump = (offered[place] - current[place]) / range.Deviation;
            squares += jump * jump;
            place += stride;
        }

        for (place = lane; place < current.Length; place += stride)
        {
            current[place] = offered[place];
        }

        for (place = lane; place < _shares.Length; place += stride)
        {
            _shares[place] = _offeredShares[place];
        }

        _logDensities[lane] = _offeredLogDensities[lane];
        counts.Accepted++;
        counts.SquaredJumps += squares;
    }
}
