namespace McDsl;

/// <summary>
/// Estimates under the inputs' law times a likelihood, normalised. Samples are drawn from that law and weighted by the
/// likelihood, unless there is a <see cref="MetropolisAttribute"/>. On a class, it applies to every output.
/// </summary>
/// <param name="logLikelihood">
/// The <c>nameof</c> a parameterless method or property of the model that gives the likelihood's natural logarithm, up
/// to any constant. Negative infinity rules a sample out.
/// </param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class PosteriorAttribute(string logLikelihood) : Attribute
{
    /// <summary>The name of the log likelihood.</summary>
    public string LogLikelihood => logLikelihood;
}
