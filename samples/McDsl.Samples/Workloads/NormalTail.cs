namespace McDsl.Samples;

/// <summary>A five-sigma event. Shifting the draws makes half of them hit, and weights undo the shift.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class NormalTail
{
    public const double Exact = 2.866515718791939e-7;

    [Normal(0, 1)]
    public double X { get; set; }

    [Probability, Shift(nameof(X), -5)]
    public bool FiveSigma() => X <= -5;
}
