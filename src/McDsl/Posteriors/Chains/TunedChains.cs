namespace McDsl.Posteriors;

/// <summary>
/// All that the draws need of warm-up. A checkpoint keeps it in place of warm-up's passes, and every later release
/// must read this layout. It is a row of doubles, in which a list is its length and then its items:
/// <list type="number">
/// <item>the layout's number, 1; the dimensions; the outputs, with the log likelihood;</item>
/// <item>the expected evaluations, the skipped ones, the warnings, 1 for far tails or 0, and the redundancy;</item>
/// <item>a list of the passes' blocks, and one of their lengths;</item>
/// <item>lists of the moves' shares and sizes, and of the coordinates' deviations, lower and upper bounds;</item>
/// <item>the number of clusters, and lists of each one's mean and Cholesky factor;</item>
/// <item>lists of the proposal's weights and widths;</item>
/// <item>a list over the chains for each score, for each output, and for the log prior;</item>
/// <item>a list over the pilot for each output.</item>
/// </list>
/// </summary>
internal sealed record TunedChains
{
    private const int LayoutNumber = 1;

    /// <summary>The evaluations that warm-up was sized for.</summary>
    public required long Expected { get; init; }

    /// <summary>The shapes of its passes, which fix the later blocks' numbers and so their random streams.</summary>
    public required (int Blocks, int Length)[] Passes { get; init; }

    public required double Skipped { get; init; }

    /// <summary>The warnings that no number of draws can lift.</summary>
    public required EstimateWarnings Warnings { get; init; }

    public required bool CoversFarTails { get; init; }

    /// <summary>How many of the pilot's points are worth one independent point.</summary>
    public required double Redundancy { get; init; }

    public required Moves Moves { get; init; }

    public required Population States { get; init; }

    /// <summary>
    /// The points that the estimator takes its centre, unit or grid from. Only their outputs are kept.
    /// </summary>
    public required Population Pilot { get; init; }

    public long EvaluationsBeforeLastPass => Passes.SkipLast(1).Sum(Evaluations);

    /// <summary>Returns null unless the layout is whole, and is for a model of these sizes.</summary>
    public static TunedChains? Unpack(double[] packed, int dimensions, int outputs)
    {
        var reader = new Reader(packed, dimensions, outputs);
        try
        {
            Reader.Require(reader.Next() == LayoutNumber && reader.Next() == dimensions && reader.Next() == outputs);
            TunedChains tuned = new()
            {
                Expected = (long)reader.Next(),
                Skipped = reader.Next(),
                Warnings = (EstimateWarnings)reader.Next(),
                CoversFarTails = reader.Next() == 1,
                Redundancy = reader.Next(),
                Passes = reader.Passes(),
                Moves = reader.Moves(),
                States = reader.Points(dimensions, columns: dimensions + outputs + 1),
                Pilot = reader.Points(scores: 0, columns: outputs),
            };
            return reader.IsAtEnd ? tuned : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public double[] Pack()
    {
        List<double> packed = [LayoutNumber, States.Dimensions, States.Outputs];
        void Add(ReadOnlySpan<double> list) => packed.AddRange([list.Length, .. list]);

        packed.AddRange(Expected, Skipped, (int)Warnings, CoversFarTails ? 1 : 0, Redundancy);
        Add([.. Passes.Select(pass => (double)pass.Blocks)]);
        Add([.. Passes.Select(pass => (double)pass.Length)]);
        Add(Moves.Shares);
        Add(Moves.Steps);
        Add([.. Moves.Ranges.Select(range => range.Deviation)]);
        Add([.. Moves.Ranges.Select(range => range.Least)]);
        Add([.. Moves.Ranges.Select(range => range.Greatest)]);
        Proposal proposal = Moves.Proposal;
        packed.Add(proposal.Clusters);
        for (int cluster = 0; cluster < proposal.Clusters; cluster++)
        {
            Add(proposal.ShapeOf(cluster * Proposal.Widths).Mean);
            Add(proposal.ShapeOf(cluster * Proposal.Widths).Factor);
        }

        Add(proposal.Weights);
        Add([.. Enumerable.Range(0, proposal.Terms).Select(proposal.WidthOf)]);
        for (int column = 0; column <= States.Dimensions + States.Outputs; column++)
        {
            Add(States[column]);
        }

        for (int output = 0; output < Pilot.Outputs; output++)
        {
            Add(Pilot.Output(output));
        }

        return [.. packed];
    }

    /// <summary>Whether a run of this plan is sized as the one that warmed up, and has room for a draw.</summary>
    public bool Suits(ChainPlan plan) =>
        (Expected, States.Count) == (plan.Expected, plan.Chains)
        && Passes.Sum(Evaluations) <= plan.Budget - plan.Chains;

    private static long Evaluations((int Blocks, int Length) pass) => (long)pass.Blocks * pass.Length;

    /// <summary>Takes the row apart, and allocates no more than its length accounts for.</summary>
    private sealed class Reader(double[] packed, int dimensions, int outputs)
    {
        private int _place;

        public bool IsAtEnd => _place == packed.Length;

        public static void Require(bool holds)
        {
            if (!holds)
            {
                throw new InvalidDataException();
            }
        }

        public double Next()
        {
            Require(!IsAtEnd);
            return packed[_place++];
        }

        public (int Blocks, int Length)[] Passes()
        {
            double[] blocks = List(), lengths = List(blocks.Length);
            Require(blocks.Length > 0 && blocks.Concat(lengths).All(count => count is >= 1 and <= int.MaxValue));
            return [.. blocks.Zip(lengths, (count, length) => ((int)count, (int)length))];
        }

        public Moves Moves()
        {
            (double[] shares, double[] steps) = (List(Posteriors.Moves.Kinds), List(Posteriors.Moves.Kinds));
            double[] deviations = List(dimensions), least = List(dimensions), greatest = List(dimensions);
            ScoreRange[] ranges =
                [.. deviations.Select((deviation, j) => new ScoreRange(deviation, least[j], greatest[j]))];
            Gaussian[] shapes = [.. Enumerable.Range(0, Count()).Select(_ => Shape())];
            Require(shapes.Length > 0);
            int terms = (Proposal.Widths * shapes.Length) + 1;
            return new(Power: 1, OverallPower: 1, new(shapes, List(terms), List(terms)), shares, steps, ranges);
        }

        public Population Points(int scores, int columns)
        {
            double[] first = List();
            double[][] lists = [first, .. Enumerable.Range(1, columns - 1).Select(_ => List(first.Length))];
            var points = new Population(scores, outputs, first.Length);
            for (int column = 0; column < columns; column++)
            {
                lists[column].CopyTo(points[column]);
            }

            return points;
        }

        private Gaussian Shape()
        {
            (double[] mean, double[] factor) = (List(dimensions), List());
            Require(factor.Length == dimensions || factor.Length == dimensions * (dimensions + 1L) / 2);
            return Gaussian.FromFactor(mean, factor);
        }

        private int Count()
        {
            double count = Next();
            Require(count >= 0 && count <= packed.Length - _place);
            return (int)count;
        }

        private double[] List(int? length = null)
        {
            int count = Count();
            Require(count == (length ?? count));
            return packed[_place..(_place += count)];
        }
    }
}
