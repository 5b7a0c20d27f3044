using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// Independent draws, moved a little so that each series has its laws' means and variances. That biases an estimate by
/// about 1 / the series' length, against an error of 1 / √samples, so the series are few and long.
/// </summary>
internal sealed class MomentMatchingDesign : Design
{
    // A series that is longer than this many values is drawn twice rather than kept.
    private const int MostKept = 1 << 20;
    private const int FewestReplicates = 8;
    private const int FirstStageUnits = 2048;

    private MomentTarget[] _targets = [];

    public override bool MovesDraws => true;

    public override void Plan(in DesignRequest request)
    {
        RequireQuantiles(request, "[Antithetic]", all: request.Method.Paired);
        long likelyUnits = request.MayStopEarly ? Math.Min(request.Units, 32 * FirstStageUnits) : request.Units;
        double kurtosis = FindTargets(request.Inputs, likelyUnits);

        // Matching a variance stretches the draws by 3κ / 8n on average, which this holds to 0.15 standard errors.
        double affordable = Math.Sqrt(likelyUnits) / Math.Max(20, 5 * Math.Sqrt(kurtosis));
        long usual = request.MayStopEarly && request.Units > likelyUnits
            ? 32
            : (long)Math.Clamp(affordable, FewestReplicates, 32);
        int replicates = request.Replicates(usual, leastUnits: 4);
        Structure = new(request.Method.Paired, Replicates: replicates);
        Layout.Clear();
        for (long done = 0, total = request.Units / replicates; done < total;)
        {
            // A very long run has more series, so that threads seldom share one, for each would measure all of it.
            long longest = Math.Max(1 << 22, (long)(64 * Math.Sqrt(request.MayStopEarly ? 1e12 : request.Units)));
            long length = Math.Min(request.MayStopEarly ? Math.Max(FirstStageUnits, done) : total, longest);
            length = total - done < 2 * length || done > 4096 * longest ? total - done : length;
            Layout.Add(replicates, length * Structure.Group);
            done += length;
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    protected override void Draw(Batch batch, Input input, int element, Span<double> column)
    {
        int number = input.FirstColumn + element;
        if (!_targets[number].IsMatched)
        {
            base.Draw(batch, input, element, column);
            return;
        }

        MatchedSeries series = batch.StateOf<MatchedSeries>();
        long firstBlock = batch.Block.Index - (batch.Block.Offset / Block.MostSamples);
        if (series.FirstBlock != firstBlock)
        {
            Measure(batch, firstBlock, Layout.SeriesLength(batch.Block.Stage));
        }

        if (!series.KeepsDraws)
        {
            base.Draw(batch, input, element, column);
        }

        ReadOnlySpan<double> draws = series.KeepsDraws
            ? series.Draws(number).Slice((int)batch.Block.Offset + batch.Start, column.Length)
            : column;
        _targets[number].Move(series.Moves[number], draws, column);
    }

    /// <summary>Returns the greatest kurtosis among the inputs whose variance is matched.</summary>
    private double FindTargets(InputSet inputs, long units)
    {
        if (_targets.Length < inputs.Columns)
        {
            _targets = new MomentTarget[inputs.Columns];
        }

        // With heavier tails, even the fewest replicates would leave a bias above 0.3 standard errors.
        double mostKurtosis = Math.Max(10, units / 400.0), greatest = 0;
        bool any = inputs.Columns == 0;
        foreach (Input input in inputs.Drawn)
        {
            var target = MomentTarget.Of(input, mostKurtosis, out double kurtosis);
            _targets.AsSpan(input.FirstColumn, input.Count).Fill(target);
            greatest = target.MatchesVariance ? Math.Max(greatest, kurtosis) : greatest;
            any |= target.IsMatched;
        }

        return any ? greatest : throw new ArgumentException(
            "[MomentMatching] moves continuous inputs, but every input that this output reads is discrete or has gaps."
            + " Use [LatinHypercube].");
    }

    [MethodImpl(Lanes.EachBlock)]
    private void Measure(Batch batch, long firstBlock, long length)
    {
        (InputSet inputs, MatchedSeries series) = (batch.Inputs, batch.StateOf<MatchedSeries>());
        series.Start(inputs.Columns, length, keepsDraws: length <= MostKept / inputs.Columns);
        foreach (Input input in inputs.Drawn)
        {
            for (int element = 0; element < input.Count && _targets[input.FirstColumn].IsMatched; element++)
            {
                int number = input.FirstColumn + element;
                MomentSums sums = default;
                RandomStream stream = default;
                for (long offset = 0; offset < length; offset += Block.MostSamples)
                {
                    batch.Cancellation.ThrowIfCancellationRequested();
                    int count = (int)Math.Min(Block.MostSamples, length - offset), rows = Lanes.RoundUpToPairs(count);
                    Span<double> draws = series.Draws(number).Slice(series.KeepsDraws ? (int)offset : 0, rows);
                    stream.Seed(input.KeyOf(element), firstBlock + (offset / Block.MostSamples));
                    DrawIndependent(ref stream, input.Source, draws);
                    _targets[number].Measure(draws[..count], ref sums);
                }

                series.Moves[number] = sums.Solve(length, _targets[number].MatchesVariance);
            }
        }

        series.FirstBlock = firstBlock;
    }
}
