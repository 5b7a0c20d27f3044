namespace McDsl.RareEvents;

/// <summary>
/// All that the final samples and the result need of a search. A checkpoint keeps it in place of the search's passes,
/// so every later release must read this layout and draw the same points from it: the layout's number, and then the
/// properties in their order here. A new kind of component takes a new <see cref="ComponentKind"/>.
/// </summary>
internal sealed record SearchOutcome
{
    private const int Layout = 1;

    /// <summary>The size of run that the search was scaled to.</summary>
    public required int Plan { get; init; }

    /// <summary>The evaluations that the search made.</summary>
    public required int Spent { get; init; }

    /// <summary>Whether a time limit changed its course.</summary>
    public required bool WasHurried { get; init; }

    /// <summary>Whether any of its weighted draws was in the event.</summary>
    public required bool HasHits { get; init; }

    /// <summary>The last pilot's estimate of how often the output is not 0.</summary>
    public required double Probability { get; init; }

    /// <summary>
    /// Roughly the probability of a region of the event that subset simulation saw and the density hardly draws from.
    /// </summary>
    public required double Unreached { get; init; }

    /// <summary>The same for cut sets and regions that the search may not have found.</summary>
    public required double Unlisted { get; init; }

    /// <summary>The probability of the likeliest level at which subset simulation had to give up, or 0.</summary>
    public required double Unfinished { get; init; }

    /// <summary>
    /// A probability that the likeliest mode's is unlikely to be above, by subset simulation's reckoning.
    /// </summary>
    public required double MostLikely { get; init; }

    /// <summary>The result until the final samples give one. Its value and its interval's ends are kept.</summary>
    public required (double Value, double Lower, double Upper) Interim { get; init; }

    public required IReadOnlyList<FoundMode> Modes { get; init; }

    public required Mixture Mixture { get; init; }

    /// <exception cref="InvalidDataException">The state has another layout.</exception>
    public static SearchOutcome Unpack(double[] state, int dimensions)
    {
        var reader = new StateReader(state, dimensions);
        StateReader.Require(reader.Number() == Layout);
        var outcome = new SearchOutcome
        {
            Plan = reader.Whole(0, int.MaxValue),
            Spent = reader.Whole(0, int.MaxValue),
            WasHurried = reader.Flag(),
            HasHits = reader.Flag(),
            Probability = reader.Number(),
            Unreached = reader.Number(),
            Unlisted = reader.Number(),
            Unfinished = reader.Number(),
            MostLikely = reader.Number(),
            Interim = (reader.Number(), reader.Number(), reader.Number()),
            Modes = reader.List(() => FoundMode.Read(reader)),
            Mixture = Mixture.Read(reader),
        };
        StateReader.Require(reader.Left == 0);
        return outcome;
    }

    public double[] Pack()
    {
        var writer = new StateWriter();
        writer.Add(Layout, Plan, Spent, WasHurried ? 1 : 0, HasHits ? 1 : 0);
        writer.Add(Probability, Unreached, Unlisted, Unfinished, MostLikely);
        writer.Add(Interim.Value, Interim.Lower, Interim.Upper);
        writer.AddList(Modes, mode => mode.Write(writer));
        Mixture.Write(writer);
        return writer.ToArray();
    }
}
