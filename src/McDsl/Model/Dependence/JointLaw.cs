namespace McDsl.Model;

/// <summary>
/// Ties some inputs together. A design fills their columns with independent standard normal values, so every design
/// serves them, and this turns those into the inputs.
/// </summary>
internal abstract class JointLaw
{
    /// <summary>Called once the inputs have their columns and their biasing.</summary>
    public abstract void Prepare();

    /// <summary>Replaces the normal values, and adds to the weights if the inputs are biased or integrated.</summary>
    public abstract void Apply(Batch batch, Span<double> logWeights, Span<double> logVolumes);
}
