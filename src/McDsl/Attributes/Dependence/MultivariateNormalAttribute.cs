namespace McDsl;

/// <summary>
/// Makes a <c>double[]</c> a jointly normal input. Its means and covariances are read at the start of a run.
/// </summary>
/// <param name="means">The <c>nameof</c> a <c>double[]</c>, whose length is the input's.</param>
/// <param name="covariances">The <c>nameof</c> a symmetric, positive semi-definite <c>double[,]</c>.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class MultivariateNormalAttribute(string means, string covariances) : Attribute
{
    /// <summary>The name of the member that holds the means.</summary>
    public string Means => means;

    /// <summary>The name of the member that holds the covariance matrix.</summary>
    public string Covariances => covariances;
}
