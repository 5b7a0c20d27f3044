using McDsl.Generator.Declarations;

namespace McDsl.Generator.Analysis;

/// <summary>What evaluating some outputs reads and changes, through everything that they call.</summary>
internal sealed record Effects
{
    public HashSet<ModelInput> Inputs { get; } = [];

    /// <summary>Whether a subclass could make them do something else.</summary>
    public bool UsesVirtuals { get; set; }

    /// <summary>Whether they run code that we cannot see, on objects that could lead back to the model.</summary>
    public bool IsOpaque { get; set; }

    public SortedSet<string> ScratchArrays { get; } = new(StringComparer.Ordinal);

    public List<(Location Where, string What)> SharedWrites { get; } = [];

    /// <summary>Whether they may assign to an element of an array, if only of one that they make.</summary>
    public bool WritesOwnArrays { get; set; }

    /// <summary>Their uses of chance and of time, which no seed can repeat, and of inputs that are not drawn.</summary>
    public List<(DiagnosticDescriptor Rule, Location Where, string What)> Hazards { get; } = [];

    /// <summary>Their uses of what another source generator wrote. Only the analyzer finds these.</summary>
    public List<(ISymbol Member, Location Where)> GeneratedUses { get; } = [];

    /// <summary>The first thing whose order matters, so that samples cannot be evaluated side by side.</summary>
    public Obstacle? Obstacle { get; set; }
}
