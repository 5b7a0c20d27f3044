namespace McDsl.Posteriors;

/// <summary>
/// Sets each move's size from how often it is accepted, and its share from how far it takes the chains.
/// </summary>
internal sealed class MoveTuner(int dimensions)
{
    /// <summary>A random walk's best step, times the root of the dimension (Roberts, Gelman and Gilks, 1997).</summary>
    public const double OptimalScale = 2.4;

    // Between the best rates for a random walk in one dimension and in many, 0.44 and 0.23.
    private const double WantedAcceptance = 0.33;

    // In the order of the moves. Tuned. The local moves free a chain from where the proposal is too thin, however
    // little they do elsewhere.
    private static readonly double[] LeastShares = [0.15, 0.07, 0.07, 0.03];

    // A proposal that is accepted this often in a long run has few thin places.
    private const double GoodIndependentRate = 0.55;
    private const int ManyTries = 1000;
    private static readonly double[] LeastSharesOfGoodFit = [0.15, 0.04, 0.04, 0.02];

    // Pseudo-counts at the wanted rate, which keep a few real tries from changing a step much.
    private const int PriorTries = 16;

    // One pass changes a step by a factor within these, and leaves it at least the third. Wider is noisier. Tuned.
    private const double LeastChange = 0.4;
    private const double MostChange = 2;
    private const double LeastStep = 1e-4;

    // They keep the gains' ratios finite when no move was accepted.
    private const double LeastSquaredJump = 1e-300;
    private const double LeastGain = 1e-9;

    // A longer Crank-Nicolson step would be nearly an independent one. A walk's is in deviations. Tuned.
    private static readonly double[] LargestSteps = [1, 0.5, 30, 30];

    private readonly double[] _steps = [1, 0.5, OptimalScale / Math.Sqrt(dimensions), OptimalScale];
    private readonly double[] _gains = [1, 0.5, 0.5, 0.25];
    private bool _fitsWell;

    /// <summary>
    /// The share of the last pass's independence proposals that were accepted, which shows how good the proposal is.
    /// </summary>
    public double IndependentRate { get; private set; }

    public double[] Steps => [.. _steps];

    public double[] Shares => SharesBy(_gains, LeastShares);

    /// <summary>Once no move need be tried in order to tune it, the best takes more of the steps.</summary>
    public double[] FinalShares =>
        SharesBy([.. _gains.Select(gain => gain * gain)], _fitsWell ? LeastSharesOfGoodFit : LeastShares);

    public void Learn(ReadOnlySpan<MoveCounts> counts)
    {
        IndependentRate = counts[(int)Move.Independent].Accepted / Math.Max(1, counts[(int)Move.Independent].Tried);
        _fitsWell = IndependentRate > GoodIndependentRate && counts[(int)Move.Independent].Tried >= ManyTries;
        double greatest = LeastSquaredJump;
        foreach (MoveCounts move in counts)
        {
            greatest = Math.Max(greatest, move.SquaredJumps / (move.Tried + 1));
        }

        for (int kind = 0; kind < Moves.Kinds; kind++)
        {
            MoveCounts move = counts[kind];
            double ratio = ((move.Accepted / WantedAcceptance) + PriorTries) / (move.Tried + PriorTries);
            ratio = Math.Clamp(ratio, LeastChange, MostChange);
            _steps[kind] = Math.Clamp(_steps[kind] * ratio, LeastStep, LargestSteps[kind]);
            _gains[kind] = (0.5 * (_gains[kind] + (move.SquaredJumps / (move.Tried + 1) / greatest))) + LeastGain;
        }
    }

    private static double[] SharesBy(double[] gains, double[] leastShares)
    {
        double factor = (1 - leastShares.Sum()) / gains.Sum(gain => gain * gain);
        return [.. leastShares.Zip(gains, (least, gain) => least + (factor * gain * gain))];
    }
}
