namespace McDsl.RareEvents;

/// <summary>A <see cref="FailureMode"/> as numbers.</summary>
/// <param name="Name">The number of its name in the generated code, or −1.</param>
/// <param name="Number">Its place among the margin's modes, which tells apart those of one name.</param>
/// <param name="Share">Of the event.</param>
/// <param name="Scores">Its design point.</param>
internal sealed record FoundMode(int Name, int Number, double Share, double[] Scores)
{
    public static FoundMode Read(StateReader reader) => new(
        reader.Whole(-1, int.MaxValue), reader.Whole(0, Runtime.Margins.MostModes), reader.Number(), reader.Vector());

    public void Write(StateWriter writer) => writer.Add([Name, Number, Share, .. Scores]);
}
