using McDsl.Results;

namespace McDsl.Posteriors;

/// <summary>
/// Sets each move's size from how often it is accepted, and its share from how far it takes the chains.
/// </summary>
internal sealed class MoveTuner(int dimensions)
{
    private const double WantedAcceptance = 0.33;

    // The local moves free a chain from where the proposal is too thin, however little they do elsewhere.
    private static readonly double[] LeastShares = [0.15, 0.07, 0.07, 0.03];

    // A proposal that is accepted this often in a long run has few thin places.
    private const double GoodJumpRate = 0.55;
    private const int ManyJumps = 1000;
    private static readonly double[] LeastSharesOfGoodFit = [0.15, 0.04, 0.04, 0.02];

    private static readonly double[] LargestSteps = [1, 0.5, 30, 30];

    private readonly double[] _steps = [1, 0.5, 2.4 / Math.Sqrt(dimensions), 2.4];
    private readonly double[] _gains = [1, 0.5, 0.5, 0.25];
    private bool _fitsWell;

    /// <summary>The share of the last pass's jumps that were accepted, which shows how good the proposal is.</summary>
    public double JumpRate { get; private set; }

    public double[] Steps => [.. _steps];

    public double[] Shares => SharesBy(_gains, LeastShares);

    /// <summary>Once no move need be tried in order to tune it, the best takes more of the steps.</summary>
    public double[] FinalShares =>
        SharesBy([.. _gains.Select(gain => gain * gain)], _fitsWell ? LeastSharesOfGoodFit : LeastShares);

    public void Learn(ReadOnlySpan<MoveCounts> counts)
    {
        JumpRate = counts[(int)Move.Jump].Accepted / Math.Max(1, counts[(int)Move.Jump].Tried);
        _fitsWell = JumpRate > GoodJumpRate && counts[(int)Move.Jump].Tried >= ManyJumps;
        double greatest = 1e-300;
        foreach (MoveCounts move in counts)
        {
            greatest = Math.Max(greatest, move.SquaredJumps / (move.Tried + 1));
        }

        for (int kind = 0; kind < Moves.Kinds; kind++)
        {
            // Some imaginary tries at the wanted rate keep a few real ones from changing much.
            MoveCounts move = counts[kind];
            double ratio = ((move.Accepted / WantedAcceptance) + 16) / (move.Tried + 16);
            _steps[kind] = Math.Clamp(_steps[kind] * Math.Clamp(ratio, 0.4, 2), 1e-4, LargestSteps[kind]);
            _gains[kind] = (0.5 * (_gains[kind] + (move.SquaredJumps / (move.Tried + 1) / greatest))) + 1e-9;
        }
    }

    private static double[] SharesBy(double[] gains, double[] leastShares)
    {
        double factor = (1 - leastShares.Sum()) / gains.Sum(gain => gain * gain);
        return [.. leastShares.Zip(gains, (least, gain) => least + (factor * gain * gain))];
    }
}
