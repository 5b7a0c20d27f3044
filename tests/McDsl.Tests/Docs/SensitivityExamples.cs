namespace McDsl.Tests.Docs;

public partial class SensitivityExamples
{
    [Fact]
    public void TheClearanceIsSharedOutRightly()
    {
        SensitivityEstimate indices = new Bearing().SensitivityOfClearance();
        Estimate machining = indices.Total("Machining");
        Estimate together = indices.Interaction("Heating", "Expansion");
        Estimate saved = new Bearing().VaryAllButOneOfClearance().Reduction("Heating");

        // Machining causes a variance of 16, heating 9, expansion 1, and the last two together 0.09.
        Check.Near(16 / 26.09, machining, 0.002);
        Check.Near(0.09 / 26.09, together, 0.001);
        Check.Near(10.09 / 26.09, saved, 0.002);
    }

    [MonteCarlo]
    [Correlation(nameof(Bore), nameof(Shaft), 0.5), InputGroup("Machining", nameof(Bore), nameof(Shaft))]
    public partial class Bearing
    {
        [Normal(50_040, 4)] public double Bore { get; set; }
        [Normal(50_000, 4)] public double Shaft { get; set; }
        [Normal(20, 6)] public double Heating { get; set; }
        [Normal(0.5, 0.05)] public double Expansion { get; set; }

        [Sensitivity(Order = 2), VaryAllButOne, FixedAt(nameof(Heating), 0)]
        public double Clearance() => Bore - Shaft - (Expansion * Heating);
    }
}
